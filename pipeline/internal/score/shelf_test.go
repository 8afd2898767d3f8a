package score

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/stream"
)

// runWithShelf scores a schedule, each row as a batch, with room on the shelf for 20 of them.
func runWithShelf(t *testing.T, rows string) (output string, r *Run, err error) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	request, err := bind.NewRequest(bind.Flags{Schedule: true, By: []string{"site"}, Measures: []string{"asa"}, Keep: []string{"site"}, Threads: 2})
	must(err)
	request.Read.Stdin = io.MultiReader(strings.NewReader("site,duration,lambda,mu,servers\n"), iotest.OneByteReader(strings.NewReader(rows)))
	src, err := columnar.Open(nil, request.Read)
	must(err)
	defer src.Close()
	plan, err := bind.NewPlan(request, src.Names())
	must(err)
	var out strings.Builder
	sink, err := columnar.NewSink(&out, src, plan.Layout, request.Write)
	must(err)
	r = NewRun(plan, sink)
	defer r.Close()
	r.holder.shelf.limit = 20 * leastShelved
	err = stream.Run(t.Context(), src, sink, r.Work())
	return out.String(), r, err
}

func TestHoldingBackPastTheLimitIsRefused(t *testing.T) {
	out, r, err := runWithShelf(t, "a,1,2,1,1\n"+strings.Repeat("b,1,0,1,1\n", 100))
	if message := fmt.Sprint(err); !strings.HasPrefix(message, "stdin:2: ") || !strings.Contains(message, "past the limit of") {
		t.Errorf("got %v", err)
	}
	if !strings.HasPrefix(out, "site,asa\na,\nb,\n") || r.holder.shelf.used != 0 {
		t.Errorf("%d bytes are left on the shelf, and the output is\n%s", r.holder.shelf.used, out)
	}
}

func TestWrittenRowsLeaveTheShelf(t *testing.T) {
	const days = 5
	day := "a,1,2,1,1\n" + strings.Repeat("b,1,0,1,1\n", 20) + "a,500,0,1,5\n"
	out, r, err := runWithShelf(t, strings.Repeat(day, days))
	if lines := strings.Count(out, "\n"); err != nil || lines != 1+22*days || r.holder.shelf.newest == nil {
		t.Errorf("%d lines, the last file %v, and error %v", lines, r.holder.shelf.newest, err)
	}
}

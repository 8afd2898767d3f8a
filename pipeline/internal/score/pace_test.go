package score_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/ipc"

	"mm1filter/pipeline"
)

// busyDay is one batch of a schedule at three sites, with a blank line and a bad row.
func busyDay(rows int) string {
	text := []byte("site,duration,lambda,mu,servers\n")
	for n := range rows {
		text = fmt.Appendf(text, "%d,100,%d,1,40\n", n%3, 20+n%7)
		if n == rows/2 {
			text = append(text, "\n1,100,soon,1,40\n"...)
		}
	}
	return string(text)
}

func runDay(t *testing.T, input string, o pipeline.Options) []byte {
	t.Helper()
	var out bytes.Buffer
	o.Stdin, o.Stdout, o.Schedule, o.By, o.OnError = strings.NewReader(input), &out, true, []string{"site"}, "keep"
	if err := pipeline.Run(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestArrowStreamIsCutByTheRowsAlone(t *testing.T) {
	const rows = 300
	input := busyDay(rows)
	stream := runDay(t, input, pipeline.Options{To: "arrows", Threads: 1})
	if other := runDay(t, input, pipeline.Options{To: "arrows", Threads: 5}); !bytes.Equal(stream, other) {
		t.Error("the bytes depend on the threads")
	}
	reader, err := ipc.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Release()
	var sizes []int64
	for reader.Next() {
		sizes = append(sizes, reader.RecordBatch().NumRows())
	}
	if want := []int64{63, 63, 64, 63, 48}; !slices.Equal(sizes, want) {
		t.Errorf("the record batches have %v rows, want %v", sizes, want)
	}
}

// An Arrow file takes each batch whole, so it shows what the parts must add up to.
func TestPartsAddUpToTheBatch(t *testing.T) {
	convert := func(typed []byte) string {
		var out strings.Builder
		o := pipeline.Options{Stdin: bytes.NewReader(typed), Stdout: &out, To: "csv", Measures: []string{"p_empty"}, Prefix: "again_", Set: []string{"t=0", "mu=1"}}
		if err := pipeline.Run(t.Context(), o); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	text := strings.Replace(busyDay(300), "soon,1", "20,-1", 1)
	var typed bytes.Buffer
	o := pipeline.Options{Stdin: strings.NewReader(text), Stdout: &typed, To: "arrows", Measures: []string{"p_full"}, Set: []string{"t=0"}, OnError: "skip"}
	if err := pipeline.Run(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	for name, input := range map[string]string{"text": text, "Arrow": typed.String()} {
		o := pipeline.Options{To: "arrow", Threads: 2, Set: []string{"i=3"}, Keep: []string{"site", "lambda", "servers"}}
		whole := runDay(t, input, o)
		o.To = "arrows"
		parts := runDay(t, input, o)
		if got, want := convert(parts), convert(whole); got != want || strings.Count(want, "\n") <= 300 {
			t.Errorf("from %s, the parts give\n%s\nand the whole batch\n%s", name, got, want)
		}
	}
}

// The batch is minutes of work, and the first count of some of its rows ends the run.
func TestProgressMovesWithinABatch(t *testing.T) {
	const rows = 10_000
	for _, format := range []string{"csv", "parquet"} {
		ctx, cancel := context.WithCancelCause(t.Context())
		errSeen := errors.New("seen")
		input := "duration,lambda,mu,servers,ramp\n" + strings.Repeat("10,300,1,450,10\n", rows)
		err := pipeline.Run(ctx, pipeline.Options{
			Stdin: strings.NewReader(input), Stdout: new(bytes.Buffer), To: format, Schedule: true,
			Progress: func(p pipeline.Progress) {
				if p.Rows > 0 && p.Rows < rows {
					cancel(errSeen)
				}
			},
		})
		if cancel(nil); !errors.Is(err, errSeen) {
			t.Errorf("%s: the run ended with %v", format, err)
		}
	}
}

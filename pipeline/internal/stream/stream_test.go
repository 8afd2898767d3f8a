package stream_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"mm1filter/pipeline"
	"mm1filter/pipeline/internal/runtest"
)

// Row n starts with n customers at t = 0, so its mean is n. Every 1000th row from
// firstBad on is bad, and 500 after each of those a cell is missing.
func TestManyChunksKeepTheirOrder(t *testing.T) {
	const rows, firstBad = 100_000, 70_000
	input := []byte("lambda,i\n")
	skipped, stopped := []byte("lambda,i,mean\n"), ""
	for n := range rows {
		if n == firstBad {
			stopped = string(skipped)
		}
		switch {
		case n >= firstBad && n%1000 == 0:
			input = fmt.Appendf(input, "-1,%d\n", n)
		case n >= firstBad && n%1000 == 500:
			input, skipped = fmt.Appendf(input, ",%d\n", n), fmt.Appendf(skipped, ",%d,\n", n)
		default:
			input, skipped = fmt.Appendf(input, "1,%d\n", n), fmt.Appendf(skipped, "1,%d,%d.0\n", n, n)
		}
	}
	for _, threads := range []int{1, 3, 64} {
		o := pipeline.Options{Threads: threads, Set: strings.Fields("mu=2 t=0")}
		out, _, err := runtest.Text(t, string(input), o)
		if out != stopped || !strings.HasPrefix(fmt.Sprint(err), "stdin:70002: ") {
			t.Errorf("%d threads, stop: %d bytes, want %d; error %v", threads, len(out), len(stopped), err)
		}
		o.OnError = "skip"
		out, warnings, err := runtest.Text(t, string(input), o)
		if out != string(skipped) || err != nil || strings.Count(warnings, "30 rows ") != 2 {
			t.Errorf("%d threads, skip: %d bytes, want %d; %v, %q", threads, len(out), len(skipped), err, warnings)
		}
	}
}

// fullDisk takes one write, the header, and then fails.
type fullDisk struct{ written bool }

var errFull = errors.New("no space left")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.written {
		return 0, errFull
	}
	d.written = true
	return len(p), nil
}

func TestWriteErrorIsReturned(t *testing.T) {
	err := pipeline.Run(t.Context(), pipeline.Options{Stdin: strings.NewReader("lambda,mu,t\n1,2,3\n"), Stdout: &fullDisk{}})
	if !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}

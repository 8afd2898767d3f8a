package score_test

import (
	"fmt"
	"strings"
	"testing"

	"mm1filter/pipeline"
	"mm1filter/pipeline/internal/runtest"
)

func TestSharingABatchChangesNoBits(t *testing.T) {
	input := []byte("lambda,mu,t,capacity,w\n")
	for n := range 60 {
		input = fmt.Appendf(input, "%d,1,%d,%d,0.%d\n", n%7-1, n%5, 20+n%3, n)
	}
	o := pipeline.Options{Solve: "servers", Targets: strings.Fields("p_wait_gt:w<=0.1"), OnError: "keep", Digits: 17, Threads: 1}
	want, _, _ := runtest.Text(t, string(input), o)
	o.Threads = 5
	if got, _, err := runtest.Text(t, string(input), o); err != nil || got != want || strings.Count(got, "\n") != 61 {
		t.Errorf("%v\n%s\nwant\n%s", err, got, want)
	}
}

package pipeline

import (
	"fmt"
	"strings"
	"testing"
)

// With no service a queue's mean is its arrivals so far, so a batch scored out of turn would show.
func TestSchedulesCarryAcrossChunksOnAnyThreads(t *testing.T) {
	const rows, keys = 12_000, 301
	input, want := []byte("site,lambda,padding\n"), []byte("mean\n")
	var total [keys]int
	for n := range rows {
		key, arrivals := n*n%keys, n%3
		total[key] += arrivals
		input = fmt.Appendf(input, "%d,%d,%s\n", key, arrivals, strings.Repeat("x", 100))
		want = fmt.Appendf(want, "%d.0\n", total[key])
	}
	for _, threads := range []int{1, 7} {
		o := Options{Schedule: true, By: list("site"), Set: list("mu=0 duration=1"), Keep: list("none"), Threads: threads}
		if out, _, err := runText(t, string(input), o); err != nil || out != string(want) {
			t.Errorf("%d threads: %d bytes, want %d; %v", threads, len(out), len(want), err)
		}
	}
}

func TestSharingABatchChangesNoBits(t *testing.T) {
	input := []byte("lambda,mu,t,capacity,w\n")
	for n := range 60 {
		input = fmt.Appendf(input, "%d,1,%d,%d,0.%d\n", n%7-1, n%5, 20+n%3, n)
	}
	o := Options{Solve: "servers", Targets: list("p_wait_gt:w<=0.1"), OnError: "keep", Digits: maxDigits, Threads: 1}
	want, _, _ := runText(t, string(input), o)
	o.Threads = 5
	if got, _, err := runText(t, string(input), o); err != nil || got != want || strings.Count(got, "\n") != 61 {
		t.Errorf("%v\n%s\nwant\n%s", err, got, want)
	}
}

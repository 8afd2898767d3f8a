package pipeline_test

import (
	"strings"
	"testing"

	"mm1filter/pipeline"
)

// The first row settles the unit and the clock for all later batches, whichever worker is first to reach one.
func TestFirstRowSettlesUnitsForEveryBatch(t *testing.T) {
	const rows = 100_000
	for _, c := range []struct{ first, rest, want string }{
		{"0:03:00", "3:00", "180.0\n" + strings.Repeat("180.0\n", rows)},
		{"3m", "3", "180.0\n"},
		{"3", "3m", "3.0\n"},
	} {
		var out strings.Builder
		err := pipeline.Run(t.Context(), pipeline.Options{
			Stdin:  strings.NewReader("rho,service_time,t\n0.5," + c.first + ",inf\n" + strings.Repeat("0.5,"+c.rest+",inf\n", rows)),
			Stdout: &out, Measures: []string{"mean_wait"}, Keep: []string{"none"}, Digits: 6, OnError: "skip", Threads: 8,
		})
		if err != nil || out.String() != "mean_wait\n"+c.want {
			t.Errorf("%s and then %s: %d lines, error %v", c.first, c.rest, strings.Count(out.String(), "\n"), err)
		}
	}
}

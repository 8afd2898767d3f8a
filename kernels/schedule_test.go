package kernels

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// oneQueue makes rows the consecutive intervals of a new queue.
func oneQueue(intervals ...system) Scenarios {
	rows := systems(intervals...)
	rows.State = slices.Repeat([]*State{new(State)}, len(intervals))
	return rows
}

func anyInterval(t *rapid.T) system {
	q := anySystem(t)
	q.ramp = inf
	return q
}

func last(t failer, rows Scenarios, specs ...string) (values []float64) {
	columns := columnsFor(len(rows.T), specs...)
	if err := shared.Evaluate(rows, columns...); err != nil {
		t.Fatalf("%v", err)
	}
	for _, c := range columns {
		values = append(values, c.Out[len(c.Out)-1])
	}
	return values
}

func TestSplittingAnIntervalChangesNothingAtItsEnd(t *testing.T) {
	specs := []string{"mean", "var", "mean_q", "p_empty", "p_full", "mean_wait", "p_wait_gt:1", "moment:8", "throughput"}
	rapid.Check(t, func(t *rapid.T) {
		before, whole := anyInterval(t), anyInterval(t)
		early, late := whole, whole
		early.t = whole.t * rapid.Float64Range(0, 1).Draw(t, "split")
		late.t = whole.t - early.t
		want := last(t, oneQueue(before, whole), specs...)
		for i, got := range last(t, oneQueue(before, early, late), specs...) {
			// The wait is conditional, and has no digits where admission is all but impossible.
			if conditional := i == 5 || i == 6; !near(got, want[i], 1e-10) && !(conditional && want[4] > 1-1e-15) {
				t.Fatalf("%+v then %+v: %s is %v when split at %v, and else %v", before, whole, specs[i], got, early.t, want[i])
			}
		}
	})
}

func TestAFirstIntervalIsAnOrdinaryRow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := anySystem(t)
		want := q.values(t, lawSpecs...)
		for i, got := range last(t, oneQueue(q), lawSpecs...) {
			if !near(got, want[i], 1e-10) {
				t.Fatalf("%+v: %s is %v, want %v", q, lawSpecs[i], got, want[i])
			}
		}
	})
}

func TestNobodyIsEvicted(t *testing.T) {
	// Above the new capacity, nobody enters and one server works at rate 1.
	got := last(t, oneQueue(mmck(0, 0, 1, 500, 3, inf), mmck(9, 1, 2, 0, 1, 4)), "mean", "var", "p_full", "mean_avg", "quantile:1")
	if !slices.EqualFunc(got, []float64{498, 2, 1, 499, 500}, func(x, y float64) bool { return near(x, y, 1e-12) }) {
		t.Errorf("got %v", got)
	}
	// In the end it is Erlang's loss system.
	if got := last(t, oneQueue(mmck(0, 0, 1, 500, 3, inf), mmck(2, 1, 1e12, 0, 2, 2), mmck(2, 1, 1, 0, 2, 2)), "p_full"); !near(got[0], 0.4, 1e-12) {
		t.Errorf("got %v", got)
	}
}

func TestAQueueIsUnknownAfterABadOrMissingInterval(t *testing.T) {
	good, laterI := mmck(1, 0, 1, 0, 1, inf), mmck(1, 0, 1, -0.5, 1, inf)
	rows := systems(good, good, good, mmck(-1, 1, 1, 0, 1, inf), mmck(1, 1, nan, 0, 1, inf), laterI, good, good, good)
	bad, missing, sound := new(State), new(State), new(State)
	rows.State = []*State{bad, missing, sound, bad, missing, sound, bad, missing, sound}
	columns := columnsFor(9, "mean")
	refused, _ := errors.AsType[RowErrors](shared.Evaluate(rows, columns...))
	same := func(x, y float64) bool { return near(x, y, 1e-13) || math.IsNaN(x) && math.IsNaN(y) }
	if len(refused) != 1 || refused[0].Row != 3 || !slices.EqualFunc(columns[0].Out, []float64{1, 1, 1, nan, nan, 2, nan, nan, 3}, same) {
		t.Errorf("got %v, %v", columns[0].Out, refused)
	}
	if bad.Known() || missing.Known() || !sound.Known() {
		t.Errorf("known: %v, %v, %v", bad.Known(), missing.Known(), sound.Known())
	}
}

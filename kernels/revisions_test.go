package kernels

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var revisedSpecs = []string{"service_level:0.2", "mean", "service_level:2", "asa", "p_abandon", "p_lost"}

// A ledger keeps one queue's cells as a user of the library would.
type ledger struct {
	state State
	cells [][]float64 // by interval and column
	final int         // as the state said after the last call
}

// feed gives each row to its ledger's queue in one call, and applies the revisions. If it solves, a row's last cell is its answer.
func feed(t *testing.T, e *Evaluator, solves bool, rows []named, owners []*ledger) {
	t.Helper()
	s, columns := scenariosOf(rows...), columnsFor(len(rows), revisedSpecs...)
	for _, l := range owners {
		s.State = append(s.State, &l.state)
	}
	var err error
	if solves {
		goal := Goal{Unknown: "servers", Targets: []Target{target(len(rows), "service_level:1", true, 0.8)}, Out: make([]float64, len(rows))}
		err = e.Solve(s, goal, columns...)
		columns = append(columns, Column{Out: goal.Out})
	} else {
		err = e.Evaluate(s, columns...)
	}
	if err != nil {
		t.Fatal(err)
	}
	for row, l := range owners {
		var cells []float64
		for _, c := range columns {
			cells = append(cells, c.Out[row])
		}
		l.cells = append(l.cells, cells)
	}
	for _, r := range e.Revisions() {
		l := owners[slices.Index(s.State, r.State)]
		if r.Unknown || r.Interval < l.final {
			t.Fatalf("%+v, with %d intervals final", r, l.final)
		}
		l.cells[r.Interval][r.Column] = r.Value
	}
	for _, l := range owners {
		l.final = l.state.Final()
	}
}

func TestScheduleInSeveralCallsHasTheBitsOfOne(t *testing.T) {
	const length = 10
	for seed := range uint64(40) {
		shiftEnd, solves := []string{requeue, finish}[seed%2], seed%4 >= 2
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 3))
			days := [2][]named{drawDay(r, length), drawDay(r, length)}
			var whole, pieces [2]ledger
			for key, day := range days {
				feed(t, &Evaluator{ShiftEnd: shiftEnd}, solves, day, slices.Repeat([]*ledger{&whole[key]}, length))
			}
			// The two queues are interleaved, and pass between two evaluators.
			evaluators := [2]Evaluator{{ShiftEnd: shiftEnd}, {ShiftEnd: shiftEnd}}
			var rows []named
			var owners []*ledger
			for n := range 2 * length {
				rows, owners = append(rows, days[n%2][n/2]), append(owners, &pieces[n%2])
				if r.IntN(3) == 0 || n == 2*length-1 {
					feed(t, &evaluators[r.IntN(2)], solves, rows, owners)
					rows, owners = nil, nil
				}
			}
			for key := range days {
				for k, want := range whole[key].cells {
					if got := pieces[key].cells[k]; !slices.EqualFunc(got, want, sameBits) {
						t.Errorf("queue %d, row %d: %v in several calls, and %v in one", key, k, got, want)
					}
				}
			}
		})
	}
}

// The callers of rows 0 and 1 are long gone by row 4. Those of rows 2 and 3 are not.
func dayBrokenAtRow4(fault named) []named {
	rows := dayOf(nil, [4]float64{1, 2, 1, 2}, [4]float64{100, 0, 1, 8}, [4]float64{1, 4, 1, 2}, [4]float64{0.5, 4, 1, 1}, [4]float64{1, 1, 1, 3}, [4]float64{1, 1, 1, 3})
	rows[4] = rows[4].with(fault)
	return rows
}

func TestBadRowMakesItsDependantsUnknown(t *testing.T) {
	specs := []string{"service_level:1", "asa", "mean"}
	sound := scoreDay(t, requeue, dayBrokenAtRow4(nil), specs...)
	for name, fault := range map[string]named{"refused": {"mu": -1}, "missing": {"lambda": nan}} {
		for _, split := range []int{0, 3, 4} {
			t.Run(fmt.Sprint(name, "/from row ", split), func(t *testing.T) {
				var e Evaluator
				var state State
				rows := dayBrokenAtRow4(fault)
				before, after := columnsFor(split, specs...), columnsFor(len(rows)-split, specs...)
				if split > 0 {
					if err := e.Evaluate(intervalsOf(&state, rows[:split]...), before...); err != nil {
						t.Fatal(err)
					}
				}
				err := e.Evaluate(intervalsOf(&state, rows[split:]...), after...)
				if refused, _ := errors.AsType[RowErrors](err); (len(refused) == 1 && refused[0].Row == 4-split) != (name == "refused") {
					t.Errorf("the error is %v", err)
				}
				if state.Known() || state.Final() != len(rows) {
					t.Errorf("Known is %v, with %d intervals final", state.Known(), state.Final())
				}
				unknown := map[[2]int]bool{}
				for _, r := range e.Revisions() {
					if unknown[[2]int{r.Interval, r.Column}] = r.Unknown; r.Interval < split {
						before[r.Column].Out[r.Interval] = r.Value
					}
				}
				for n, spec := range specs {
					for k, got := range slices.Concat(before[n].Out, after[n].Out) {
						depends, want := (k == 2 || k == 3) && spec != "mean", sound[n].Out[k]
						if depends || k >= 4 {
							want = nan
						}
						if got != want && !(math.IsNaN(got) && math.IsNaN(want)) || unknown[[2]int{k, n}] != depends {
							t.Errorf("row %d: %s = %v, want %v; Unknown is %v", k, spec, got, want, unknown[[2]int{k, n}])
						}
					}
				}
			})
		}
	}
}

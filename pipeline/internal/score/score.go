// Package score adds the measures to batches of rows, by a plan from package bind. It
// parses the cells, calls the kernels, and explains and counts the rows that get no results.
//
// Start at scorer.score in score.go, which lists the steps in order.
package score

import (
	"context"
	"slices"
	"time"

	"mm1filter/columnar"
	"mm1filter/kernels"
	"mm1filter/pipeline/internal/stream"
)

// A scorer adds the measures to batches. One goroutine uses it at a time, and its slices
// are reused from batch to batch.
type scorer struct {
	*Run
	evaluator     kernels.Evaluator
	evaluation    evaluation
	values        [][]float64    // of each input: the batch's own memory, or a repeated constant
	derived       [][]float64    // of each derived binding
	starts, times []float64      // a schedule's copies of i and duration
	constants     [][]float64    // of each input that is one; never changed, so that they serve the next batch
	converted     [][]float64    // of each input that is a time or a rate: a copy in the run's unit
	serviceTimes  []float64      // a copy, with the idle rows' filled in
	loads         []float64      // the same of rho
	remarks       []remark       // on each row
	results       [][]float64    // of each added column
	faults        []fault        // the bad cells
	leaders       []int          // see partition
	leaderOf      map[uint64]int // by the hash of a group
	outcomes      []outcome      // of each row, if rows are held back
	marks         []mark         // of each row, with --start
	steps         []float64      // the durations that those give
	part          part
}

func newScorer(r *Run) *scorer {
	s := &scorer{
		Run:        r,
		evaluator:  r.Evaluator,
		evaluation: evaluation{columns: make([]kernels.Column, len(r.Measures))},
		values:     make([][]float64, len(r.Inputs)),
		constants:  make([][]float64, len(r.Inputs)),
		converted:  make([][]float64, len(r.Inputs)),
		derived:    make([][]float64, len(r.Bindings)),
		results:    make([][]float64, len(r.Layout.Numbers)),
		leaderOf:   map[uint64]int{},
		part:       part{Run: r},
	}
	if r.Goal != nil {
		s.evaluation.goal = &kernels.Goal{Unknown: r.Goal.Unknown, Targets: slices.Clone(r.Goal.Targets)}
	}
	return s
}

// score takes a batch through every step, once and in order. It is a stream.Stage.
func (s *scorer) score(ctx context.Context, batch columnar.Batch, emit stream.Emit) (stream.Result, error) {
	// Turn the cells into scenarios (inputs.go, units.go, schedule.go, starts.go, idle.go).
	s.readInputs(batch)
	if err := s.convertUnits(ctx, batch); err != nil {
		return stream.Result{}, err
	}
	s.checkInputs()
	if s.schedule != nil {
		if err := s.schedule.assign(batch, &s.evaluation.rows); err != nil {
			return stream.Result{}, err
		}
		s.ignoreLaterStarts()
	}
	s.remarks = zeroed(s.remarks, batch.Len())
	if s.Start != nil {
		if err := s.applyStarts(batch); err != nil {
			return stream.Result{}, err
		}
	}
	s.fillIdleRows()
	s.fillScenarios(batch.Len())
	s.refuseConflicts()
	if s.schedule != nil {
		s.withholdFaults()
	}

	// Run the kernels (evaluate.go), and make the rows ready to write (part.go).
	// A slow batch is shared among the cores, and leaves in parts (pace.go).
	s.fillColumns(batch.Len())
	defer s.notePace(time.Now(), batch.Len())
	if batch.Len() > 0 && s.mayBeSlow() {
		return s.scoreSlowly(ctx, batch, emit)
	}
	refused, err := s.evaluation.run(&s.evaluator)
	if err != nil {
		return stream.Result{}, err
	}
	return s.finish(batch, 0, batch.Len(), refused)
}

// Package score adds the measures to batches of rows, by a plan from package bind. It
// parses the cells, calls the kernels, and explains and counts the rows that get no results.
//
// Start at scorer.score in score.go, which lists the steps in order.
package score

import (
	"slices"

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
	values        [][]float64 // of each input: the batch's own memory, or a repeated constant
	derived       [][]float64 // of each derived binding
	starts, times []float64   // a schedule's copies of i and duration
	results       [][]float64 // of each added column
	faults        []fault
	explained     []bool   // rows whose lack of results has a known cause
	notes         []string // the error column; empty until a row has a note
	drop          []bool   // rows left out of the output
}

func newScorer(r *Run) *scorer {
	s := &scorer{
		Run:        r,
		evaluator:  r.Evaluator,
		evaluation: evaluation{columns: make([]kernels.Column, len(r.Measures))},
		values:     make([][]float64, len(r.Inputs)),
		derived:    make([][]float64, len(r.Bindings)),
		results:    make([][]float64, len(r.Layout.Numbers)),
	}
	if r.Goal != nil {
		s.evaluation.goal = &kernels.Goal{Unknown: r.Goal.Unknown, Targets: slices.Clone(r.Goal.Targets)}
	}
	return s
}

// score takes a batch through every step, once and in order. When a bad row stops
// the run, it returns the rows before it along with the error.
func (s *scorer) score(batch columnar.Batch) (stream.Result, error) {
	// Turn the cells into scenarios (inputs.go, schedule.go).
	s.readInputs(batch)
	if s.schedule != nil {
		if err := s.schedule.assign(batch, &s.evaluation.rows); err != nil {
			return stream.Result{}, err
		}
		s.ignoreLaterStarts()
	}
	s.fillScenarios(batch.Len())
	if s.schedule != nil {
		s.withholdFaults()
	}

	// Run the kernels (evaluate.go, partition.go).
	refused, err := s.evaluate(batch.Len())
	if err != nil {
		return stream.Result{}, err
	}

	// Find out why any row has no results (faults.go, explain.go).
	s.addRefusals(refused)
	counts := s.explain(batch)

	// Keep, skip or stop at the bad rows (policy.go).
	rows, err := s.applyPolicy(batch, counts.bad)
	return stream.Result{Rows: rows, BadRows: counts.bad.rows, Written: func() { s.total.add(counts) }}, err
}

package score

import (
	"errors"

	"mm1filter/kernels"
	"mm1filter/pipeline/internal/bind"
)

// An evaluation is a job for the kernels: rows, and the columns to fill.
type evaluation struct {
	rows    kernels.Scenarios
	columns []kernels.Column
	goal    *kernels.Goal // nil unless there is something to solve for
	// scored, if not nil, has the workers give the kernels one row at a time, and is called after each.
	scored func(row int, revisions []kernels.Revision)
	// With --start, which needs scored, these are the time with no arrivals before each row, and its queue.
	gaps   []float64
	queues []*queue
}

// run returns the refused rows apart from any other error.
func (v *evaluation) run(e *kernels.Evaluator) (kernels.RowErrors, error) {
	var err error
	if v.goal == nil {
		err = e.Evaluate(v.rows, v.columns...)
	} else {
		err = e.Solve(v.rows, *v.goal, v.columns...)
	}
	if refused, ok := errors.AsType[kernels.RowErrors](err); ok {
		return refused, nil
	}
	return nil, err
}

// fillColumns points the evaluation at its arguments, and at s.results.
func (s *scorer) fillColumns(rows int) {
	for i := range s.results {
		s.results[i] = resize(s.results[i], rows)
	}
	scores := s.results[len(s.results)-len(s.Measures):]
	for i, m := range s.Measures {
		s.evaluation.columns[i] = kernels.Column{Measure: m.Name, Arg: s.argument(i), Out: scores[i]}
	}
	if goal := s.evaluation.goal; goal != nil {
		goal.Out, goal.Unstable = s.results[0], zeroed(goal.Unstable, rows)
		for i := range goal.Targets {
			goal.Targets[i].Arg = s.argument(len(s.Measures) + i)
			goal.Targets[i].Bounds = s.argument(len(s.Measures) + len(goal.Targets) + i)
		}
	}
}

// argument returns the values of the i-th measure's argument, or nil. The targets count on after the measures, and then their bounds.
func (s *scorer) argument(i int) []float64 {
	if s.Arguments[i] == bind.NoInput {
		return nil
	}
	return s.values[s.Arguments[i]]
}

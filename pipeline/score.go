package pipeline

import (
	"slices"

	"mm1filter/columnar"
	"mm1filter/kernels"
)

// A scorer adds the measures to batches. One worker uses it at a time, and its slices
// are reused from batch to batch.
type scorer struct {
	*plan
	evaluator     kernels.Evaluator
	job           evaluation
	values        [][]float64 // of each input: the batch's own memory, or a repeated constant
	derived       [][]float64 // of each derived binding
	results       [][]float64 // of each added column
	faults        []fault
	explained     []bool // rows whose lack of results has a known cause
	drop          []bool
	notes         []string  // empty until a row has one
	starts, times []float64 // a schedule's copies of i and duration
}

func (p *plan) newScorer() stage {
	s := &scorer{
		plan:      p,
		evaluator: p.settings,
		job:       evaluation{columns: make([]kernels.Column, len(p.measures))},
		values:    make([][]float64, len(p.inputs)),
		derived:   make([][]float64, len(p.bindings)),
		results:   make([][]float64, len(p.layout.Numbers)),
	}
	if p.goal != nil {
		s.job.goal = &kernels.Goal{Unknown: p.goal.Unknown, Targets: slices.Clone(p.goal.Targets)}
	}
	return s.score
}

func (s *scorer) score(batch columnar.Batch) (columnar.Rows, tally, error) {
	s.faults = s.faults[:0]
	s.readInputs(batch)
	if s.schedule == nil {
		s.bindScenarios(batch.Len())
	} else {
		if err := s.schedule.assign(batch, &s.job.rows); err != nil {
			return columnar.Rows{}, tally{}, err
		}
		s.ignoreLaterStarts()
		s.bindScenarios(batch.Len())
		s.withholdFaults()
	}
	if err := s.evaluate(batch.Len()); err != nil {
		return columnar.Rows{}, tally{}, err
	}
	return s.settle(batch)
}

func (s *scorer) readInputs(batch columnar.Batch) {
	for i, in := range s.inputs {
		if in.column == noColumn {
			s.values[i] = repeat(s.values[i], in.value, batch.Len())
			continue
		}
		values, bad := batch.Numbers(in.column, in.percent)
		s.values[i] = values
		for _, cell := range bad {
			s.faults = append(s.faults, fault{row: cell.Row, input: i, reason: cell.Reason})
		}
		if in.check == nil {
			continue
		}
		for row, value := range values {
			if err := in.check(value); err != nil {
				s.faults = append(s.faults, fault{row: row, input: i, reason: err.Error()})
			}
		}
	}
}

// bindScenarios hands the inputs to the kernels, copying only what must be derived.
func (s *scorer) bindScenarios(rows int) {
	for i, b := range s.bindings {
		values := s.values[b.input]
		if b.via != nil {
			s.derived[i] = resize(s.derived[i], rows)
			b.via.derive(s.derived[i], values, &s.job.rows)
			values = s.derived[i]
		}
		*b.field(&s.job.rows) = values
	}
}

func (s *scorer) evaluate(rows int) error {
	for i := range s.results {
		s.results[i] = resize(s.results[i], rows)
	}
	scores := s.results[len(s.results)-len(s.measures):]
	for i, m := range s.measures {
		s.job.columns[i] = kernels.Column{Measure: m.name, Arg: s.argument(i), Out: scores[i]}
	}
	if goal := s.job.goal; goal != nil {
		goal.Out = s.results[0]
		for i := range goal.Targets {
			goal.Targets[i].Arg = s.argument(len(s.measures) + i)
		}
	}
	refused, err := s.runKernels()
	for _, e := range refused {
		s.faults = append(s.faults, s.blame(e))
	}
	return err
}

func (s *scorer) argument(i int) []float64 {
	if s.arguments[i] == noInput {
		return nil
	}
	return s.values[s.arguments[i]]
}

func (s *scorer) runKernels() (kernels.RowErrors, error) {
	switch {
	case s.crew == nil:
		return s.job.run(&s.evaluator)
	case s.schedule != nil:
		return s.crew.run(&s.job, s.schedule.queueOf)
	}
	return s.crew.run(&s.job, s.job.queueOf)
}

// resize returns a slice of length n with any content, reusing s if it can.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// zeroed returns n zero values, reusing s if it can.
func zeroed[T any](s []T, n int) []T {
	s = resize(s, n)
	clear(s)
	return s
}

// repeat returns n copies of value, given nil or its own earlier result.
func repeat(s []float64, value float64, n int) []float64 {
	if cap(s) < n {
		s = slices.Clip(slices.Repeat([]float64{value}, n+n/8))
	}
	return s[:n]
}

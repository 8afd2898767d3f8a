package pipeline

import (
	"math"
	"slices"

	"mm1filter/columnar"
	"mm1filter/kernels"
)

// A scorer adds the measures to batches. One worker uses it at a time, and its slices
// are reused from batch to batch.
type scorer struct {
	*plan
	evaluator kernels.Evaluator
	job       evaluation
	values    [][]float64 // of each input: the batch's own memory, or a repeated constant
	derived   [][]float64 // of each derived binding
	results   [][]float64 // of each measure
	faults    []fault
	missing   []bool
	drop      []bool
	notes     []string
}

func (p *plan) newScorer() stage {
	s := &scorer{
		plan:      p,
		evaluator: p.settings,
		job:       evaluation{columns: make([]kernels.Column, len(p.measures))},
		values:    make([][]float64, len(p.inputs)),
		derived:   make([][]float64, len(p.bindings)),
		results:   make([][]float64, len(p.measures)),
	}
	return s.score
}

func (s *scorer) score(batch columnar.Batch) (columnar.Rows, tally, error) {
	s.faults = s.faults[:0]
	s.readInputs(batch)
	s.bindScenarios(batch.Len())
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
		if b.derived {
			s.derived[i] = resize(s.derived[i], rows)
			b.derive(s.derived[i], values, &s.job.rows)
			values = s.derived[i]
		}
		*b.field(&s.job.rows) = values
	}
}

func (s *scorer) evaluate(rows int) error {
	for i, m := range s.measures {
		s.results[i] = resize(s.results[i], rows)
		s.job.columns[i] = kernels.Column{Measure: m.name, Out: s.results[i]}
		if argument := s.arguments[i]; argument != noInput {
			s.job.columns[i].Arg = s.values[argument]
		}
	}
	refused, err := s.runKernels()
	for _, e := range refused {
		s.faults = append(s.faults, s.blame(e))
	}
	return err
}

func (s *scorer) runKernels() (kernels.RowErrors, error) {
	if s.crew != nil {
		return s.crew.run(&s.job, s.job.queueOf)
	}
	return s.job.run(&s.evaluator)
}

// blank empties all of a row's measures.
func (s *scorer) blank(row int) {
	for _, result := range s.results {
		result[row] = math.NaN()
	}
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

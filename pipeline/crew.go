package pipeline

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"mm1filter/kernels"
)

// An evaluation is a job for the kernels: rows, and the columns to fill.
type evaluation struct {
	rows    kernels.Scenarios
	columns []kernels.Column
	goal    *kernels.Goal // nil unless there is something to solve for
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

// A crew shares one batch among the cores. A row of a Markov chain can take
// milliseconds, so a file of a single batch may be minutes of work.
type crew struct {
	idle chan *hand // one for each thread, which bounds both the work at once and the memory
}

// A hand evaluates a copy of some of a batch's rows.
type hand struct {
	evaluator kernels.Evaluator
	evaluation
}

func newCrew(threads int, settings kernels.Evaluator) *crew {
	c := &crew{idle: make(chan *hand, threads)}
	for range threads {
		c.idle <- &hand{evaluator: settings}
	}
	return c
}

// run evaluates whole in parts. Rows of the same kin are in one part, in their order.
func (c *crew) run(whole *evaluation, kin func(row int) uint64) (kernels.RowErrors, error) {
	const partsToAHand = 4 // so that one slow part does not leave the others idle
	parts := make([][]int, cap(c.idle)*partsToAHand)
	for row := range whole.rows.T {
		part := kin(row) % uint64(len(parts))
		parts[part] = append(parts[part], row)
	}
	refused, failures := make([]kernels.RowErrors, len(parts)), make([]error, len(parts))
	var running sync.WaitGroup
	for i, rows := range parts {
		if rows != nil {
			h := <-c.idle
			running.Go(func() {
				refused[i], failures[i] = h.run(whole, rows)
				c.idle <- h
			})
		}
	}
	running.Wait()
	return slices.Concat(refused...), cmp.Or(failures...)
}

func (h *hand) run(whole *evaluation, rows []int) (kernels.RowErrors, error) {
	for _, p := range parameters {
		if p.field != nil {
			gather(p.field(&h.rows), *p.field(&whole.rows), rows)
		}
	}
	gather(&h.rows.State, whole.rows.State, rows)
	if goal := whole.goal; goal != nil {
		if h.goal == nil {
			h.goal = &kernels.Goal{Unknown: goal.Unknown, Targets: make([]kernels.Target, len(goal.Targets))}
		}
		h.goal.Out = resize(h.goal.Out, len(rows))
		defer scatter(goal.Out, h.goal.Out, rows)
		for i, target := range goal.Targets {
			gather(&h.goal.Targets[i].Arg, target.Arg, rows)
			target.Arg = h.goal.Targets[i].Arg
			h.goal.Targets[i] = target
		}
	}
	h.columns = resize(h.columns, len(whole.columns))
	for i, from := range whole.columns {
		c := &h.columns[i]
		c.Measure, c.Out = from.Measure, resize(c.Out, len(rows))
		gather(&c.Arg, from.Arg, rows)
	}
	refused, err := h.evaluation.run(&h.evaluator)
	for i, c := range h.columns {
		scatter(whole.columns[i].Out, c.Out, rows)
	}
	for i := range refused {
		refused[i].Row = rows[refused[i].Row]
	}
	return refused, err
}

func gather[T any](to *[]T, from []T, rows []int) {
	if from == nil {
		*to = nil
		return
	}
	*to = resize(*to, len(rows))
	for i, row := range rows {
		(*to)[i] = from[row]
	}
}

func scatter(to, from []float64, rows []int) {
	for i, row := range rows {
		to[row] = from[i]
	}
}

// queueOf hashes all of a row but its time, since rows that differ only in that share their work.
func (v *evaluation) queueOf(row int) (hash uint64) {
	s := &v.rows
	for _, column := range [...][]float64{s.Lambda, s.Mu, s.I, s.Servers, s.Capacity, s.Ramp, s.SCV} {
		if column != nil {
			hash = (hash ^ math.Float64bits(column[row])) * 0x9e3779b97f4a7c15
			hash ^= hash >> 32
		}
	}
	return hash
}

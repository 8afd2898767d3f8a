package kernels

import (
	"cmp"
	"errors"
	"slices"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/model"
)

// chains scores the rows that need a distribution, in the order that lets them share most work:
// by queue, then by the way that it is followed, then by time.
type chains struct {
	subject // the one being scored
	solver  chain.Solver
	tasks   []task
	refused map[int]bool
}

// A subject is a queue with its start.
type subject struct {
	model.Queue
	i    int
	from *chain.Start // in a schedule, after the first interval
}

// A task is one cell to fill.
type task struct {
	view
	row, column int
}

func (c *chains) score(r *request) {
	if len(r.deferred) == 0 {
		return
	}
	c.refused = map[int]bool{}
	for _, e := range r.refused {
		c.refused[e.Row] = true
	}
	times := r.values[model.T]
	slices.SortFunc(r.deferred, func(x, y int) int {
		if order := r.values.Compare(x, y); order != 0 {
			return order
		}
		return cmp.Compare(times[x], times[y])
	})
	for rest := r.deferred; len(rest) > 0; {
		n := 1
		for n < len(rest) && r.values.Compare(rest[0], rest[n]) == 0 {
			n++
		}
		r.values.Read(&c.Queue, rest[0])
		c.i, c.from = int(r.values.Value(model.I, rest[0])), nil
		c.scoreQueue(r, rest[:n])
		rest = rest[n:]
	}
}

// scoreQueue takes rows of the subject, which differ only in time and arguments.
func (c *chains) scoreQueue(r *request, rows []int) {
	c.tasks = c.tasks[:0]
	plain, averages := c.Models == 0 && r.states == nil, false
	for _, row := range rows {
		for column, m := range r.measures {
			if m.law != nil && (!plain || m.mm1 == nil) {
				v := m.viewOf(r.argument(column, row), &c.Queue, r.values.Value(model.T, row))
				c.tasks, averages = append(c.tasks, task{v, row, column}), averages || v.average
			}
		}
	}
	// The queue's own law comes last, so that a schedule finds it still there.
	slices.SortStableFunc(c.tasks, func(x, y task) int {
		return cmp.Or(cmp.Compare(uint(y.stop), uint(x.stop)), cmp.Compare(x.depth, y.depth))
	})
	for _, t := range c.tasks {
		if row := t.row; len(c.refused) == 0 || !c.refused[row] {
			if law := c.find(r, t.row, t.view, averages); law != nil {
				r.columns[t.column].Out[row] = r.measures[t.column].law(law, r.argument(t.column, row))
			}
		}
	}
}

// scoreInterval takes the subject as one row of a schedule, and returns where it ends, or nil if it was refused.
func (c *chains) scoreInterval(r *request, row int) *chain.Start {
	c.refused = map[int]bool{}
	c.scoreQueue(r, []int{row})
	if c.refused[row] {
		return nil
	}
	if r.trial {
		return new(chain.Start)
	}
	// The next interval's high moments need this one's far tail.
	end := view{depth: chain.Ordinary}
	for _, t := range c.tasks {
		if t.stop == 0 {
			end.depth = max(end.depth, t.depth)
		}
	}
	if law := c.find(r, row, end, c.solver.Averages); law != nil {
		return law.Start(end.depth)
	}
	return nil
}

// find returns a row's law, or refuses the row and returns nil.
// averages says whether any of the queue's cells asks for one.
func (c *chains) find(r *request, row int, v view, averages bool) *chain.Law {
	c.solver.Ask(chain.Question{
		Queue: c.Queue, I: c.i, From: c.from, Stop: v.stop, Depth: v.depth,
		Interval: r.states != nil, Averages: averages && v.stop == 0 && v.depth == chain.Ordinary,
	})
	at := c.solver.At
	if v.average {
		at = c.solver.Average
	}
	law, err := at(r.values.Value(model.T, row))
	if err != nil {
		reason := err.Error()
		if work, ok := errors.AsType[chain.WorkError](err); ok {
			reason = tooMuchWork(float64(work), c.solver.MaxWork)
		}
		r.refuse(row, model.Fault{Parameter: "t", Reason: reason})
		c.refused[row] = true
	}
	return law
}

// argument is 0 for a measure that takes none.
func (r *request) argument(column, row int) float64 {
	if r.measures[column].arg == nil {
		return 0
	}
	return r.columns[column].Arg[row] + 0 // −0 + 0 is 0
}

// viewOf returns the view that a row needs, with its depth filled in.
func (m *measure) viewOf(arg float64, q *model.Queue, t float64) (v view) {
	if m.view != nil {
		v = m.view(arg)
	}
	if v.stop != 0 {
		v.depth = chain.ForStop(q, t)
	}
	v.depth = max(v.depth, chain.Ordinary)
	return v
}

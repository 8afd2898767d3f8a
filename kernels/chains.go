package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"mm1filter/kernels/internal/chain"
)

// chains scores the rows that need a distribution, in the order that lets them share most work:
// by queue, then by the way that it is followed, then by time.
type chains struct {
	solver  chain.Solver
	rows    []chainRow
	tasks   []task
	refused map[int]bool
}

type chainRow struct {
	chain.Model
	from   *chain.Start // in a schedule, after the first interval
	i, row int
	t      float64
}

// A task is one cell to fill.
type task struct {
	view
	row    *chainRow
	column int
}

func compareQueues(x, y chainRow) int {
	if x.Lambda != y.Lambda { // as it mostly is
		return cmp.Compare(x.Lambda, y.Lambda)
	}
	return cmp.Or(cmp.Compare(x.Mu, y.Mu), x.Servers-y.Servers, x.Capacity-y.Capacity,
		cmp.Compare(x.Ramp, y.Ramp), cmp.Compare(x.SCV, y.SCV), x.i-y.i)
}

func (c *chains) score(r *request) {
	if len(r.deferred) == 0 {
		return
	}
	c.rows, c.refused = c.rows[:0], map[int]bool{}
	for _, e := range r.refused {
		c.refused[e.Row] = true
	}
	for _, row := range r.deferred {
		c.rows = append(c.rows, chainRow{r.model(row), nil, int(cell(r.I, row, 0)), row, cell(r.T, row, 0)})
	}
	slices.SortFunc(c.rows, func(x, y chainRow) int { return cmp.Or(compareQueues(x, y), cmp.Compare(x.t, y.t)) })
	for rest := c.rows; len(rest) > 0; {
		n := 1
		for n < len(rest) && compareQueues(rest[0], rest[n]) == 0 {
			n++
		}
		c.scoreQueue(r, rest[:n])
		rest = rest[n:]
	}
}

// scoreQueue takes rows that differ only in time and arguments.
func (c *chains) scoreQueue(r *request, rows []chainRow) {
	c.tasks = c.tasks[:0]
	plain, averages := featuresOf(rows[0].Model) == 0 && r.State == nil, false
	for i := range rows {
		for column, m := range r.measures {
			if m.law != nil && (!plain || m.mm1 == nil) {
				v := m.viewOf(r.argument(column, rows[i].row), &rows[i])
				c.tasks, averages = append(c.tasks, task{v, &rows[i], column}), averages || v.average
			}
		}
	}
	// The queue's own law comes last, so that a schedule finds it still there.
	slices.SortStableFunc(c.tasks, func(x, y task) int {
		return cmp.Or(cmp.Compare(uint(y.stop), uint(x.stop)), cmp.Compare(x.depth, y.depth))
	})
	for _, t := range c.tasks {
		if row := t.row.row; len(c.refused) == 0 || !c.refused[row] {
			if law := c.find(r, t.row, t.view, averages); law != nil {
				r.columns[t.column].Out[row] = r.measures[t.column].law(law, r.argument(t.column, row))
			}
		}
	}
}

// scoreInterval takes one row of a schedule, and returns where it ends, or nil if it was refused.
func (c *chains) scoreInterval(r *request, row chainRow) *chain.Start {
	c.rows, c.refused = append(c.rows[:0], row), map[int]bool{}
	c.scoreQueue(r, c.rows)
	if c.refused[row.row] {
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
	if law := c.find(r, &row, end, c.solver.Averages); law != nil {
		return law.Start(end.depth)
	}
	return nil
}

// find returns a row's law, or refuses the row and returns nil.
// averages says whether any of the queue's cells asks for one.
func (c *chains) find(r *request, row *chainRow, v view, averages bool) *chain.Law {
	c.solver.Ask(chain.Question{
		Model: row.Model, I: row.i, From: row.from, Stop: v.stop, Depth: v.depth,
		Interval: r.State != nil, Averages: averages && v.stop == 0 && v.depth == chain.Ordinary,
	})
	at := c.solver.At
	if v.average {
		at = c.solver.Average
	}
	law, err := at(row.t)
	if work, ok := errors.AsType[chain.WorkError](err); ok {
		r.refuse(row.row, "t", tooMuchWork(float64(work), c.solver.MaxWork))
		c.refused[row.row] = true
	}
	return law
}

func tooMuchWork(work, limit float64) string {
	amount := fmt.Sprintf("about %.2g", work)
	if !(work <= math.MaxFloat64) {
		amount = "countless"
	}
	return fmt.Sprintf("this would take %s state updates, past the limit of %.3g that --max-work sets", amount, limit)
}

// argument is 0 for a measure that takes none.
func (r *request) argument(column, row int) float64 {
	if r.measures[column].arg == nil {
		return 0
	}
	return cell(r.columns[column].Arg, row, 0)
}

// viewOf returns the view that a row needs, with its depth settled.
func (m *measure) viewOf(arg float64, row *chainRow) (v view) {
	if m.view != nil {
		v = m.view(arg)
	}
	if v.stop != 0 {
		v.depth = chain.ForStop(row.Model, row.t)
	}
	v.depth = max(v.depth, chain.Ordinary)
	return v
}

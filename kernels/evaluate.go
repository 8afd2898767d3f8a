package kernels

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mm1filter/kernels/internal/mm1"
)

// Scenarios holds one queue in each row. Rates and times share one unit.
// NaN marks a missing value, which makes that row's results NaN without an error.
type Scenarios struct {
	Lambda []float64 // the Poisson arrival rate
	Mu     []float64 // the service rate
	T      []float64 // the elapsed time; +Inf is the steady state
	I      []float64 // L at time 0; nil is 0
}

// A Column asks for one measure of every row.
type Column struct {
	Measure string    // a name from [Measures]
	Arg     []float64 // the argument for each row, if the measure takes one
	Out     []float64 // the result for each row, NaN where there is none; it must not overlap an input
}

// An Evaluator holds working memory, so that evaluation allocates nothing.
// Its zero value is ready for use, by one goroutine at a time.
type Evaluator struct {
	measures []*measure
	refused  RowErrors
	batch    *mm1.Batch
	unscored [mm1.Rows]bool // for each row of the current block
	arg      [mm1.Rows]float64
}

// Evaluate fills the columns, sharing what work it can between them.
//
// A row outside the domain gets NaN in every column, and the others are still
// computed; the error is then a [RowErrors]. Any other error is a misuse, such
// as an unknown measure or slices of unequal length, and nothing is computed.
func (e *Evaluator) Evaluate(rows Scenarios, columns ...Column) error {
	if err := e.prepare(&rows, columns); err != nil {
		return err
	}
	for from := 0; from < len(rows.Lambda); from += mm1.Rows {
		e.block(&rows, columns, from, min(from+mm1.Rows, len(rows.Lambda)))
	}
	if len(e.refused) == 0 {
		return nil
	}
	slices.SortStableFunc(e.refused, func(x, y RowError) int { return cmp.Compare(x.Row, y.Row) })
	return slices.CompactFunc(e.refused, func(x, y RowError) bool { return x.Row == y.Row })
}

// prepare checks the shape of a request and looks its measures up.
func (e *Evaluator) prepare(rows *Scenarios, columns []Column) error {
	n := len(rows.Lambda)
	for i, p := range parameters {
		if values := p.column(rows); len(values) != n && (values != nil || i < requiredParameters) {
			return fmt.Errorf("kernels: %s has %d rows, and lambda has %d", p.name, len(values), n)
		}
	}
	e.measures, e.refused = e.measures[:0], nil
	for _, c := range columns {
		switch m := find(c.Measure); {
		case m == nil:
			return fmt.Errorf("kernels: there is no measure %q", c.Measure)
		case len(c.Out) != n:
			return fmt.Errorf("kernels: %s has room for %d rows, not %d", c.Measure, len(c.Out), n)
		case m.arg != nil && len(c.Arg) != n:
			return fmt.Errorf("kernels: %s has an argument for %d rows, not %d", c.Measure, len(c.Arg), n)
		default:
			e.measures = append(e.measures, m)
		}
	}
	if e.batch == nil {
		e.batch = new(mm1.Batch)
	}
	return nil
}

// block scores the rows from ≤ row < to.
func (e *Evaluator) block(rows *Scenarios, columns []Column, from, to int) {
	unscored := e.unscored[:to-from]
	clear(unscored)
	for _, p := range parameters {
		if values := p.column(rows); values != nil {
			e.check(p.domain, values[from:to], RowError{Row: from, Parameter: p.name, Column: -1})
		}
	}
	for i, m := range e.measures {
		if m.arg != nil {
			e.check(m.arg, columns[i].Arg[from:to], RowError{Row: from, Column: i})
		}
	}
	e.load(rows, from, to)

	anyUnscored := slices.Contains(unscored, true)
	for i, m := range e.measures {
		var arg []float64
		if m.arg != nil {
			arg = e.arg[:copy(e.arg[:], columns[i].Arg[from:to])]
		}
		out := columns[i].Out[from:to]
		if anyUnscored && arg != nil {
			replace(arg, unscored, m.arg.least)
		}
		m.mm1(e.batch, arg, out)
		if anyUnscored {
			replace(out, unscored, math.NaN())
		}
	}
}

// check marks the rows whose value is missing or at fault. first describes the block's first row.
func (e *Evaluator) check(d *domain, values []float64, first RowError) {
	for row, x := range values {
		if d.holds(x) {
			continue
		}
		e.unscored[row] = true
		if reason := d.fault(x); reason != "" {
			e.refused = append(e.refused, RowError{first.Row + row, first.Parameter, first.Column, reason})
		}
	}
}

// load fills the batch. Rows that are not scored hold a queue that costs nothing.
func (e *Evaluator) load(rows *Scenarios, from, to int) {
	queues := e.batch.Reset(to - from)
	for row := range queues {
		// Adding 0 turns −0 into 0.
		q := mm1.Queue{Lambda: rows.Lambda[from+row] + 0, Mu: rows.Mu[from+row] + 0, T: rows.T[from+row] + 0}
		if rows.I != nil {
			q.I = rows.I[from+row] + 0
		}
		if q.Lambda*q.T+q.Mu*q.T > maxEvents*(1+1e-15) && q.T <= math.MaxFloat64 {
			e.refused = append(e.refused, RowError{from + row, "t", -1, tooManyEvents})
			e.unscored[row] = true
		}
		if e.unscored[row] {
			q = mm1.Queue{}
		}
		queues[row] = q
	}
}

func replace(values []float64, where []bool, with float64) {
	for row := range values {
		if where[row] {
			values[row] = with
		}
	}
}

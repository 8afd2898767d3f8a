package kernels

import (
	"fmt"
	"math"
	"slices"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/mm1"
	"mm1filter/kernels/internal/paper"
)

var nan = math.NaN()

// blocks checks rows a block at a time, scores the M/M/1 ones, and leaves the rest to the chains.
type blocks struct {
	batch mm1.Batch
	// outside marks the rows that the batch does not hold: missing, refused or of another model.
	outside [mm1.Rows]bool
	arg     [mm1.Rows]float64
}

// score handles the rows from ≤ row < to.
func (b *blocks) score(r *request, rule *paper.Rule, from, to int) {
	outside := b.outside[:to-from]
	b.check(r, from, to)
	if !r.onlyMM1() || slices.ContainsFunc(r.measures, func(m *measure) bool { return m.mm1 == nil }) {
		b.route(r, rule != nil, from, to)
	}
	queues := b.load(r, from, to)

	anyInside, anyOutside := slices.Contains(outside, false), slices.Contains(outside, true)
	for i, m := range r.measures {
		out := r.columns[i].Out[from:to]
		if m.mm1 != nil && anyInside {
			arg := b.argument(r, i, from, to)
			m.mm1(&b.batch, arg, out)
			if rule != nil {
				rule.Replace(m.name, queues, arg, out, func(row int, reason string) {
					if !outside[row] {
						r.refuse(from+row, "", reason)
					}
				})
			}
		}
		if anyOutside {
			replace(out, outside, nan)
		}
	}
}

// check marks the rows with a value that is missing or outside its domain.
func (b *blocks) check(r *request, from, to int) {
	clear(b.outside[:])
	column := func(d *domain, values []float64, parameter string, index int) {
		if d.holdsAll(values[from:to]) {
			return
		}
		for row, x := range values[from:to] {
			if d.holds(x) || d.none(x) {
				continue
			}
			b.outside[row] = true
			if reason := d.fault(x); reason != "" {
				r.refused = append(r.refused, RowError{from + row, parameter, index, reason})
			}
		}
	}
	for _, p := range parameters {
		// A schedule reads i from a queue's first interval alone.
		if values := *p.column(&r.Scenarios); values != nil && (r.State == nil || p.name != "i") {
			column(p.domain, values, p.name, -1)
		}
	}
	for i, m := range r.measures {
		if m.arg != nil {
			column(m.arg, r.columns[i].Arg, "", i)
		}
	}
}

// route refuses the rows whose model cannot be served, and defers those that need a chain.
func (b *blocks) route(r *request, byPaper bool, from, to int) {
	var anyLaw, onlyLaw, onlyMM1 bool // whether some measure has that evaluator
	for _, m := range r.measures {
		anyLaw, onlyLaw, onlyMM1 = anyLaw || m.law != nil, onlyLaw || m.mm1 == nil, onlyMM1 || m.law == nil
	}
	for row := from; row < to; row++ {
		if b.outside[row-from] {
			continue
		}
		model := r.model(row)
		f := featuresOf(model)
		if f != 0 {
			if parameter, reason := r.unserved(row, model, byPaper); reason != "" {
				r.refuse(row, parameter, reason)
				b.outside[row-from] = true
				continue
			}
			b.outside[row-from] = !onlyMM1
		}
		if onlyLaw || f != 0 && anyLaw {
			r.deferred = append(r.deferred, row)
		}
	}
}

// unserved says why a row that is not plain M/M/1 cannot be scored, or returns "" twice.
func (r *request) unserved(row int, model chain.Model, byPaper bool) (parameter, reason string) {
	if parameter, reason := conflict(model, int(cell(r.I, row, 0))); reason != "" {
		return parameter, reason
	}
	f := featuresOf(model)
	if byPaper {
		parameter, name := f.first()
		return parameter, "the paper's integrals are for M/M/1, not for " + name + ": use the method auto"
	}
	for _, m := range r.measures {
		if parameter, name := (f & m.refuses).first(); name != "" {
			return parameter, fmt.Sprintf("%s is not supported with %s; it serves %s", m.name, name, m.describe().Models)
		}
		if m.law != nil && model.SCV < chain.MinSCV {
			return "scv", tooRegular
		}
	}
	return "", ""
}

// load fills the batch. The rows outside it hold a queue that costs nothing.
func (b *blocks) load(r *request, from, to int) []mm1.Queue {
	queues := b.batch.Reset(to - from)
	lambda, mu, t := r.Lambda[from:to], r.Mu[from:to], r.T[from:to]
	for row := range queues {
		q := mm1.Queue{Lambda: lambda[row] + 0, Mu: mu[row] + 0, T: t[row] + 0, I: cell(r.I, from+row, 0)} // −0 + 0 is 0
		if !b.outside[row] && q.Lambda*q.T+q.Mu*q.T > maxEvents*(1+1e-15) && q.T <= math.MaxFloat64 {
			r.refuse(from+row, "t", tooManyEvents)
			b.outside[row] = true
		}
		if b.outside[row] {
			q = mm1.Queue{}
		}
		queues[row] = q
	}
	return queues
}

// argument returns a column's argument for the block, with a valid value in every row.
func (b *blocks) argument(r *request, column, from, to int) []float64 {
	values, absent := r.columns[column].Arg, 0.0
	if m := r.measures[column]; m.ofSCV {
		values, absent = r.SCV, 1
	} else if m.arg == nil {
		return nil
	}
	arg := b.arg[:to-from]
	for row := range arg {
		arg[row] = cell(values, from+row, absent)
	}
	replace(arg, b.outside[:], absent)
	return arg
}

func replace(values []float64, where []bool, with float64) {
	for row := range values {
		if where[row] {
			values[row] = with
		}
	}
}

package kernels

import (
	"math"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/model"
)

// Staffing for the steady state is the most common search, and its trials are so cheap that a whole evaluation's
// bookkeeping would be most of their cost. So such a row is first searched by itself, on outlines of its laws.

// An outliner is what that takes.
type outliner struct {
	values   model.Columns
	measures []*measure // of the targets
	outline  chain.Outline
	queue    model.Queue
}

// newOutliner returns nil if no row of the solver can be searched that way.
func (s *solver) newOutliner() *outliner {
	if s.Unknown != "servers" || s.rows.State != nil {
		return nil
	}
	o := new(outliner)
	o.values, _ = s.rows.columns(nil) // whose shape check has seen to
	for _, t := range s.Targets {
		m := find(t.Measure)
		if m.needs&model.Lengths != 0 {
			return nil
		}
		o.measures = append(o.measures, m)
	}
	return o
}

// searchOutlines reports whether it could finish a search. It gives up on anything unusual, and
// on a value so near its bound that the whole law might decide otherwise.
func (s *solver) searchOutlines(o *outliner, k *seeker) bool {
	row := k.row
	if s.Out[row] = k.next; !math.IsInf(s.rows.T[row], 1) || !o.values.Valid(row) {
		return false
	}
	use := model.Use{I: int(o.values.Value(model.I, row)), Steady: true, Unknown: s.Unknown, Targets: s.purpose.subjects}
	for _, m := range o.measures {
		use.Needs |= m.needs
	}
	o.values.Read(&o.queue, row)
	if !o.queue.Supports(use.Needs|model.Solving) || o.queue.Check(use).Reason != "" || k.least == 0 {
		return false
	}
	for !math.IsNaN(k.next) {
		if o.queue.SetServers(int(k.next)); !o.outline.Set(&o.queue) {
			return false
		}
		for j, m := range o.measures {
			t, arg := &s.Targets[j], 0.0
			if m.arg != nil {
				if arg = t.Arg[row] + 0; !m.arg.Holds(arg) || m.arg == &chance && arg > 1-fewDigitsBelow {
					return false
				}
			}
			if s.values[j] = m.law(&o.outline.Law, arg); !(math.Abs(s.values[j]-t.Bound) > 1e-9*math.Abs(t.Bound)+1e-13) {
				return false
			}
		}
		s.judge(k)
	}
	s.conclude(k)
	return true
}

package kernels

import "math"

// A limit is a target's bound, in one row.
type limit struct {
	bound    float64
	atLeast  bool
	share    bool // the measure is one
	margined bool // see after
	binds    bool // see Goal.binds
}

// after returns the bound as a search sees it so many intervals after its own. A rate's answer lies right at a bound, and
// later intervals follow the callers by other sums. So a margin is kept from rounding, and a little of it is given up in each.
func (l *limit) after(intervals int) float64 {
	if !l.margined {
		return l.bound
	}
	margin := 4e-10 / math.Sqrt(float64(intervals+1))
	if l.atLeast {
		margin = -margin
	}
	return l.bound - margin*l.bound
}

// A verdict is how a trial's values stand to their limits. The zero value has met them all.
type verdict struct {
	failsBinding, failsOther bool
	judged                   bool    // whether any limit binds
	miss                     float64 // then the logarithm of the worst one's value over its bound: above 0 if it fails
}

// noCallers is a trial's value of a measure of callers where none are expected. No measure is negative.
const noCallers = -1

// add judges a value, so many intervals after the limit's own.
func (v *verdict) add(l *limit, intervals int, value float64) {
	if value == noCallers {
		return
	}
	bound := l.after(intervals)
	met, ratio := value <= bound, value/bound
	if l.atLeast {
		met, ratio = value >= bound, bound/value
		if l.share { // what is left of a share falls about geometrically
			ratio = (1 - value) / (1 - bound)
		}
	}
	if !l.binds {
		v.failsOther = v.failsOther || !met
		return
	}
	if miss := math.Log(ratio); !v.judged || !(miss <= v.miss) {
		v.miss = miss
	}
	v.judged, v.failsBinding = true, v.failsBinding || !met
}

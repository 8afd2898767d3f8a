package paper

import (
	"fmt"
	"math"
	"slices"

	"mm1filter/kernels/internal/mm1"
)

// A claim is the accuracy that the paper states for a kind of value.
type claim struct {
	decimals int
	most     float64 // the top of the value's range
	squared  bool    // the decimals are those of the square root
}

var (
	ofProbability = claim{7, 1, false}
	ofMean        = claim{6, math.Inf(1), false}
	ofDeviation   = claim{5, math.Inf(1), false}
	ofVariance    = claim{5, math.Inf(1), true}
)

// met is false for NaN.
func (c claim) met(value, exact float64) bool {
	if c.squared {
		value, exact = signedRoot(value), signedRoot(exact)
	}
	return math.Abs(value-exact) <= 0.5*math.Pow10(-c.decimals)
}

// signedRoot lets a variance that is negative by rounding pass for 0, and no other.
func signedRoot(x float64) float64 { return math.Copysign(math.Sqrt(math.Abs(x)), x) }

// A formula reads a measure from the shared pass, or makes a pass of its own for a level.
type formula struct {
	claim
	shared func(moments) float64
	level  func(r *Rule, l load, j float64) float64
}

var formulas = map[string]formula{
	"mean":    {claim: ofMean, shared: func(m moments) float64 { return m.mean }},
	"var":     {claim: ofVariance, shared: func(m moments) float64 { return m.variance }},
	"sd":      {claim: ofDeviation, shared: func(m moments) float64 { return signedRoot(m.variance) }},
	"mean_q":  {claim: ofMean, shared: moments.meanQ},
	"var_q":   {claim: ofVariance, shared: moments.varianceQ},
	"sd_q":    {claim: ofDeviation, shared: func(m moments) float64 { return signedRoot(m.varianceQ()) }},
	"p_empty": {claim: ofProbability, shared: func(m moments) float64 { return m.empty }},
	"p_eq":    {claim: ofProbability, level: (*Rule).equal},
	"p_ge":    {claim: ofProbability, level: (*Rule).atLeast},
	"p_le":    {claim: ofProbability, level: func(r *Rule, l load, j float64) float64 { return 1 - r.atLeast(l, j+1) }},
}

// Serves reports whether the theorems give a measure.
func Serves(measure string) bool {
	_, ok := formulas[measure]
	return ok
}

// Replace takes a measure's exact values in out, and replaces each by the rule's
// own if that meets the paper's decimals. It refuses the other rows, and leaves their cells alone.
func (r *Rule) Replace(measure string, queues []mm1.Queue, arg, out []float64, refuse func(row int, reason string)) {
	f, served := formulas[measure]
	if !served {
		for row := range queues {
			refuse(row, fmt.Sprintf("the %s rule does not give %s: use --method auto", r.name, measure))
		}
		return
	}
	if f.shared != nil {
		r.share(queues)
	}
	reason := ""
	for row, q := range queues {
		var value float64
		switch {
		case closed(q):
			continue
		case f.shared != nil:
			value = f.shared(r.moments[row])
		default:
			value = f.level(r, loadOf(q), arg[row])
		}
		if f.met(value, out[row]) {
			out[row] = min(max(value, 0), f.most)
			continue
		}
		if reason == "" {
			reason = r.shortfall(measure, f.claim)
		}
		refuse(row, reason)
	}
}

// closed reports whether the theorems leave nothing to integrate, and so give the exact
// value: the integrals vanish at t = inf, and a queue that cannot have moved is where it began.
func closed(q mm1.Queue) bool {
	return q.T == 0 || math.IsInf(q.T, 1) || q.Lambda == 0 && (q.I == 0 || q.Mu == 0)
}

func (r *Rule) shortfall(measure string, c claim) string {
	if c.squared {
		measure = "the square root of " + measure
	}
	return fmt.Sprintf("the %s rule with %d nodes cannot reach the paper's %d decimals for %s here: use --method auto, or try more --nodes",
		r.name, len(r.angles), c.decimals, measure)
}

// share makes the pass that most measures read, unless it was just made for the same rows.
func (r *Rule) share(queues []mm1.Queue) {
	if slices.Equal(r.queues, queues) {
		return
	}
	r.queues, r.moments = append(r.queues[:0], queues...), r.moments[:0]
	for _, q := range queues {
		var m moments
		if !closed(q) {
			m = r.integrate(loadOf(q))
		}
		r.moments = append(r.moments, m)
	}
}

package mm1

import (
	"math"

	"mm1filter/kernels/internal/lanes"
)

// A term asks for probabilities of the free walk Z = Poisson(a) − Poisson(b) at
// −k, for a whole k ≥ 0: see lanes.Walk.
type term struct{ a, b, drift, k, pole, scale float64 }

type rowTerm struct {
	row int
	term
}

// walks evaluates one term for each row. The results last until the next call.
func (b *Batch) walks(of func(row int, q Queue) term) *lanes.Walk {
	rule := &b.rule
	rising := b.rising[:0]
	for row, q := range b.queues {
		t := of(row, q)
		if t.b < lanes.MinSteps {
			rising = append(rising, rowTerm{row, t})
			t = term{b: 1, drift: -1, scale: -maxLogRho} // a stand-in that needs no nodes
		}
		rule.A[row], rule.B[row], rule.Drift[row] = t.a, t.b, t.drift
		rule.K[row], rule.Pole[row], rule.Scale[row] = t.k, t.pole, t.scale
	}
	if len(rising) < len(b.queues) {
		rule.SolveWalks(len(b.queues))
	}
	for _, t := range rising { // with no steps down, Z is Poisson(a)
		at := 0.0
		if t.k == 0 {
			at = math.Exp(t.scale - t.a)
		}
		rule.Walk.At[t.row], rule.Walk.Below[t.row], rule.Walk.Above[t.row] = at, at, math.Exp(t.scale)-at
	}
	b.rising = rising
	return &rule.Walk
}

// direct is the term for Z near m, which for m > 0 is the mirrored walk near −m.
func direct(a, b, drift, m float64) term {
	if m > 0 {
		return term{a: b, b: a, drift: -drift, k: m}
	}
	return term{a: a, b: b, drift: drift, k: -m}
}

// sides reads P(Z ≤ m) and P(Z ≥ m) from a direct term.
func sides(w *lanes.Walk, row int, m float64) (atMost, atLeast float64) {
	if m > 0 {
		return w.Above[row] + w.At[row], w.Below[row]
	}
	return w.Below[row], w.Above[row] + w.At[row]
}

// image is the term for ρⁿ times Z near −k: the paths that the barrier at 0 reflects.
// For ρ > 1 that would be a huge factor times a tiny one, so it takes the mirrored
// walk instead, by ρᵏ·P(Z = −k) = P(Z = k).
func (q Queue) image(n, k float64) term {
	a, b, drift := q.steps()
	logRho := q.logRho()
	if logRho > 0 {
		return term{a: b, b: a, drift: -drift, k: k, pole: logRho, scale: (n - k) * logRho}
	}
	return term{a: a, b: b, drift: drift, k: k, scale: n * logRho}
}

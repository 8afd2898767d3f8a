package mm1

import (
	"math"

	"mm1filter/kernels/internal/lanes"
)

// WalkEqual is P(i + Z = n), for the walk with no barrier at 0. n may be negative.
func (b *Batch) WalkEqual(n, out []float64) {
	w := b.walks(func(row int, q Queue) term {
		arrivals, services, drift := q.steps()
		return direct(arrivals, services, drift, n[row]-q.I)
	})
	for row, q := range b.queues {
		out[row] = probability(w.At[row])
		if q.steady() {
			out[row] = 0
		}
	}
}

// EqualUnemptied is the probability that L is n and has not been 0: f(n−i) − ρⁿf(−n−i).
func (b *Batch) EqualUnemptied(n, out []float64) {
	b.WalkEqual(n, out)
	w := b.walks(func(row int, q Queue) term { return q.image(n[row], n[row]+q.I) })
	for row, q := range b.queues {
		out[row] = probability(out[row] - w.At[row])
		if q.I == 0 || n[row] == 0 {
			out[row] = 0
		}
	}
}

// EmptiedDensity is the density at T of the first time that L is 0: (i/T)·f(−i).
func (b *Batch) EmptiedDensity(_, out []float64) {
	w := b.walks(func(_ int, q Queue) term {
		arrivals, services, drift := q.steps()
		return term{a: arrivals, b: services, drift: drift, k: q.I, scale: q.densityScale()}
	})
	for row, q := range b.queues {
		switch arrivals, services, _ := q.steps(); {
		case q.I == 0 || q.steady():
			out[row] = 0
		case services < lanes.MinSteps: // only the path straight down counts
			out[row] = q.Mu * math.Exp(-arrivals) * math.Pow(services, q.I-1) / math.Gamma(q.I)
		default:
			out[row] = w.At[row] * (math.Exp(-q.densityScale()) / q.T) * q.I
		}
	}
}

// densityScale is the logarithm of as much of 1/T as can go into the integral's
// exponent, so that f(−i) does not underflow before a tiny T divides it.
func (q Queue) densityScale() float64 {
	if q.T >= 1e-6 {
		return 0
	}
	return min(-math.Log(q.T), 600)
}

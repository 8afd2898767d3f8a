package mm1

import (
	"math"
	"slices"

	"mm1filter/kernels/internal/lanes"
)

var ones = slices.Repeat([]float64{1}, Rows)

// Utilization is P(L ≥ 1), which keeps digits that 1 − P(L = 0) would lose.
func (b *Batch) Utilization(_, out []float64) { b.AtLeast(ones[:len(b.queues)], out) }

// Throughput is the departure rate.
func (b *Batch) Throughput(_, out []float64) {
	b.Utilization(nil, out)
	for row, q := range b.queues {
		out[row] *= q.Mu
	}
}

// Full is the probability that an arrival is lost, which takes a capacity.
func (b *Batch) Full(_, out []float64) { clear(out) }

// MeanWait is the mean wait before service of a customer who arrives at T.
func (b *Batch) MeanWait(_, out []float64) { b.waits(&b.moments().Mean, out) }

// waits gives the time that it takes to serve a mean number of customers.
func (b *Batch) waits(mean *lanes.Column, out []float64) {
	for row, q := range b.queues {
		if out[row] = mean[row] / q.Mu; q.Mu == 0 { // no service starts
			out[row] = math.Inf(1)
		}
	}
}

// mayGrow reports whether anybody can have arrived.
func (q Queue) mayGrow() bool { return q.Lambda > 0 && q.T > 0 }

// WaitOver is the probability that a customer who arrives at T waits more than w,
// which is that fewer than L services fit in w:
//
//	S(1−i; a, b+μw) + ρ·e^((λ−μ)w)·F(−i−2; a+λw, b)
func (b *Batch) WaitOver(w, out []float64) {
	walk := b.walks(func(row int, q Queue) term {
		if q.outwaited(w[row]) {
			return term{}
		}
		arrivals, services, drift := q.steps()
		more := q.Mu * w[row]
		return direct(arrivals, services+more, drift-more, 1-q.I)
	})
	for row, q := range b.queues {
		_, out[row] = sides(walk, row, 1-q.I)
	}
	walk = b.walks(func(row int, q Queue) term { return q.waitImage(w[row]) })
	for row, q := range b.queues {
		switch {
		case q.Mu == 0:
			out[row] = 1
		case q.steady() && q.stable():
			out[row] = q.Lambda / q.Mu * math.Exp((q.Lambda-q.Mu)*w[row])
		case q.steady() && !math.IsInf(w[row], 1):
			out[row] = 1
		case q.outwaited(w[row]):
			out[row] = 0
		default:
			out[row] = probability(out[row] + walk.Below[row])
		}
	}
}

// outwaited reports whether w is so long that a longer wait has a probability below e^−2000.
func (q Queue) outwaited(w float64) bool {
	arrivals, _, _ := q.steps()
	return math.IsInf(w, 1) || q.Mu*w > 2*(q.I+arrivals)+4000
}

// waitImage is the reflected term of WaitOver. For ρ > 1 it is taken on the
// mirrored walk, so that no large exponents cancel.
func (q Queue) waitImage(w float64) term {
	if q.outwaited(w) {
		return term{}
	}
	a, b, drift := q.steps()
	logRho := q.logRho()
	if logRho > 0 {
		more := q.Mu * w
		return term{a: b + more, b: a, drift: more - drift, k: q.I + 2, pole: logRho, scale: -(q.I + 1) * logRho}
	}
	more := q.Lambda * w
	return term{a: a + more, b: b, drift: drift + more, k: q.I + 2, scale: logRho + (q.Lambda-q.Mu)*w}
}

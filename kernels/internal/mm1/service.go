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

// MeanSojourn is that customer's mean time in the system.
func (b *Batch) MeanSojourn(_, out []float64) { b.sojourns(&b.moments().Mean, out) }

// sojourns gives the time that it takes to serve a mean number of customers, and one more.
func (b *Batch) sojourns(mean *lanes.Column, out []float64) {
	for row, q := range b.queues {
		out[row] = (mean[row] + 1) / q.Mu
	}
}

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

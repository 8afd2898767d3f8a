package mm1

import (
	"math"

	"mm1filter/kernels/internal/liu"
)

const maxOrder = 20

// powers holds one row's moments of L and of the number waiting, from order 1 up.
type powers struct{ all, waiting [maxOrder + 1]float64 }

// powerCache keeps the rows' summed moments until the next Reset.
type powerCache struct {
	have   [Rows]bool
	rows   [Rows]powers
	points points
}

// Moment is E Lᵏ, for a whole k from 0 to 20.
func (b *Batch) Moment(k, out []float64) {
	for row, q := range b.queues {
		switch order := int(k[row]); {
		case order == 0:
			out[row] = 1
		case q.steady():
			out[row] = q.steadyMoment(order)
		case order <= 2:
			m := b.moments()
			out[row] = lowMoment(order, m.Mean[row], m.Var[row])
		case order == 3 && b.integrate().Third[row] >= 0:
			out[row] = b.integrate().Third[row]
		case order == 4 && b.integrate().Fourth[row] >= 0:
			out[row] = b.integrate().Fourth[row]
		default:
			out[row] = b.summed(row).all[order]
		}
	}
}

// MomentQ is the kth moment of the number waiting, for a whole k from 0 to 20.
func (b *Batch) MomentQ(k, out []float64) {
	for row, q := range b.queues {
		switch order := int(k[row]); {
		case order == 0:
			out[row] = 1
		case q.steady(): // given that anybody is there, the number waiting has the law of L
			out[row] = q.Lambda / q.Mu * q.steadyMoment(order)
		case order <= 2:
			m := b.moments()
			out[row] = lowMoment(order, m.MeanQ[row], m.VarQ[row])
		case order == 3 && b.integrate().ThirdQ[row] >= 0:
			out[row] = b.integrate().ThirdQ[row]
		case order == 4 && b.integrate().FourthQ[row] >= 0:
			out[row] = b.integrate().FourthQ[row]
		default:
			out[row] = b.summed(row).waiting[order]
		}
	}
}

func lowMoment(order int, mean, variance float64) float64 {
	if order == 1 {
		return mean
	}
	return variance + float64(mean*mean)
}

// steadyMoment uses Liu's recursion where it keeps its digits, and elsewhere
// Mₖ = ρ/(1−ρ)·Σ C(k,j)Mⱼ over j < k, whose terms are all positive.
func (q Queue) steadyMoment(order int) float64 {
	if !q.stable() {
		return math.Inf(1)
	}
	if value, ok := liu.Moment(q.Lambda, q.Mu, math.Inf(1), order); ok {
		return value
	}
	moments := [maxOrder + 1]float64{1}
	for k := 1; k <= order; k++ {
		sum, binomial := 0.0, 1.0
		for j, m := range moments[:k] {
			sum += float64(binomial * m)
			binomial = binomial * float64(k-j) / float64(j+1)
		}
		moments[k] = q.Lambda / (q.Mu - q.Lambda) * sum
	}
	return moments[order]
}

// summed returns a row's moments at a finite time, as sums of nᵏ·P(L = n).
func (b *Batch) summed(row int) *powers {
	if b.powers == nil {
		b.powers = new(powerCache)
	}
	cache := b.powers
	sums := &cache.rows[row]
	if cache.have[row] {
		return sums
	}
	cache.have[row], *sums = true, powers{}
	p, inner := &cache.points, b.nested()
	p.cover(b.queues[row])
	for start := 0; start < len(p.levels); start += Rows {
		levels := p.levels[start:min(start+Rows, len(p.levels))]
		queues := inner.Reset(len(levels))
		for i := range queues {
			queues[i] = b.queues[row]
		}
		law := &inner.state(levels).equal
		for i, n := range levels {
			sums.add(n, p.weights[start+i]*law[i])
		}
	}
	return sums
}

// add counts a mass at the level n ≥ 1.
func (p *powers) add(n, mass float64) {
	all, waiting := mass, mass
	for k := 1; k <= maxOrder; k++ {
		all, waiting = float64(all*n), float64(waiting*(n-1))
		p.all[k] += all
		p.waiting[k] += waiting
	}
}

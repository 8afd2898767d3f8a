package mm1

import "math"

// tie is how near a probability must come to p, as a share of min(p, 1−p), to
// count as reaching it. Without it rounding would decide exact ties.
const tie = 1e-12

// A bracket holds a row's quantile: P(L ≤ low) < p ≤ P(L ≤ high).
type bracket struct {
	row       int
	low, high float64
}

func (k bracket) middle() float64 { return math.Floor((k.low + k.high) / 2) }

// Quantile is the least n with P(L ≤ n) ≥ p.
func (b *Batch) Quantile(p, out []float64) {
	var store [Rows]bracket
	open := store[:0]
	for row, q := range b.queues {
		switch {
		case p[row] == 0:
			out[row] = 0
		case q.steady():
			out[row] = q.steadyQuantile(p[row])
		case p[row] == 1 && q.mayGrow():
			out[row] = math.Inf(1)
		case p[row] == 1:
			out[row] = q.I
		default:
			m := b.moments()
			low, high := q.cantelli(m.Mean[row], m.Var[row], p[row])
			open = append(open, bracket{row, low, high})
		}
	}
	for len(open) > 0 {
		b.halve(open, p)
		wide := open[:0]
		for _, k := range open {
			if out[k.row] = k.high; k.high-k.low > 1 {
				wide = append(wide, k)
			}
		}
		open = wide
	}
}

// cantelli brackets a quantile by Cantelli's inequality, widened for the moments'
// rounding, and by the most arrivals that a p below 1 can ask for.
func (q Queue) cantelli(mean, variance, p float64) (low, high float64) {
	arrivals, _, _ := q.steps()
	sd, odds := 1.01*math.Sqrt(variance+1e-6), math.Sqrt(p/(1-p))
	most := q.I + arrivals + 10*math.Sqrt(arrivals) + 50
	return max(math.Floor(mean-sd/odds)-1, -1), math.Ceil(min(mean+sd*odds, most)) + 1
}

// halve does one step of bisection on each bracket, comparing whichever tail is the smaller.
func (b *Batch) halve(open []bracket, p []float64) {
	var levels [Rows]float64
	inner := b.nested()
	queues := inner.Reset(len(open))
	for i, k := range open {
		queues[i], levels[i] = b.queues[k.row], k.middle()
		if p[k.row] > 0.5 {
			levels[i]++
		}
	}
	s := inner.state(levels[:len(open)])
	for i, k := range open {
		reached := s.atMost[i] >= p[k.row]*(1-tie)
		if p[k.row] > 0.5 {
			reached = s.atLeast[i] <= (1-p[k.row])*(1+tie)
		}
		if reached {
			open[i].high = k.middle()
		} else {
			open[i].low = k.middle()
		}
	}
}

// steadyQuantile solves ρⁿ⁺¹ ≤ 1−p.
func (q Queue) steadyQuantile(p float64) float64 {
	switch {
	case q.Lambda == 0:
		return 0
	case !q.stable():
		return math.Inf(1)
	}
	logTail := math.Log1p(-p * (1 - tie))
	if p > 0.5 {
		logTail = math.Log(1-p) + tie
	}
	return max(math.Ceil(logTail/q.logRho())-1, 0)
}

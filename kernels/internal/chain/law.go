package chain

import (
	"math"
	"sort"

	"mm1filter/kernels/internal/liu"
	"mm1filter/kernels/internal/model"
)

// A Law is a distribution of L. Its measures have the signature (arg float64) float64.
type Law struct {
	model.Queue
	Precision Precision
	steps     int     // of the rational stepper, each of which adds errors
	spread    float64 // the greatest variance that its errors have been spread over
	work      float64
	family    family
	head      vector    // by level
	tail      geometric // above head, and above Servers
	escaped   float64   // the mass of an unstable queue that has gone beyond every level
	ceiling   int       // the highest level that is possible, however unlikely
	steady    bool
	totals    phaseTotals // if the service is phased
	states    vector      // by level and phase, likewise
	// intensity, if not nil, is the mean arrival rate at each level of head, and then in the rest, as multiples of Lambda.
	// It is for a family whose phase sets that rate.
	intensity []float64
	span      float64 // the time that it is at, or averaged over
	depth     Depth
	found     *arrivals // what they find, once it has been asked for
	memory    *lineMemory
}

// begin empties the law, keeping its memory.
func (l *Law) begin(q *model.Queue, f family, ceiling int, depth Depth) {
	head, memory := l.head.mass[:0], l.memory
	states := l.states.mass[:0]
	*l = Law{}
	l.states.mass = states
	l.Queue, l.Precision, l.family, l.ceiling, l.depth, l.head.mass, l.memory = *q, Exact, f, ceiling, depth, head, memory
}

func (l *Law) scale(by float64) {
	scale(l.head.mass, by)
	l.totals = phaseTotals{by * l.totals.departures, by * l.totals.emptying, by * l.totals.residual, by * l.totals.settled}
	scale(l.states.mass, by)
}

// Work is the state updates that finding the law takes by itself, whatever was shared with others.
func (l *Law) Work() float64 { return l.work }

// within is P(low ≤ L ≤ high).
func (l *Law) within(low, high int) float64 {
	_, mass := l.head.over(low, high)
	p := sum(mass) + l.tail.over(low, high).mass
	if high == unlimited && low < unlimited {
		p += l.escaped
	}
	return min(max(p, 0), 1)
}

// at is P(L = n), with its noise.
func (l *Law) at(n int) float64 {
	if i := n - l.head.first; i >= 0 && i < len(l.head.mass) {
		return l.head.mass[i]
	}
	return l.tail.over(n, n).mass
}

// power is the mean of (L − origin)ᵏ over origin < L ≤ high.
func (l *Law) power(origin, high, k int) float64 {
	if l.escaped > 0 {
		return math.Inf(1)
	}
	total := l.tail.over(origin+1, high).power(origin, k)
	first, mass := l.head.over(origin+1, high)
	if k == 1 {
		return max(total+firstMoment(mass, float64(first-origin)), 0)
	}
	for i, p := range mass {
		x := float64(first + i - origin)
		for range k {
			p *= x
		}
		total += p
	}
	return max(total, 0)
}

// variance is that of max(L − origin, 0).
func (l *Law) variance(origin int) float64 {
	mean := l.power(origin, unlimited, 1)
	if l.escaped > 0 {
		return mean
	}
	_, none := l.head.over(0, origin)
	first, some := l.head.over(origin+1, unlimited)
	return max(l.tail.squares(origin, mean)+sum(none)*mean*mean+secondMoment(some, float64(first-origin)-mean), 0)
}

// Mean is E L.
func (l *Law) Mean(float64) float64 { return l.power(0, unlimited, 1) }

// Var is the variance of L.
func (l *Law) Var(float64) float64 { return l.variance(0) }

// SD is the standard deviation of L.
func (l *Law) SD(float64) float64 { return math.Sqrt(l.variance(0)) }

// MeanQ is the mean number waiting.
func (l *Law) MeanQ(float64) float64 { return l.power(l.Servers, unlimited, 1) }

// VarQ is the variance of the number waiting.
func (l *Law) VarQ(float64) float64 { return l.variance(l.Servers) }

// SDQ is the standard deviation of the number waiting.
func (l *Law) SDQ(float64) float64 { return math.Sqrt(l.variance(l.Servers)) }

// Moment is E Lᵏ.
func (l *Law) Moment(k float64) float64 {
	if k == 0 {
		return 1
	}
	if l.steady && l.Supports(model.ErlangRates) && l.Servers == 1 && l.Capacity != unlimited && l.Lambda > 0 && l.Mu > 0 {
		if value, ok := liu.Moment(l.Lambda, l.Mu, float64(l.Capacity), int(k)); ok {
			return value
		}
	}
	return l.power(0, unlimited, int(k))
}

// MomentQ is the mean of the kth power of the number waiting.
func (l *Law) MomentQ(k float64) float64 {
	if k == 0 {
		return 1
	}
	return l.power(l.Servers, unlimited, int(k))
}

// Empty is P(L = 0).
func (l *Law) Empty(float64) float64 { return l.within(0, 0) }

// Equal is P(L = n).
func (l *Law) Equal(n float64) float64 { return l.within(int(n), int(n)) }

// AtMost is P(L ≤ n).
func (l *Law) AtMost(n float64) float64 {
	return share(l.within(0, int(n)), l.within(int(n)+1, unlimited))
}

// AtLeast is P(L ≥ n).
func (l *Law) AtLeast(n float64) float64 {
	return share(l.within(int(n), unlimited), l.within(0, int(n)-1))
}

// share is the part of a total, which is exactly 1 if there is no rest.
func share(part, rest float64) float64 { return part / (part + rest) }

// Full is P(L ≥ Capacity).
func (l *Law) Full(float64) float64 {
	if l.Capacity == unlimited {
		return 0
	}
	return l.AtLeast(float64(l.Capacity))
}

// Quantile is the least n with P(L ≤ n) ≥ p. A probability that rounding alone keeps from p counts as p.
func (l *Law) Quantile(p float64) float64 {
	const tie = 1e-12
	switch {
	case p == 0:
		return 0
	case l.escaped > 0, p == 1 && l.ceiling == unlimited:
		return math.Inf(1)
	case p == 1:
		return float64(l.ceiling)
	}
	low, high := l.head.first, l.head.last()
	if l.tail.mass > 0 {
		high = l.tail.last
	}
	return float64(low + sort.Search(high-low, func(i int) bool {
		if p > 0.5 {
			return l.within(low+i+1, unlimited) <= (1-p)*(1+tie)
		}
		return l.within(0, low+i) >= p*(1-tie)
	}))
}

// Utilization is the mean share of the servers that are busy. It is 0 if there are none, or no end of them.
func (l *Law) Utilization(float64) float64 {
	if l.Servers == 0 || l.Servers == unlimited {
		return 0
	}
	all := l.within(l.Servers, unlimited)
	if l.escaped > 0 {
		return all
	}
	return min(all+l.power(0, l.Servers-1, 1)/float64(l.Servers), 1)
}

// Throughput is the rate of departures.
func (l *Law) Throughput(float64) float64 { return l.family.throughput(l) }

// EmptyingRate is the flow of probability from one customer to none.
func (l *Law) EmptyingRate(float64) float64 { return l.family.emptying(l) }

// Occupied is P(L = n) for n > 0, and 0 for n = 0.
func (l *Law) Occupied(n float64) float64 { return l.within(max(int(n), 1), int(n)) }

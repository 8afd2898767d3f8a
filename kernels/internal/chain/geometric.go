package chain

import (
	"math"
	"math/bits"
)

// MaxMoment is the highest power that a Law takes the mean of.
const MaxMoment = 20

// A geometric is the levels from first to last, with masses in a constant ratio.
// It holds the long or endless part of a steady state in no memory.
// The zero value has no mass.
type geometric struct {
	first, last int // last may be unlimited if the masses fall
	mass        float64
	logRatio    float64
}

// over returns the part from low to high.
func (g geometric) over(low, high int) geometric {
	low, high = max(low, g.first), min(high, g.last)
	if g.mass == 0 || low > high {
		return geometric{}
	}
	if low == g.first && high == g.last {
		return g
	}
	skipped := low - g.first
	if g.logRatio > 0 {
		skipped = g.last - high
	}
	part := geometric{first: low, last: high, logRatio: g.logRatio}
	part.mass = g.mass * math.Exp(-math.Abs(g.logRatio)*float64(skipped)) * (part.total() / g.total())
	return part
}

// total is the sum of the masses over the largest, times a factor that depends on the ratio alone.
func (g geometric) total() float64 {
	switch count := float64(g.last - g.first + 1); {
	case g.last == unlimited:
		return 1
	case g.logRatio == 0:
		return count
	default:
		return -math.Expm1(-math.Abs(g.logRatio) * count)
	}
}

// moments holds E Xᵏ for each k.
type moments [MaxMoment + 1]float64

// plus returns the moments of X + shift up to the kth. With shift ≥ 0 every term is positive.
func (m moments) plus(shift float64, k int) moments {
	for done := range k {
		for j := k; j > done; j-- {
			m[j] += shift * m[j-1]
		}
	}
	return m
}

// moments returns those of the level less first, within g, up to the kth.
// A finite run is built by doubling, which never subtracts and takes log(length) steps.
func (g geometric) moments(k int) moments {
	m := moments{1}
	if g.last == unlimited { // X is 0, or 1 + X with the chance of the ratio
		odds := 1 / math.Expm1(-g.logRatio)
		for j := 1; j <= k; j++ {
			m[j] = odds * m.plus(1, j)[j]
		}
		return m
	}
	length, count := 1, g.last-g.first+1
	extend := func(by moments, more int) {
		whole := geometric{0, length + more - 1, 1, g.logRatio}
		old, added := whole.over(0, length-1).mass, whole.over(length, unlimited).mass
		by = by.plus(float64(length), k)
		for j := 1; j <= k; j++ {
			m[j] = old*m[j] + added*by[j]
		}
		length += more
	}
	for bit := bits.Len(uint(count)) - 2; bit >= 0; bit-- {
		extend(m, length)
		if count>>bit&1 == 1 {
			extend(moments{1}, 1)
		}
	}
	return m
}

// power is the sum of mass·(level − origin)ᵏ, for origin ≤ first.
func (g geometric) power(origin, k int) float64 {
	if g.mass == 0 {
		return 0
	}
	if k == 1 && g.last == unlimited {
		return g.mass * (float64(g.first-origin) + 1/math.Expm1(-g.logRatio))
	}
	return g.mass * g.moments(k).plus(float64(g.first-origin), k)[k]
}

// squares is the sum of mass·(level − origin − mean)².
// It measures from the heavy end, so that the variance does not cancel.
func (g geometric) squares(origin int, mean float64) float64 {
	if g.mass == 0 {
		return 0
	}
	m := geometric{g.first, g.last, 1, -math.Abs(g.logRatio)}.moments(2)
	offset := float64(g.first-origin) - mean + m[1]
	if g.logRatio > 0 {
		offset = float64(g.last-origin) - mean - m[1]
	}
	return g.mass * (m[2] - m[1]*m[1] + offset*offset)
}

package chain

import "math"

// A line is the prospects of a customer who is admitted now, if the servers and their rates stay as they are.
// A wait ends at service or at giving up, and a sojourn at the end of service or at giving up.
type line interface {
	meanWait() float64
	meanSojourn() float64
	waitOver(w float64) float64
	sojournOver(w float64) float64
	// servedWithin is the chance that the customer's service starts within w.
	servedWithin(w float64) float64
	// outcomes returns the chances of being served and of giving up, and the mean of the wait times whether served.
	outcomes() (served, abandoned, waitIfServed float64)
}

func (l *Law) line() line { return l.family.line(l) }

// MeanWait is the mean wait of a customer who is admitted now.
func (l *Law) MeanWait(float64) float64 { return l.line().meanWait() }

// MeanSojourn is that customer's mean time in the system.
func (l *Law) MeanSojourn(float64) float64 { return l.line().meanSojourn() }

// WaitOver is the chance that the wait is longer than w.
func (l *Law) WaitOver(w float64) float64 { return probability(l.line().waitOver(w)) }

// SojournOver is the chance that the time in the system is longer than w.
func (l *Law) SojournOver(w float64) float64 { return probability(l.line().sojournOver(w)) }

// WaitQuantile is the least w with P(wait ≤ w) ≥ p.
func (l *Law) WaitQuantile(p float64) float64 {
	if p == 1 && min(l.ceiling, l.arrivals().high) >= l.Working() && l.Working() != unlimited {
		return math.Inf(1) // however unlikely a wait is
	}
	line := l.line()
	return quantile(line.waitOver, p, line.meanWait())
}

// SojournQuantile is the least w with P(time in the system ≤ w) ≥ p.
func (l *Law) SojournQuantile(p float64) float64 {
	if _, fixed := l.family.(fixedService); fixed && p > 0 { // whose tail jumps at one service time
		return l.WaitQuantile(p) + 1/l.Mu
	}
	line := l.line()
	return quantile(line.sojournOver, p, line.meanSojourn())
}

func probability(p float64) float64 { return min(max(p, 0), 1) }

// quantile inverts the tail of a time with a given mean, which is continuous but for a mass at 0.
// A tail's logarithm is nearly straight, so it takes secants of that, by the Illinois rule.
func quantile(tail func(float64) float64, p, mean float64) float64 {
	atZero := tail(0)
	switch {
	case p == 0 || atZero <= 1-p:
		return 0
	case p == 1 || math.IsInf(mean, 1):
		return math.Inf(1)
	}
	miss := func(w float64) float64 { return math.Log(max(tail(w), smallest) / (1 - p)) }
	low, above := 0.0, math.Log(atZero/(1-p))
	high := max(mean/atZero, smallest)
	below := miss(high)
	for ; below > 0 && high < math.MaxFloat64/2; below = miss(high) {
		low, above, high = high, below, 2*high
	}
	const tolerance, secantsFirst = 1e-14, 30
	for try, lastSide := 0, 0; high-low > tolerance*high && below < -1e-15*min(p, 0.5) && try < 200; try++ {
		w := (low*-below + high*above) / (above - below)
		if !(w > low && w < high) || try > secantsFirst && try%2 == 0 {
			w = (low + high) / 2
		}
		w = min(max(w, low+tolerance/2*high), high-tolerance/2*high)
		if m := miss(w); m > 0 {
			if low, above = w, m; lastSide > 0 {
				below /= 2
			}
			lastSide = 1
		} else {
			if high, below = w, m; lastSide < 0 {
				above /= 2
			}
			lastSide = -1
		}
	}
	return high
}

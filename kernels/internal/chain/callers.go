package chain

import "math"

// These measures are over all who arrive while the law holds, so it should be averaged by arrivals. The
// servers stay for as long as anybody waits. Each is NaN if no arrivals are expected.

// HasArrivals reports whether any are expected.
func (l *Law) HasArrivals() bool {
	return l.Lambda > 0 && l.span > 0 && l.expectedArrivals() > smallest
}

// ServiceLevel is the share whose service starts within w.
func (l *Law) ServiceLevel(w float64) float64 {
	if !l.HasArrivals() {
		return math.NaN()
	}
	return probability(l.arrivals().admitted * l.line().servedWithin(w))
}

// SpeedOfAnswer is the mean wait of those whose service starts. It is +Inf if some wait for ever, and else NaN if none is served.
func (l *Law) SpeedOfAnswer(float64) float64 {
	if !l.HasArrivals() || l.Top() == 0 {
		return math.NaN()
	}
	served, _, wait := l.line().outcomes()
	return max(wait, 0) / served
}

// Abandoned is the share who give up.
func (l *Law) Abandoned(float64) float64 {
	if !l.HasArrivals() {
		return math.NaN()
	}
	_, abandoned, _ := l.line().outcomes()
	return probability(l.arrivals().admitted * abandoned)
}

// Lost is the share who are not admitted.
func (l *Law) Lost(float64) float64 {
	if !l.HasArrivals() {
		return math.NaN()
	}
	return l.arrivals().lost
}

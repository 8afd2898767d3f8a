package chain

import "math"

// A singleLine is the line at one server whose service is not exponential: the rest
// of the current service, and then whole ones. Nobody is lost or gives up.
type singleLine struct {
	*Law
	// over is the chance that the wait is longer than a finite w > 0, or with own, the time in the system.
	over func(w float64, own bool) float64
}

func (l singleLine) meanWait() float64    { return l.totals.residual + l.MeanQ(0)/l.Mu }
func (l singleLine) meanSojourn() float64 { return l.meanWait() + 1/l.Mu }

func (l singleLine) waitOver(w float64) float64 {
	switch {
	case w == 0 || l.escaped > 0:
		return l.within(1, unlimited)
	case math.IsInf(w*l.Mu, 1):
		return 0
	}
	return l.over(w, false)
}

func (l singleLine) sojournOver(w float64) float64 {
	switch {
	case w == 0 || l.escaped > 0:
		return 1
	case math.IsInf(w*l.Mu, 1):
		return 0
	}
	return l.over(w, true)
}

func (l singleLine) servedWithin(w float64) float64 { return 1 - l.waitOver(w) }

func (l singleLine) outcomes() (served, abandoned, waitIfServed float64) { return 1, 0, l.meanWait() }

// line takes the law as the states that it has kept, and a share of the steady state.
func (s *phased) line(l *Law) line {
	var steady func(w float64, own bool) float64
	return singleLine{l, func(w float64, own bool) (over float64) {
		share := l.totals.settled
		if l.steady {
			share = 1
		} else if ahead := s.ahead(l.states, own); len(ahead.mass) > 0 && s.InSeries {
			over = s.seriesOutlasts(ahead, w)
		} else if len(ahead.mass) > 0 {
			over = s.mixtureOutlasts(ahead, w)
		}
		if share == 0 {
			return over
		}
		if steady == nil {
			steady = s.steadyDelays(&l.Queue)
		}
		return over + share*steady(w, own)
	}}
}

// ahead returns whole levels, from 1 up, of the states of those whose services a delay lasts for. With own, the customer is one of them.
func (s *phased) ahead(states vector, own bool) (ahead vector) {
	k := s.phases()
	if first, mass := states.over(k, unlimited); len(mass) > 0 {
		ahead.reset(first/k*k, states.last()/k*k+k-1)
		copy(ahead.mass[first-ahead.first:], mass)
	}
	if own {
		ahead.first += k
		if _, idle := states.over(0, k-1); len(idle) > 0 {
			ahead.add(s.start(1), sum(idle))
		}
	}
	return ahead
}

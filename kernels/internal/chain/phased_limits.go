package chain

import (
	"math"
	"slices"

	"mm1filter/kernels/internal/model"
)

// What becomes of M/G/1 in the long run.

// setSteady finds each level's phases from those of the level below. As many
// customers come down to a level as go up from it, which keeps every term positive.
// Once the phases keep their proportions, the rest of the law is geometric.
func (s *phased) setSteady(l *Law) error {
	if overloaded(&l.Queue) {
		l.escaped, l.totals.departures = 1, l.Mu
		return nil
	}
	const mostLevels, sameShape = 2000, 1e-14
	rho := l.Lambda / l.Mu
	l.totals = phaseTotals{departures: l.Lambda, residual: rho * (1 + l.SCV) / (2 * l.Mu)}
	fresh, below, here := make([]float64, s.phases()), slices.Clone(s.Entry), make([]float64, s.phases())
	undisturbed := s.visit(fresh, s.Entry, l.Lambda)

	p, ratio := l.Slack()/l.Mu, 0.0
	scale(below, p)
	l.head.mass = append(l.head.mass, p)
	for moving := true; moving && p > smallest && len(l.head.mass) < mostLevels; below, here = here, below {
		s.visit(here, below, l.Lambda)
		next := l.Lambda * sum(here) / undisturbed
		p, ratio, moving = next, next/p, len(l.head.mass) < 3
		for phase := range here {
			here[phase] = l.Lambda * (here[phase] + p*fresh[phase])
			moving = moving || math.Abs(here[phase]-ratio*below[phase]) > sameShape*here[phase]
		}
		l.head.mass = append(l.head.mass, p)
	}
	if p <= smallest {
		return nil
	}
	// The tail's mass follows from the ratio or from what is left of ρ: take whichever cancels less.
	rest := rho - sum(l.head.mass[1:])
	if rest < rho*(1-ratio) {
		rest = p * ratio / (1 - ratio)
	}
	l.tail = geometric{len(l.head.mass), unlimited, rest, -math.Log1p(p / rest)}
	return nil
}

func (s *phased) everEmpties(q *model.Queue, level int) float64 {
	if q.Slack() >= 0 {
		return 1
	}
	return math.Exp(float64(level) * s.logBusyPeriodEnds(q.Lambda))
}

func (s *phased) settleCost(*process, int) (states int, noSooner float64) { return s.phases(), 0 }

// settleTime couples the queue with a stationary one that has the same arrivals. They
// agree once both have emptied, and Chernoff's bound on the work says when that is.
func (s *phased) settleTime(p *process, _, high int) float64 {
	lambda, customers, depth := p.Lambda, float64(max(high, int(p.stop))), p.settleDepth()
	best := math.Inf(1)
	theta := slices.Min(s.Rate)
	for range 80 {
		theta *= 0.7
		survival := s.survival(-theta)
		if slack := 1 - lambda*survival; slack > 0 {
			best = min(best, (customers*math.Log1p(theta*survival)-math.Log(slack)+depth)/(theta*slack))
		}
	}
	return best
}

// visit fills time with the mean time in each phase, given what flows into each from outside,
// when the service is also cut off at the rate cut. It returns what flows out by ending.
func (s *phased) visit(time, inflow []float64, cut float64) (ended float64) {
	passed := 0.0
	for phase := s.phases() - 1; phase >= 0; phase-- {
		time[phase] = (inflow[phase] + passed) / (s.Rate[phase] + cut)
		if out := s.Rate[phase] * time[phase]; s.Ends(phase) {
			ended += out
		} else {
			passed = out
		}
	}
	return ended
}

// survival is the Laplace transform of P(service > u) at x, which must be above minus the least rate.
func (s *phased) survival(x float64) float64 {
	time := make([]float64, s.phases())
	s.visit(time, s.Entry, x)
	return sum(time)
}

// logBusyPeriodEnds is ln P(a busy period ends) in overload. That chance is 1 − x/λ, at the root of λ·survival(x) = 1.
func (s *phased) logBusyPeriodEnds(lambda float64) float64 {
	low, high := 0.0, lambda
	for x := high / 2; low < x && x < high; x = low + (high-low)/2 {
		if lambda*s.survival(x) > 1 {
			low = x
		} else {
			high = x
		}
	}
	if low < lambda/2 {
		return math.Log1p(-low / lambda)
	}
	return math.Log(max(s.visit(make([]float64, s.phases()), s.Entry, low), smallest))
}

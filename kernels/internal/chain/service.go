package chain

import (
	"math"
	"slices"
)

// MinSCV bounds the number of phases, which is 1/SCV.
const MinSCV = 0.001

// A service is the two-moment phase-type fit of a service time. Below an SCV of 1
// it mixes Erlang k−1 and k at one rate; above, two exponentials of balanced means.
//
// The chain's state is level·k + phase, and k−1 for the empty system.
type service struct {
	entry, rate []float64 // of each phase
	erlang      bool      // each phase leads to the one below it; otherwise all end the service
}

func newService(m Model) *service {
	if m.SCV > 1 {
		root := math.Sqrt((m.SCV - 1) / (m.SCV + 1))
		slow, fast := 1/((m.SCV+1)*(1+root)), (1+root)/2
		return &service{entry: []float64{slow, fast}, rate: []float64{2 * slow * m.Mu, 2 * fast * m.Mu}}
	}
	k := max(math.Ceil(1/m.SCV), 2)
	short := (k*m.SCV - math.Sqrt(max(k*math.FMA(1-k, m.SCV, 1), 0))) / (1 + m.SCV)
	short = min(max(short, 0), 1)
	return &service{
		entry:  append(make([]float64, int(k)-2), short, 1-short),
		rate:   slices.Repeat([]float64{(k - short) * m.Mu}, int(k)),
		erlang: true,
	}
}

func (s *service) phases() int { return len(s.rate) }

// ends reports whether leaving a phase ends the service.
func (s *service) ends(phase int) bool { return !s.erlang || phase == 0 }

// start is n customers, the first of whom is just entering service.
func (s *service) start(n int) vector {
	if n == 0 {
		return point(s.phases() - 1)
	}
	return vector{n * s.phases(), s.entry}
}

// visit fills time with the mean time in each phase, given what flows into each from outside,
// when the service is also cut off at the rate cut. It returns what flows out by ending.
func (s *service) visit(time, inflow []float64, cut float64) (ended float64) {
	passed := 0.0
	for phase := s.phases() - 1; phase >= 0; phase-- {
		time[phase] = (inflow[phase] + passed) / (s.rate[phase] + cut)
		if out := s.rate[phase] * time[phase]; s.ends(phase) {
			ended += out
		} else {
			passed = out
		}
	}
	return ended
}

// survival is the Laplace transform of P(service > u) at x, which must be above minus the least rate.
func (s *service) survival(x float64) float64 {
	time := make([]float64, s.phases())
	s.visit(time, s.entry, x)
	return sum(time)
}

// logBusyPeriodEnds is ln P(a busy period ends) in overload. That chance is 1 − x/λ, at the root of λ·survival(x) = 1.
func (s *service) logBusyPeriodEnds(lambda float64) float64 {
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
	return math.Log(max(s.visit(make([]float64, s.phases()), s.entry, low), smallest))
}

// phaseTotals is what a Law keeps of the phases.
type phaseTotals struct {
	departures float64 // their rate
	emptying   float64 // the rate of those that leave nobody
	residual   float64 // the mean rest of the current service, 0 when idle
}

// setPhased fills an empty law from a distribution over levels and phases.
func (l *Law) setPhased(s *service, v vector) {
	k := s.phases()
	l.head.reset(v.first/k, v.last()/k)
	for i, p := range v.mass {
		n, phase := (v.first+i)/k, (v.first+i)%k
		l.head.mass[n-l.head.first] += p
		if n == 0 {
			continue
		}
		stages := 1.0
		if s.erlang {
			stages += float64(phase)
		}
		l.phases.residual += p * stages / s.rate[phase]
		if s.ends(phase) {
			l.phases.departures += p * s.rate[phase]
			if n == 1 {
				l.phases.emptying += p * s.rate[phase]
			}
		}
	}
}

// setPhasedSteady finds each level's phases from those of the level below. As many
// customers come down to a level as go up from it, which keeps every term positive.
// Once the phases keep their proportions, the rest of the law is geometric.
func (l *Law) setPhasedSteady() {
	const mostLevels, settled = 2000, 1e-14
	s, rho := newService(l.Model), l.Lambda/l.Mu
	l.phases = phaseTotals{departures: l.Lambda, residual: rho * (1 + l.SCV) / (2 * l.Mu)}
	fresh, below, here := make([]float64, s.phases()), slices.Clone(s.entry), make([]float64, s.phases())
	undisturbed := s.visit(fresh, s.entry, l.Lambda)

	p, ratio := l.slack()/l.Mu, 0.0
	scale(below, p)
	l.head.mass = append(l.head.mass, p)
	for moving := true; moving && p > smallest && len(l.head.mass) < mostLevels; below, here = here, below {
		s.visit(here, below, l.Lambda)
		next := l.Lambda * sum(here) / undisturbed
		p, ratio, moving = next, next/p, len(l.head.mass) < 3
		for phase := range here {
			here[phase] = l.Lambda * (here[phase] + p*fresh[phase])
			moving = moving || math.Abs(here[phase]-ratio*below[phase]) > settled*here[phase]
		}
		l.head.mass = append(l.head.mass, p)
	}
	if p <= smallest {
		return
	}
	// The tail's mass follows from the ratio or from what is left of ρ: take whichever cancels less.
	rest := rho - sum(l.head.mass[1:])
	if rest < rho*(1-ratio) {
		rest = p * ratio / (1 - ratio)
	}
	l.tail = geometric{len(l.head.mass), Unlimited, rest, -math.Log1p(p / rest)}
}

package chain

import (
	"slices"

	"mm1filter/kernels/internal/model"
)

// phased is the family of M/G/1, whose service passes through k phases.
// The state is level·k + phase, and k−1 for the empty system.
type phased struct{ model.Service }

func (s *phased) phases() int { return len(s.Rate) }

func (s *phased) offsets() []int {
	if s.InSeries {
		return []int{0, s.phases(), s.phases() - 1, -1, -2}
	}
	return []int{0, 2, 1, -1, -2, -3, -3}
}

func (s *phased) fill(p *process, bands []band, from, to, first int, lambda float64) {
	k, fastest := s.phases(), p.fastestDeath
	for cell := from; cell < to; cell++ {
		state := first + cell - from
		n, phase := state/k, state%k
		move := func(target int, rate float64) {
			b := slices.IndexFunc(bands, func(b band) bool { return b.offset == target-state })
			bands[b].chance[cell] += rate / (lambda + fastest)
		}
		enter := func(n int, rate float64) { // only the last two phases begin a service
			move(n*k+k-2, rate*s.Entry[k-2])
			move(n*k+k-1, rate*s.Entry[k-1])
		}
		switch {
		case p.stop.holds(n) || state < k-1:
			move(state, lambda+fastest)
			continue
		case n == 0:
			move(state, fastest)
			enter(1, lambda)
			continue
		case !s.Ends(phase):
			move(state-1, s.Rate[phase])
		case n == 1:
			move(k-1, s.Rate[phase])
		default:
			enter(n-1, s.Rate[phase])
		}
		move(state, fastest-s.Rate[phase])
		move(state+k, lambda)
	}
}

func (s *phased) bound(p *process, _ int) {
	p.mostLevel, p.most, p.fastestDeath = unlimited, model.Rates{Admitted: 1}, slices.Max(s.Rate)
}

func (*phased) mostRise(p *process, arrivals, _ float64) float64 { return p.depth.most(arrivals) }

func (*phased) width(p *process, low, high int, t float64) float64 {
	return p.meanWidth(p.Lambda, low, high, t)
}

func (*phased) throughput(l *Law) float64 { return l.totals.departures }
func (*phased) emptying(l *Law) float64   { return l.totals.emptying }

// start is n customers, the first of whom is just entering service.
func (s *phased) start(n int) vector {
	if n == 0 {
		return point(s.phases() - 1)
	}
	return vector{n * s.phases(), s.Entry}
}

// phaseTotals is what a Law keeps of the phases.
type phaseTotals struct {
	departures float64 // their rate
	emptying   float64 // the rate of those that leave nobody
	residual   float64 // the mean rest of the current service, 0 when idle
	settled    float64 // the share of the law that is the steady state, and so is not in its states
}

func (s *phased) setLaw(l *Law, v vector) {
	k := s.phases()
	l.states.set(v)
	l.head.reset(v.first/k, v.last()/k)
	for i, p := range v.mass {
		n, phase := (v.first+i)/k, (v.first+i)%k
		l.head.mass[n-l.head.first] += p
		if n == 0 {
			continue
		}
		stages := 1.0
		if s.InSeries {
			stages += float64(phase)
		}
		l.totals.residual += p * stages / s.Rate[phase]
		if s.Ends(phase) {
			l.totals.departures += p * s.Rate[phase]
			if n == 1 {
				l.totals.emptying += p * s.Rate[phase]
			}
		}
	}
}

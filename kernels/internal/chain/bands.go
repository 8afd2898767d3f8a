package chain

import "slices"

// A band holds, for each state in the engine's range, the chance that a step moves it by offset.
type band struct {
	offset int
	chance []float64
}

// offsets lists the moves of the chain: staying first, and an even number of others.
func (p *process) offsets() []int {
	switch {
	case p.service == nil:
		return birthDeathOffsets
	case p.service.erlang:
		return []int{0, p.phases(), p.phases() - 1, -1, -2}
	}
	return []int{0, 2, 1, -1, -2, -3, -3}
}

var birthDeathOffsets = []int{0, 1, -1}

// admits reports whether an arrival raises the level.
func (p *process) admits(level int) bool { return level < p.Capacity && !p.stop.holds(level) }

// fill sets the chances of the states first, first+1 and so on in the cells from ≤ cell < to of zeroed bands.
// A step is an event of the uniformized chain, whose rate is lambda plus the fastest service.
func (p *process) fill(bands []band, from, to, first int, lambda float64) {
	if p.service != nil {
		p.fillPhased(bands, from, to, first, lambda)
		return
	}
	rate := lambda + p.serviceRate()
	arrival, service := lambda/rate, p.Mu/rate
	stay, up, down := bands[0].chance, bands[1].chance, bands[2].chance
	for cell := from; cell < to; cell++ {
		n := first + cell - from
		busy := min(n, p.Servers)
		if p.stop.holds(n) {
			busy = 0
		}
		down[cell], stay[cell] = float64(busy)*service, float64(p.Servers-busy)*service
		if p.admits(n) {
			up[cell] = arrival
		} else {
			stay[cell] += arrival
		}
	}
}

func (p *process) fillPhased(bands []band, from, to, first int, lambda float64) {
	s, k, fastest := p.service, p.phases(), p.fastestService()
	for cell := from; cell < to; cell++ {
		state := first + cell - from
		n, phase := state/k, state%k
		move := func(target int, rate float64) {
			b := slices.IndexFunc(bands, func(b band) bool { return b.offset == target-state })
			bands[b].chance[cell] += rate / (lambda + fastest)
		}
		enter := func(n int, rate float64) { // only the last two phases begin a service
			move(n*k+k-2, rate*s.entry[k-2])
			move(n*k+k-1, rate*s.entry[k-1])
		}
		switch {
		case p.stop.holds(n) || state < k-1:
			move(state, lambda+fastest)
			continue
		case n == 0:
			move(state, fastest)
			enter(1, lambda)
			continue
		case !s.ends(phase):
			move(state-1, s.rate[phase])
		case n == 1:
			move(k-1, s.rate[phase])
		default:
			enter(n-1, s.rate[phase])
		}
		move(state, fastest-s.rate[phase])
		move(state+k, lambda)
	}
}

package chain

import "math"

// narrowest is the window whose step costs no more than a step's overhead.
const narrowest = 32

// work estimates the state updates that it takes to reach time t from between two levels.
// It depends on the row alone, so that whether a row is refused does too.
func (p *process) work(low, high int, t float64) float64 {
	if t == 0 || p.eventRate() == 0 {
		return 0
	}
	// A ramp is as wide as the widest of its rates makes it, and the nearest to critical is a candidate.
	last := p.arrivalRate(t)
	width := p.meanWidth(p.Lambda, low, high, t)
	if p.Ramp > 0 {
		width = max(width, p.meanWidth(last, low, high, t), p.meanWidth(min(max(p.serviceRate(), p.Lambda), last), low, high, t))
	}
	return (last + p.fastestService()) * t * max(width*float64(p.phases()), narrowest)
}

// meanWidth is the number of levels in the window, averaged over time. The window
// spreads while it travels to an end of the chain, and there shrinks to the steady law's width.
func (p *process) meanWidth(lambda float64, low, high int, t float64) float64 {
	m := p.Model
	m.Lambda = lambda
	drift, burst, top := -m.slack(), max(m.SCV, 1), float64(max(p.top(), high))
	spread := func(s float64) float64 {
		reach := p.depth.reach((lambda + m.serviceRate()*burst) * s)
		return min(float64(high-low)+2*reach, float64(high+m.Servers)+max(drift, 0)*s+reach, top+1)
	}
	distance := float64(high)
	if drift >= 0 {
		distance = top - float64(low)
	}
	travel := t
	if distance < t*math.Abs(drift) {
		travel = distance / math.Abs(drift)
	}
	busy := float64(m.Servers)
	if lambda < m.serviceRate() {
		busy = lambda / m.Mu
	}
	steady := 2*p.depth.reach(busy) + float64(p.depth)*(1+burst)/2/math.Abs(m.logLoad())
	travelling, resting := spread(travel/2), min(steady, spread(t))

	// Mass that is stopped behind the start stays in the window.
	if p.stop == AtEmpty && drift > 0 && float64(low) < steady || p.stop > 0 && drift < 0 && top-float64(high) < steady {
		travelling, resting = min(travelling+math.Abs(drift)*travel/2, top+1), top+1
	}
	if travel == t {
		return travelling
	}
	return travelling*(travel/t) + resting*(1-travel/t)
}

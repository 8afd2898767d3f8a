package chain

import (
	"slices"

	"mm1filter/kernels/internal/lanes"
)

// trimEvery is how many steps pass between looks at the window's ends.
const trimEvery = 8

// An engine carries a distribution through one piece of time by uniformization.
// It steps only the window of states that hold mass, which grows and shrinks unasked.
//
// Its arrays are all over one range of states, in the cells from ≤ cell < to, with
// zeros on both sides for the bands and the vector kernels to run into.
type engine struct {
	weights
	origin, from, to int // cell 0 stands for the state origin
	low, high        int // the window, low ≤ cell < high

	bands              []band
	arrive, blocked    []float64 // the bands of an arrival alone, for a ramp
	before, now, next  []float64
	endSum, averageSum []float64
}

// advance returns the distribution after the time from s to s+length, which must
// hold at most maxEvents, and its average over that time if asked. They last until the next call.
func (e *engine) advance(p *process, start vector, s, length float64, withAverage bool) (end, average vector) {
	lambda, rise := p.arrivalRate(s), 0.0
	if p.Ramp > 0 {
		rise = p.Lambda * length * (length / p.Ramp)
	}
	e.weights.set(lambda*length+p.fastestService()*length, rise, p.depth, withAverage)
	if len(e.keep) == 0 {
		return start, start
	}
	e.lay(p, start, lambda, length, rise)

	tier, floor := lanes.Active, p.depth.floor()
	down, up := slices.Min(p.offsets()), slices.Max(p.offsets())
	for k, weight := range e.end {
		e.low, e.high = max(e.low+down, e.from), min(e.high+up, e.to)
		if withAverage {
			tier.Accumulate(e.low, e.high, e.averageSum, e.average[k], e.now)
		}
		e.step(tier, weight)
		if rise > 0 && k < len(e.keep) {
			low := e.low
			tier.Blend(0, e.high-low, e.next[low:], e.keep[k], 1-e.keep[k], e.arrive[low-1:], e.before[low-1:], e.blocked[low:], e.before[low:])
		}
		e.before, e.now, e.next = e.now, e.next, e.before
		if k%trimEvery == 0 {
			e.trim(floor)
		}
	}
	if withAverage {
		average = vector{e.origin + e.from, e.averageSum[e.from:e.to]}.tidy(floor)
	}
	return vector{e.origin + e.from, e.endSum[e.from:e.to]}.tidy(floor), average
}

// lay sets the arrays up over all the states that the piece can reach.
func (e *engine) lay(p *process, start vector, lambda, length, rise float64) {
	k, offsets := p.phases(), p.offsets()
	steps := float64(len(e.end))
	falls := level(min(p.depth.most(p.fastestService()*length), steps)) * -slices.Min(offsets)
	top := min(start.last()/k+level(min(p.depth.most(lambda*length+rise), steps)), max(p.top(), start.last()/k))
	first, margin := max(start.first-falls, 0), k+2+lanes.MaxGroup
	e.origin, e.from = first-margin, margin
	e.to = (top+1)*k - e.origin
	cells := e.to + margin

	for _, array := range []*[]float64{&e.before, &e.now, &e.next, &e.endSum, &e.averageSum} {
		*array = zeros(*array, cells)
	}
	e.low, e.high = start.first-e.origin, start.last()+1-e.origin
	copy(e.now[e.low:], start.mass)

	e.bands = slices.Grow(e.bands[:0], len(offsets))[:len(offsets)]
	for i, offset := range offsets {
		e.bands[i] = band{offset, zeros(e.bands[i].chance, cells)}
	}
	p.fill(e.bands, e.from, e.to, first, lambda)
	if rise == 0 {
		return
	}
	e.arrive, e.blocked = zeros(e.arrive, cells), zeros(e.blocked, cells)
	for cell := e.from; cell < e.to; cell++ {
		if p.admits(e.origin + cell) {
			e.arrive[cell] = 1
		} else {
			e.blocked[cell] = 1
		}
	}
}

// step adds now to endSum, and makes next from it.
func (e *engine) step(tier *lanes.Tier, weight float64) {
	n, next := e.high-e.low, e.next[e.low:]
	for i := 1; i < len(e.bands); i += 2 {
		a, b := &e.bands[i], &e.bands[i+1]
		fromA, fromB := e.low-a.offset, e.low-b.offset
		if i == 1 {
			tier.Step(0, n, next, e.endSum[e.low:], weight, e.bands[0].chance[e.low:], e.now[e.low:],
				a.chance[fromA:], e.now[fromA:], b.chance[fromB:], e.now[fromB:])
		} else {
			tier.Blend(0, n, next, 1, 1, a.chance[fromA:], e.now[fromA:], b.chance[fromB:], e.now[fromB:])
		}
	}
}

// trim drops the window's ends where the last two distributions are both below floor.
func (e *engine) trim(floor float64) {
	drop := func(cell int) bool {
		if e.high-e.low == 1 || e.now[cell]+e.before[cell] >= floor {
			return false
		}
		e.before[cell], e.now[cell], e.next[cell] = 0, 0, 0
		return true
	}
	for drop(e.low) {
		e.low++
	}
	for drop(e.high - 1) {
		e.high--
	}
}

package chain

import (
	"math"
	"slices"
)

// What follows takes a law past the time by which its chain has settled.

// leak moves a stopped chain that has settled on by a time. What is not yet
// stopped keeps its shape, and drains into the stop at a constant rate.
func (l *Law) leak(stop Stop, lambda, time float64) {
	sink, flow := 0, l.EmptyingRate(0)
	low, high := 1, unlimited
	if stop > 0 {
		lambda *= l.At(int(stop) - 1).Admitted
		sink, flow = int(stop), lambda*l.within(int(stop)-1, int(stop)-1)
		low, high = 0, int(stop)-1
	}
	_, live := l.head.over(low, high)
	if flow == 0 {
		return
	}
	left := sum(live)
	decay := flow / left * time
	scale(live, math.Exp(-decay))
	l.totals.emptying *= math.Exp(-decay)
	var moved vector
	moved.mix(l.head, 1, point(sink), -left*math.Expm1(-decay))
	l.head = moved
}

// storeTail writes the tail's levels into the head, as far as they are above a depth.
func (l *Law) storeTail(depth Depth) {
	if l.tail.mass == 0 {
		return
	}
	last := l.tail.last
	if l.tail.logRatio < 0 {
		last = min(last, l.tail.first+roundUp(float64(depth)/-l.tail.logRatio))
	}
	for n := l.tail.first; n <= last; n++ {
		l.head.mass = append(l.head.mass, l.tail.over(n, n).mass)
	}
	l.tail = geometric{}
}

// mixIn makes l a weighted sum of itself and a steady state.
func (l *Law) mixIn(steady *Law, own, other float64, depth Depth, scratch *vector) {
	steady.storeTail(depth)
	scratch.mix(l.head, own, steady.head, other)
	l.head.set(*scratch)
	l.totals.departures = own*l.totals.departures + other*steady.totals.departures
	l.totals.residual = own*l.totals.residual + other*steady.totals.residual
	l.totals.settled = other
	scale(l.states.mass, own)
}

// addTransient turns a birth-death chain's steady state π into the average over a time t
// by which it has settled from the track's start. That is π + y/t, where y = ∫(p − π) sums to 0 and has
// the net flow λ·y(n) − μ(n+1)·y(n+1) = π(L > n) − start(L > n) across each cut.
// Solving outward from the mode of π damps the rounding errors.
func (l *Law) addTransient(k *track, t float64) {
	l.storeTail(k.depth)
	l.steady = false
	mode := l.head.first + slices.Index(l.head.mass, slices.Max(l.head.mass))
	_, top := k.settleLevels(k.start.last())
	var y, mixed vector
	mixed.mix(l.head, 1, k.start, -1)
	y.mix(mixed, 1, vector{0, make([]float64, top+1)}, 0) // on its way, the chain visits levels that neither holds
	m, peak := y.mass, mode-y.first

	// Each cell first holds the flow across its cut towards the mode, summed from the far end.
	for i := 1; i < peak; i++ {
		m[i] += m[i-1]
	}
	for i := len(m) - 2; i > peak; i-- {
		m[i] += m[i+1]
	}
	m[peak] = 0
	for i := peak - 1; i >= 0; i-- {
		birth, death := across(&l.Queue, y.first+i)
		m[i] = (death*m[i+1] - m[i]) / birth
	}
	for i := peak + 1; i < len(m); i++ {
		birth, death := across(&l.Queue, y.first+i-1)
		m[i] = (birth*m[i-1] - m[i]) / death
	}
	mixed.mix(l.head, 1-sum(m)/t, y, 1/t)
	l.head = mixed.tidy(k.depth.floor())
}

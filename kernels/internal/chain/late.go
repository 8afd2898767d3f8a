package chain

import "math"

// set fills an empty law from a distribution over a chain's states.
func (l *Law) set(s *service, v vector) {
	if s == nil {
		l.head.set(v)
	} else {
		l.setPhased(s, v)
	}
}

// leak moves a stopped chain that has settled on by a time. What is not yet
// stopped keeps its shape, and drains into the stop at a constant rate.
func (l *Law) leak(stop Stop, lambda, time float64) {
	sink, flow := 0, l.EmptyingRate(0)
	low, high := 1, Unlimited
	if stop > 0 {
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
	l.phases.emptying *= math.Exp(-decay)
	var moved vector
	moved.mix(l.head, 1, point(sink), -left*math.Expm1(-decay))
	l.head = moved
}

// spell writes the tail's levels into the head, as far as they are above a depth.
func (l *Law) spell(depth Depth) {
	if l.tail.mass == 0 {
		return
	}
	last := l.tail.last
	if l.tail.logRatio < 0 {
		last = min(last, l.tail.first+level(float64(depth)/-l.tail.logRatio))
	}
	for n := l.tail.first; n <= last; n++ {
		l.head.mass = append(l.head.mass, l.tail.over(n, n).mass)
	}
	l.tail = geometric{}
}

// mixIn makes l a weighted sum of itself and a steady state.
func (l *Law) mixIn(steady *Law, own, other float64, depth Depth, scratch *vector) {
	steady.spell(depth)
	scratch.mix(l.head, own, steady.head, other)
	l.head.set(*scratch)
	l.phases.departures = own*l.phases.departures + other*steady.phases.departures
	l.phases.residual = own*l.phases.residual + other*steady.phases.residual
}

package chain

import "slices"

// A Start is a whole distribution to start from: the one that an earlier interval ended with.
// It never changes once made.
type Start struct {
	vector
	ceiling int
	spread  float64 // as in a Law
}

// Start returns the law as the start of a next interval. Its service must be exponential, and its time finite.
// It takes over the memory of spent, which is nil or a Start that will never be used again.
func (l *Law) Start(depth Depth, spent *Start) *Start {
	var v vector
	if spent != nil {
		v = spent.vector
	}
	v.set(l.head)
	if l.tail.mass > 0 {
		whole := *l
		whole.head = v
		whole.storeTail(depth)
		v = whole.head
	}
	if l.Precision == Exact { // a rational step has tidied the others
		v = v.tidy(depth.floor())
	}
	if 2*len(v.mass) < cap(v.mass) {
		v.mass = slices.Clone(v.mass)
	}
	return &Start{v, l.ceiling, l.spread}
}

// Mean is E L.
func (s *Start) Mean() float64 { return float64(s.first) + firstMoment(s.mass, 0) }

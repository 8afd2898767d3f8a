package chain

import "slices"

// A Start is a whole distribution to start from: the one that an earlier interval ended with.
// It never changes once made.
type Start struct {
	vector
	ceiling int
}

// Start returns the law as the start of a next interval. Its service must be exponential, and its time finite.
func (l *Law) Start(depth Depth) *Start {
	whole := *l
	whole.head.mass = slices.Clone(l.head.mass)
	whole.storeTail(depth)
	v := whole.head.tidy(depth.floor())
	return &Start{vector{v.first, slices.Clone(v.mass)}, l.ceiling}
}

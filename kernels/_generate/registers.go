package main

import (
	"math"
	"slices"
)

// registers places one phase's values. avo's allocator cannot spill, and the
// formulas have more live values than AVX2 has registers. This one evicts the
// value whose next use is furthest off.
type registers[R any] struct {
	*frame
	to     backEnd[R]
	names  []R
	holds  []*node
	uses   map[*node][]int // positions of the reads still to come
	pinned []*node         // operands of the instruction being emitted
}

func newRegisters[R any](to backEnd[R], f *frame, names []R, order []*node) *registers[R] {
	r := &registers[R]{frame: f, to: to, names: names, holds: make([]*node, len(names)), uses: map[*node][]int{}}
	copy(r.holds, f.resident)
	for position, n := range order {
		for _, arg := range n.operands() {
			r.uses[arg] = append(r.uses[arg], position)
		}
	}
	return r
}

// begin starts an instruction: its operands stay where they are until the next one.
func (r *registers[R]) begin(n *node) {
	r.pinned = n.operands()
	for _, arg := range r.pinned {
		r.uses[arg] = r.uses[arg][1:]
	}
}

func (r *registers[R]) holding(n *node) bool { return slices.Contains(r.holds, n) }

// dying reports whether n is in a register that this instruction may overwrite.
func (r *registers[R]) dying(n *node) bool {
	return r.holding(n) && len(r.uses[n]) == 0 && !slices.Contains(r.resident, n)
}

func (r *registers[R]) nextUse(n *node) int {
	if len(r.uses[n]) == 0 {
		return math.MaxInt
	}
	return r.uses[n][0]
}

// claim frees a register for n.
func (r *registers[R]) claim(n *node) R {
	best := -1
	for i, held := range r.holds {
		if i >= len(r.resident) && !slices.Contains(r.pinned, held) && (best < 0 || r.nextUse(held) > r.nextUse(r.holds[best])) {
			best = i
		}
	}
	if evicted := r.holds[best]; len(r.uses[evicted]) > 0 {
		r.save(evicted, r.names[best])
	}
	r.holds[best] = n
	return r.names[best]
}

// result returns the register for an instruction's result, once its operands are placed.
func (r *registers[R]) result(n *node) R {
	r.pinned = slices.DeleteFunc(slices.Clone(r.pinned), r.dying)
	return r.claim(n)
}

// inRegister returns a register that holds n, loading it if need be.
func (r *registers[R]) inRegister(n *node) R {
	if i := slices.Index(r.holds, n); i >= 0 {
		return r.names[i]
	}
	to := r.claim(n)
	r.to.load(n, to)
	return to
}

// save makes sure that a value is at home.
func (r *registers[R]) save(n *node, from R) {
	if _, saved := r.slots[n]; !saved && !n.inMemory() {
		r.to.store(from, n)
	}
}

// overwritable returns a register with the value of n, which will hold result.
func (r *registers[R]) overwritable(n, result *node) R {
	if r.dying(n) {
		i := slices.Index(r.holds, n)
		r.holds[i] = result
		return r.names[i]
	}
	to := r.claim(result)
	if r.holding(n) {
		r.to.move(r.inRegister(n), to)
	} else {
		r.to.load(n, to)
	}
	return to
}

package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// registers places one phase's values. avo's allocator cannot spill, and the
// formulas have more live values than AVX2 has registers. This one evicts the
// value whose next use is furthest off.
type registers struct {
	*function
	holds  []*node
	uses   map[*node][]int // positions of the reads still to come
	pinned []*node         // operands of the instruction being emitted
}

func newRegisters(f *function, order []*node) *registers {
	r := &registers{function: f, holds: make([]*node, len(f.set.registers)), uses: map[*node][]int{}}
	copy(r.holds, f.resident)
	for position, n := range order {
		for _, arg := range n.operands() {
			r.uses[arg] = append(r.uses[arg], position)
		}
	}
	return r
}

// begin starts an instruction: its operands stay where they are until the next one.
func (r *registers) begin(n *node) {
	r.pinned = n.operands()
	for _, arg := range r.pinned {
		r.uses[arg] = r.uses[arg][1:]
	}
}

func (r *registers) holding(n *node) bool { return slices.Contains(r.holds, n) }

// dying reports whether n is in a register that this instruction may overwrite.
func (r *registers) dying(n *node) bool {
	return r.holding(n) && len(r.uses[n]) == 0 && !slices.Contains(r.resident, n)
}

func (r *registers) nextUse(n *node) int {
	if len(r.uses[n]) == 0 {
		return math.MaxInt
	}
	return r.uses[n][0]
}

// claim frees a register for n.
func (r *registers) claim(n *node) reg.Register {
	best := -1
	for i, held := range r.holds {
		if i >= len(r.resident) && !slices.Contains(r.pinned, held) && (best < 0 || r.nextUse(held) > r.nextUse(r.holds[best])) {
			best = i
		}
	}
	if evicted := r.holds[best]; len(r.uses[evicted]) > 0 {
		r.save(evicted, r.set.registers[best])
	}
	r.holds[best] = n
	return r.set.registers[best]
}

// result returns the register for an instruction's result, once its operands are placed.
func (r *registers) result(n *node) reg.Register {
	r.pinned = slices.DeleteFunc(slices.Clone(r.pinned), r.dying)
	return r.claim(n)
}

// inRegister returns a register that holds n, loading it if need be.
func (r *registers) inRegister(n *node) reg.Register {
	if i := slices.Index(r.holds, n); i >= 0 {
		return r.set.registers[i]
	}
	to := r.claim(n)
	r.load(n, to)
	return to
}

// anywhere returns n as an operand that may be in memory.
func (r *registers) anywhere(n *node) operand.Op {
	if r.holding(n) {
		return r.inRegister(n)
	}
	return r.home(n)
}

// overwritable returns a register with the value of n, which will hold result.
func (r *registers) overwritable(n, result *node) reg.Register {
	if r.dying(n) {
		i := slices.Index(r.holds, n)
		r.holds[i] = result
		return r.set.registers[i]
	}
	to := r.claim(result)
	if r.holding(n) {
		r.VMOVAPD(r.inRegister(n), to)
	} else {
		r.load(n, to)
	}
	return to
}

package main

import (
	"slices"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// An instruction has a plain form, and one that broadcasts a constant from memory in AVX-512.
type instruction struct {
	plain, broadcast func(...operand.Op) (*ir.Instruction, error)
}

var binaryInstructions = map[op]instruction{
	opAdd:     {x86.VADDPD, x86.VADDPD_BCST},
	opSub:     {x86.VSUBPD, x86.VSUBPD_BCST},
	opMul:     {x86.VMULPD, x86.VMULPD_BCST},
	opDiv:     {x86.VDIVPD, x86.VDIVPD_BCST},
	opMin:     {x86.VMINPD, x86.VMINPD_BCST},
	opMax:     {x86.VMAXPD, x86.VMAXPD_BCST},
	opAnd:     {x86.VANDPD, x86.VANDPD_BCST},
	opAndNot:  {x86.VANDNPD, x86.VANDNPD_BCST},
	opOr:      {x86.VORPD, x86.VORPD_BCST},
	opXor:     {x86.VXORPD, x86.VXORPD_BCST},
	opAddBits: {x86.VPADDQ, x86.VPADDQ_BCST},
}

// commutative leaves out min and max, whose treatment of NaN and −0 depends on the order.
var commutative = []op{opAdd, opMul, opAnd, opOr, opXor, opAddBits}

// fusedInstructions holds the forms 132, 213 and 231 of each fused operation.
var fusedInstructions = map[op][3]instruction{
	opMulAdd: {{x86.VFMADD132PD, x86.VFMADD132PD_BCST}, {x86.VFMADD213PD, x86.VFMADD213PD_BCST},
		{x86.VFMADD231PD, x86.VFMADD231PD_BCST}},
	opMulSub: {{x86.VFMSUB132PD, x86.VFMSUB132PD_BCST}, {x86.VFMSUB213PD, x86.VFMSUB213PD_BCST},
		{x86.VFMSUB231PD, x86.VFMSUB231PD_BCST}},
	opNegMulAdd: {{x86.VFNMADD132PD, x86.VFNMADD132PD_BCST}, {x86.VFNMADD213PD, x86.VFNMADD213PD_BCST},
		{x86.VFNMADD231PD, x86.VFNMADD231PD_BCST}},
}

const (
	roundUp       = operand.U8(0x0a)
	bitwiseSelect = operand.U8(0xca) // VPTERNLOGQ's truth table of x ? y : z
)

// An x86Phase is a function, with its registers as they are within a phase.
type x86Phase struct {
	*function
	*registers[reg.Register]
}

func (f *function) operate(n *node, r *registers[reg.Register]) { x86Phase{f, r}.emit(n) }

// anywhere returns n as an operand that may be in memory.
func (r x86Phase) anywhere(n *node) operand.Op {
	if r.holding(n) {
		return r.inRegister(n)
	}
	return r.home(n)
}

// emit writes the instructions of one operation. Operands are in Go's order, the destination last.
func (r x86Phase) emit(n *node) {
	x, y, z := n.args[0], n.args[1], n.args[2]
	switch n.op {
	case opStore:
		r.VMOVUPD(r.inRegister(x), r.address(n.at))
	case opStoreFirst:
		r.VMOVSD(reg.Vector.Lookup(r.inRegister(x).(reg.Physical).PhysicalIndex(), reg.S128), r.address(n.at))
	case opBroadcast:
		r.VBROADCASTSD(r.address(n.at), r.result(n))
	case opQuarters:
		r.VSHUFF64X2(operand.U8(n.imm), r.inRegister(y), r.inRegister(x), r.result(n))
	case opSwapPairs:
		r.VPERMPD(operand.U8(0x4e), r.inRegister(x), r.result(n))
	case opSwap:
		r.VPERMILPD(operand.U8(0x55), r.inRegister(x), r.result(n))
	case opSqrt:
		r.VSQRTPD(r.inRegister(x), r.result(n))
	case opShiftLeft:
		r.VPSLLQ(operand.U8(n.imm), r.inRegister(x), r.result(n))
	case opShiftRight:
		r.VPSRLQ(operand.U8(n.imm), r.inRegister(x), r.result(n))
	case opCeil:
		if r.set.evex {
			r.VRNDSCALEPD(roundUp, r.inRegister(x), r.result(n))
		} else {
			r.VROUNDPD(roundUp, r.inRegister(x), r.result(n))
		}
	case opCompare:
		if r.set.evex {
			r.VCMPPD(operand.U8(n.imm), r.inRegister(y), r.inRegister(x), reg.K1)
			r.VPMOVM2Q(reg.K1, r.result(n))
		} else {
			r.VCMPPD(operand.U8(n.imm), r.anywhere(y), r.inRegister(x), r.result(n))
		}
	case opSelect:
		if r.set.evex {
			r.VPTERNLOGQ(bitwiseSelect, r.inRegister(z), r.inRegister(y), r.overwritable(x, n))
		} else {
			r.VBLENDVPD(r.inRegister(x), r.anywhere(y), r.inRegister(z), r.result(n))
		}
	case opMulAdd, opMulSub, opNegMulAdd:
		r.fused(n)
	default:
		if !r.holding(x) && slices.Contains(commutative, n.op) {
			x, y = y, x
		}
		r.issue(binaryInstructions[n.op], y, x, func() reg.Register { return r.result(n) })
	}
}

// fused picks the form that overwrites a dying operand, or else one that must be loaded anyway.
func (r x86Phase) fused(n *node) {
	forms := fusedInstructions[n.op]
	x, y, z := n.args[0], n.args[1], n.args[2]
	cost := func(v *node) int {
		return slices.Index([]bool{r.dying(v), !r.holding(v), true}, true)
	}
	if cost(y) < cost(x) {
		x, y = y, x
	}
	into := func(v *node) func() reg.Register { return func() reg.Register { return r.overwritable(v, n) } }
	switch {
	case cost(z) < cost(x) && r.holding(x):
		r.issue(forms[2], y, x, into(z))
	case cost(z) < cost(x):
		r.issue(forms[2], x, y, into(z))
	case r.holding(z):
		r.issue(forms[0], y, z, into(x))
	default:
		r.issue(forms[1], z, y, into(x))
	}
}

// issue emits an instruction whose first operand may be in memory.
func (r x86Phase) issue(in instruction, first, second *node, destination func() reg.Register) {
	inRegister := r.inRegister(second)
	form := in.plain
	if r.set.evex && first.op == opConst && !r.holding(first) {
		form = in.broadcast
	}
	r.Instruction(must(form(r.anywhere(first), inRegister, destination())))
}

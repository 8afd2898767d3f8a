package main

import (
	"fmt"
	"go/token"
	"strings"
)

// A vector is a NEON register.
type vector uint32

func (v vector) scalar() string { return fmt.Sprintf("F%d", v) }
func (v vector) words() string  { return fmt.Sprintf("V%d.D2", v) }
func (v vector) bytes() string  { return fmt.Sprintf("V%d.B16", v) }

// An encoding is an instruction that Go's assembler lacks, with zeros for its registers.
// The bits are from the Arm Architecture Reference Manual, and a test has each use disassembled.
type encoding struct {
	name, arrangement string
	bits              uint32
}

var (
	fadd   = encoding{"fadd", "2d", 0x4e60d400}
	fsub   = encoding{"fsub", "2d", 0x4ee0d400}
	fmul   = encoding{"fmul", "2d", 0x6e60dc00}
	fdiv   = encoding{"fdiv", "2d", 0x6e60fc00}
	fcmeq  = encoding{"fcmeq", "2d", 0x4e60e400}
	fcmge  = encoding{"fcmge", "2d", 0x6e60e400}
	fcmgt  = encoding{"fcmgt", "2d", 0x6ee0e400}
	bic    = encoding{"bic", "16b", 0x4e601c00}
	fsqrt  = encoding{"fsqrt", "2d", 0x6ee1f800}
	frintp = encoding{"frintp", "2d", 0x4ee18800}
	fneg   = encoding{"fneg", "2d", 0x6ee0f800}
	mvn    = encoding{"mvn", "16b", 0x6e205800}
)

// encode writes an instruction as a word. Operands are in Arm's order, the destination first, and so is the comment.
func (f *neonFunction) encode(e encoding, operands ...vector) {
	var names []string
	for i, v := range operands {
		e.bits |= uint32(v) << []int{0, 5, 16}[i]
		names = append(names, fmt.Sprintf("v%d.%s", v, e.arrangement))
	}
	f.line("WORD", fmt.Sprintf("$%#08x // %s %s", e.bits, e.name, strings.Join(names, ", ")))
}

var (
	neonArithmetic = map[op]encoding{opAdd: fadd, opSub: fsub, opMul: fmul, opDiv: fdiv, opSqrt: fsqrt, opCeil: frintp}
	neonBitwise    = map[op]string{opAnd: "VAND", opOr: "VORR", opXor: "VEOR"}
	neonShifts     = map[op]string{opShiftLeft: "VSHL", opShiftRight: "VUSHR"}
)

// operate writes the instructions of one operation. Those that Go's assembler has are in its order, the destination last.
func (f *neonFunction) operate(n *node, r *registers[vector]) {
	switch n.op {
	case opMulAdd, opMulSub, opNegMulAdd:
		f.fused(n, r)
		return
	case opSelect:
		f.choose(n, r)
		return
	}
	var in []vector
	for _, arg := range n.operands() {
		in = append(in, r.inRegister(arg))
	}
	switch n.op {
	case opStore:
		f.line("FMOVQ", in[0].scalar(), f.address(n.at))
	case opStoreFirst:
		f.line("FMOVD", in[0].scalar(), f.address(n.at))
	case opBroadcast:
		f.broadcast(f.address(n.at), r.result(n))
	case opSwap:
		f.line("VEXT", "$8", in[0].bytes(), in[0].bytes(), r.result(n).bytes())
	case opShiftLeft, opShiftRight:
		f.line(neonShifts[n.op], immediate(int(n.imm)), in[0].words(), r.result(n).words())
	case opAddBits:
		f.line("VADD", in[1].words(), in[0].words(), r.result(n).words())
	case opAnd, opOr, opXor:
		f.line(neonBitwise[n.op], in[1].bytes(), in[0].bytes(), r.result(n).bytes())
	case opAndNot:
		f.encode(bic, r.result(n), in[1], in[0])
	case opCompare:
		f.compare(n.imm, in[0], in[1], r.result(n))
	case opMin, opMax: // as x86 has them: y unless x is beyond it. fmin and fmax differ for NaN and −0.
		out := r.claim(n)
		f.compare(predicates[map[op]token.Token{opMin: token.LSS, opMax: token.GTR}[n.op]], in[0], in[1], out)
		f.line("VBSL", in[1].bytes(), in[0].bytes(), out.bytes())
	default:
		f.encode(neonArithmetic[n.op], append([]vector{r.result(n)}, in...)...)
	}
}

func (f *neonFunction) compare(predicate uint64, x, y, out vector) {
	switch predicate {
	case predicates[token.LSS]:
		f.encode(fcmgt, out, y, x)
	case predicates[token.LEQ]:
		f.encode(fcmge, out, y, x)
	case predicates[token.GTR]:
		f.encode(fcmgt, out, x, y)
	case predicates[token.GEQ]:
		f.encode(fcmge, out, x, y)
	case predicates[token.EQL]:
		f.encode(fcmeq, out, x, y)
	case predicates[token.NEQ]:
		f.encode(fcmeq, out, x, y)
		f.encode(mvn, out, out)
	}
}

// fused adds the product into the third operand's register, or into a copy of it.
func (f *neonFunction) fused(n *node, r *registers[vector]) {
	x, y, z := r.inRegister(n.args[0]), r.inRegister(n.args[1]), n.args[2]
	var out vector
	if n.op == opMulSub && r.holding(z) && (!r.dying(z) || z == n.args[0] || z == n.args[1]) {
		from := r.inRegister(z)
		out = r.claim(n)
		f.encode(fneg, out, from)
	} else if out = r.overwritable(z, n); n.op == opMulSub {
		f.encode(fneg, out, out)
	}
	name := "VFMLA"
	if n.op == opNegMulAdd {
		name = "VFMLS"
	}
	f.line(name, y.words(), x.words(), out.words())
}

// choose has three forms, each of which overwrites another operand. It picks one that is dying, if any is.
func (f *neonFunction) choose(n *node, r *registers[vector]) {
	mask, yes, no := n.args[0], n.args[1], n.args[2]
	name, first, second, overwritten := "VBSL", no, yes, mask
	switch {
	case r.dying(mask):
	case r.dying(yes):
		name, first, second, overwritten = "VBIF", mask, no, yes
	default:
		name, first, second, overwritten = "VBIT", mask, yes, no
	}
	f.line(name, r.inRegister(first).bytes(), r.inRegister(second).bytes(), r.overwritable(overwritten, n).bytes())
}

package main

import (
	"bytes"
	"go/types"
	"regexp"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An assembly is the file for AVX2 or AVX-512.
type assembly struct {
	*build.Context
	set       instructionSet
	vectors   []reg.Register
	constants constants
}

// A function is one kernel being emitted there.
type function struct {
	*assembly
	frame
	row, stack, table reg.Register
	bases             map[string]reg.Register

	// In a sweep's loop:
	level   reg.Register
	atLevel map[string]reg.Register // where the level's struct is, in each slice of them
}

func newAssembly(set instructionSet) *assembly {
	a := &assembly{Context: build.NewContext(), set: set}
	for i := range set.registers {
		a.vectors = append(a.vectors, reg.Vector.Lookup(reg.Index(i), map[bool]reg.Spec{false: reg.S256, true: reg.S512}[set.evex]))
	}
	return a
}

func assembleX86(src *source, set instructionSet) []byte {
	a := newAssembly(set)
	a.ConstraintExpr("amd64,!noasm")
	for _, k := range src.kernels {
		a.set = widthFor(src, set, k)
		a.kernel(k, a.set.graph(src, k))
	}
	a.StaticGlobal("constants")
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, bits := range a.constants {
		for range a.constantBytes() / 8 {
			a.AppendDatum(operand.U64(bits))
		}
	}
	file := must(a.Result())
	if err := pass.Compile.Execute(file); err != nil {
		must(file, err)
	}
	text := must(printer.NewGoAsm(printer.Config{}).Print(file))
	_, text, _ = bytes.Cut(text, []byte("\n\n")) // avo's own notice
	return text
}

// widthFor takes half the rows at a time if they spill so much less that each needs a fifth fewer instructions.
// A smaller saving does not pay for the latency that is no longer hidden, by llvm-mca's models of Haswell, Skylake and Zen 1 to 3.
// A sweep's levels wait for each other, so it keeps all its rows. So does AVX-512, which has twice the registers.
func widthFor(src *source, set instructionSet, k kernel) instructionSet {
	if set.evex || set.graph(src, k).sweep.direction != 0 {
		return set
	}
	if narrow := set.halved(); 2*loopLength(src, narrow, k) < loopLength(src, set, k)*4/5 {
		return narrow
	}
	return set
}

// loopLength counts the instructions in a kernel's innermost loop.
func loopLength(src *source, set instructionSet, k kernel) (length int) {
	trial := newAssembly(set)
	trial.kernel(k, set.graph(src, k))
	for _, line := range must(trial.Result()).Functions()[0].Nodes {
		instruction, ok := line.(*ir.Instruction)
		if length++; !ok { // a label, where a loop starts
			length = 0
		} else if instruction.Opcode == "JG" || instruction.Opcode == "JMP" {
			break
		}
	}
	return length
}

// constantBytes is a whole vector in AVX2, which cannot broadcast an operand.
func (a *assembly) constantBytes() int {
	if a.set.evex {
		return 8
	}
	return a.set.vectorBytes()
}

var ownType = regexp.MustCompile(`([*\]])[A-Z]\w*`)

// kernel emits a loop over groups of rows, and within it the graph's three phases.
func (a *assembly) kernel(k kernel, g *graph) {
	signature := ownType.ReplaceAllString(k.signature(), "${1}byte") // any pointer or slice has this layout
	a.Function(a.set.symbol(k))
	a.Signature(must(gotypes.ParseSignature("func" + signature)))
	f := &function{assembly: a, stack: a.GP64(), table: a.GP64(), bases: map[string]reg.Register{}}
	nodes := g.live()
	f.row = a.Load(a.Param("from"), a.GP64())
	end := a.Load(a.Param("to"), a.GP64())
	a.LEAQ(operand.NewDataAddr(operand.NewStaticSymbol("constants"), 0), f.table)
	a.LEAQ(operand.NewStackAddr(a.set.vectorBytes()-1), f.stack)
	a.ANDQ(operand.I8(-a.set.vectorBytes()), f.stack)
	f.parameters(k, nodes)

	a.Label("group")
	a.CMPQ(f.row, end)
	a.JGE(operand.LabelRef("done"))
	f.phase(nodes, beforeLoop)
	if g.sweep.direction != 0 {
		f.sweep(g, nodes)
	} else if g.trips != "" {
		trips := a.Load(a.Param(g.trips), a.GP64())
		a.Label("loop")
		f.phase(nodes, inLoop)
		a.DECQ(trips)
		a.JG(operand.LabelRef("loop"))
		f.phase(nodes, afterLoop)
	}
	a.ADDQ(operand.I8(a.set.lanes*a.set.ways), f.row)
	a.JMP(operand.LabelRef("group"))

	a.Label("done")
	a.VZEROUPPER()
	a.RET()
	a.AllocLocal((len(f.slots) + 1) * a.set.vectorBytes())
}

// parameters loads the pointers, and broadcasts the float64s into the frame.
func (f *function) parameters(k kernel, nodes []*node) {
	for _, p := range k.params[1:] {
		switch p.Type().(type) {
		case *types.Pointer:
			f.bases[p.Name()] = f.Load(f.Param(p.Name()), f.GP64())
		case *types.Slice:
			f.bases[p.Name()] = f.Load(f.Param(p.Name()).Base(), f.GP64())
		}
	}
	for _, n := range nodes {
		if n.op == opScalar {
			f.VBROADCASTSD(must(f.Param(n.at.param).Resolve()).Addr, f.vectors[0])
			f.VMOVUPD(f.vectors[0], f.home(n))
		}
	}
}

func (f *function) phase(nodes []*node, p phase) { emitPhase(f, &f.frame, f.vectors, nodes, p) }

// sweep emits the loop and what follows it.
func (f *function) sweep(g *graph, nodes []*node) {
	trips := f.Load(f.Param(g.trips), f.GP64())
	f.level, f.atLevel = f.GP64(), map[string]reg.Register{}
	if g.sweep.direction > 0 {
		f.MOVQ(operand.I32(0), f.level)
	} else {
		f.LEAQ(operand.Mem{Base: trips, Disp: -1}, f.level)
	}
	f.resident = residents(nodes, len(f.vectors))
	for i, n := range f.resident {
		f.load(n, f.vectors[i])
	}
	f.Label("loop")
	for _, n := range nodes {
		if at := n.at; at.stride != 0 && !at.shared && f.atLevel[at.param] == nil {
			f.atLevel[at.param] = f.GP64()
			f.IMUL3Q(operand.I32(at.stride), f.level, f.atLevel[at.param])
			f.ADDQ(f.bases[at.param], f.atLevel[at.param])
		}
	}
	f.phase(nodes, inLoop)
	f.ADDQ(operand.I8(g.sweep.direction), f.level)
	f.DECQ(trips)
	f.JG(operand.LabelRef("loop"))
	for i, n := range f.resident {
		if n.op == opCarried {
			f.VMOVUPD(f.vectors[i], f.home(n))
		}
	}
	f.resident = nil
	f.phase(nodes, afterLoop)
}

func (f *function) address(at place) operand.Mem {
	base := f.bases[at.param]
	if at.shared {
		return operand.Mem{Base: base, Index: f.level, Scale: 8, Disp: at.offset}
	} else if at.stride != 0 {
		base = f.atLevel[at.param]
	}
	return operand.Mem{Base: base, Index: f.row, Scale: 8, Disp: at.offset}
}

// home is where a value is found in memory.
func (f *function) home(n *node) operand.Mem {
	switch n.op {
	case opLoad:
		return f.address(n.at)
	case opFinal:
		return f.home(n.args[0])
	case opConst:
		return operand.Mem{Base: f.table, Disp: f.constants.index(n.imm) * f.constantBytes()}
	}
	return operand.Mem{Base: f.stack, Disp: f.slot(n) * f.set.vectorBytes()}
}

func (f *function) store(from reg.Register, n *node) { f.VMOVUPD(from, f.home(n)) }
func (f *function) move(from, to reg.Register)       { f.VMOVAPD(from, to) }

func (f *function) load(n *node, to reg.Register) {
	if n.op == opConst && f.set.evex {
		f.VBROADCASTSD(f.home(n), to)
	} else {
		f.VMOVUPD(f.home(n), to)
	}
}

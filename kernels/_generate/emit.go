package main

import (
	"bytes"
	"go/types"
	"regexp"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An assembly is the file for one instruction set.
type assembly struct {
	*build.Context
	set       instructionSet
	constants []uint64
}

// A function is one kernel being emitted.
type function struct {
	*assembly
	row, frame, table reg.Register
	bases             map[string]reg.Register
	slots             map[*node]int // places in the frame

	// In a sweep's loop:
	level    reg.Register
	atLevel  map[string]reg.Register // where the level's struct is, in each slice of them
	resident []*node                 // the values that stay in the first registers
}

// assemble returns the file of all the kernels, or the reason that one was refused.
func assemble(src *source, set instructionSet) (_ []byte, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			err = r
		default:
			panic(r)
		}
	}()
	a := &assembly{Context: build.NewContext(), set: set}
	a.ConstraintExpr("amd64,!noasm")
	for _, k := range src.kernels {
		g := newGraph()
		for way := range set.ways {
			trace(src, g, k, way*a.vectorBytes())
		}
		g.sumLanes(set)
		a.kernel(k, g)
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
	return append([]byte(notice), text...), nil
}

func (a *assembly) vectorBytes() int { return 8 * a.set.lanes }

// constantBytes is a whole vector in AVX2, which cannot broadcast an operand.
func (a *assembly) constantBytes() int {
	if a.set.evex {
		return 8
	}
	return a.vectorBytes()
}

var ownType = regexp.MustCompile(`([*\]])[A-Z]\w*`)

// kernel emits a loop over groups of rows, and within it the graph's three phases.
func (a *assembly) kernel(k kernel, g *graph) {
	signature := ownType.ReplaceAllString(k.signature(), "${1}byte") // any pointer or slice has this layout
	a.Function(a.set.symbol(k))
	a.Signature(must(gotypes.ParseSignature("func" + signature)))
	f := &function{assembly: a, frame: a.GP64(), table: a.GP64(), bases: map[string]reg.Register{}, slots: map[*node]int{}}
	nodes := g.live()
	f.row = a.Load(a.Param("from"), a.GP64())
	end := a.Load(a.Param("to"), a.GP64())
	a.LEAQ(operand.NewDataAddr(operand.NewStaticSymbol("constants"), 0), f.table)
	a.LEAQ(operand.NewStackAddr(a.vectorBytes()-1), f.frame)
	a.ANDQ(operand.I8(-a.vectorBytes()), f.frame)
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
	a.AllocLocal((len(f.slots) + 1) * a.vectorBytes())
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
			f.VBROADCASTSD(must(f.Param(n.at.param).Resolve()).Addr, f.set.registers[0])
			f.VMOVUPD(f.set.registers[0], f.home(n))
		}
	}
}

// phase emits one straight run of code. Values pass between phases through the frame.
func (f *function) phase(nodes []*node, p phase) {
	order := schedule(nodes, p)
	r := newRegisters(f, order)
	for _, n := range order {
		r.emit(n)
		if slices.ContainsFunc(nodes, func(user *node) bool { return user.phase > p && slices.Contains(user.operands(), n) }) {
			f.save(n, r.inRegister(n))
		}
	}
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
		if !slices.Contains(f.constants, n.imm) {
			f.constants = append(f.constants, n.imm)
		}
		return operand.Mem{Base: f.table, Disp: slices.Index(f.constants, n.imm) * f.constantBytes()}
	}
	if _, ok := f.slots[n]; !ok {
		f.slots[n] = len(f.slots)
	}
	return operand.Mem{Base: f.frame, Disp: f.slots[n] * f.vectorBytes()}
}

// save makes sure that a value is at home.
func (f *function) save(n *node, from reg.Register) {
	if _, saved := f.slots[n]; !saved && !n.inMemory() {
		f.VMOVUPD(from, f.home(n))
	}
}

func (f *function) load(n *node, to reg.Register) {
	if n.op == opConst && f.set.evex {
		f.VBROADCASTSD(f.home(n), to)
	} else {
		f.VMOVUPD(f.home(n), to)
	}
}

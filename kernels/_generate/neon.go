package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// General registers with a fixed job. The pointers take those after them, short of R18, which some systems reserve.
const (
	rowRegister   = "R0"
	endRegister   = "R1"
	tripsRegister = "R2"
	tableRegister = "R3"
	spareRegister = "R4"
	firstPointer  = 5
	lastPointer   = 17
)

const (
	neonBytes = 16
	// windowBytes is how far a vector load reaches from its base: 12 bits that count vectors.
	windowBytes = neonBytes << 12
)

// assembleNEON writes Go's assembly as text, since avo knows only amd64.
func assembleNEON(src *source, set instructionSet) []byte {
	var table constants
	text := []byte("//go:build !noasm\n\n#include \"textflag.h\"\n")
	for _, k := range src.kernels {
		f := newNEONFunction(src, set, k, &table)
		// Half the rows at a time spill less. That is chosen where it takes fewer instructions for each row.
		if len(f.sums) == 0 {
			if other := newNEONFunction(src, set.halved(), k, &table); 2*other.busiest < f.busiest {
				f = other
			}
		}
		text = fmt.Appendf(text, "\n// func %s%s\nTEXT ·%[1]s(SB), $%[3]d-%d\n%s",
			set.symbol(k), k.signature(), (len(f.slots)+1)*neonBytes, f.argumentBytes, strings.Join(f.lines, ""))
	}
	text = append(text, '\n')
	for i, bits := range table {
		text = fmt.Appendf(text, "DATA constants<>+%d(SB)/8, $%#016x\nDATA constants<>+%d(SB)/8, $%#016[2]x\n", i*neonBytes, bits, i*neonBytes+8)
	}
	return fmt.Appendf(text, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", max(1, len(table))*neonBytes)
}

// A neonFunction is one kernel: a loop over groups of rows, and within it the graph's three phases.
type neonFunction struct {
	frame
	sweep
	table   *constants
	vectors []vector
	lines   []string
	busiest int // instructions in the innermost loop

	arguments     map[string]string // where each is on the stack
	argumentBytes int
	pointers      []pointer
}

// A pointer is a place whose address is kept in a register, as the row and the level change. Its offset is the start of a window.
type pointer place

func pointerTo(at place) pointer {
	at.offset = max(0, at.offset) / windowBytes * windowBytes
	return pointer(at)
}

func newNEONFunction(src *source, set instructionSet, k kernel, table *constants) *neonFunction {
	g := set.graph(src, k)
	f := &neonFunction{sweep: g.sweep, table: table}
	for i := range set.registers {
		f.vectors = append(f.vectors, vector(i))
	}
	nodes := g.live()
	f.placeArguments(k)
	f.start(k, nodes)

	group := f.label("group")
	f.line("CMP", endRegister, rowRegister)
	f.line("BGE", "done")
	emitPhase(f, &f.frame, f.vectors, nodes, beforeLoop)
	if g.trips != "" {
		f.loop(nodes, g.trips)
		emitPhase(f, &f.frame, f.vectors, nodes, afterLoop)
	}
	f.eachPointer(func(p pointer, register string) {
		if p.stride == 0 {
			f.line("ADD", immediate(set.ways*neonBytes), register)
		}
	})
	f.line("ADD", immediate(set.ways*set.lanes), rowRegister)
	f.line("B", "group")
	if g.trips == "" {
		f.busiest = len(f.lines) - group
	}
	f.label("done")
	f.line("RET")
	return f
}

func immediate(n int) string { return fmt.Sprintf("$%d", n) }

func (f *neonFunction) line(name string, operands ...string) {
	f.lines = append(f.lines, strings.TrimRight(fmt.Sprintf("\t%-5s %s", name, strings.Join(operands, ", ")), " ")+"\n")
}

// label returns the number of lines so far.
func (f *neonFunction) label(name string) int {
	f.lines = append(f.lines, "\n"+name+":\n")
	return len(f.lines)
}

// placeArguments follows the stack layout of Go's ABI0. Every argument is made of whole words.
func (f *neonFunction) placeArguments(k kernel) {
	f.arguments, f.argumentBytes = map[string]string{"from": "from+0(FP)", "to": "to+8(FP)"}, 16
	for _, p := range k.params[1:] {
		name := p.Name()
		if _, ok := p.Type().(*types.Slice); ok {
			name += "_base"
		}
		f.arguments[p.Name()] = fmt.Sprintf("%s+%d(FP)", name, f.argumentBytes)
		f.argumentBytes += int(sizes.Sizeof(p.Type()))
	}
}

// start broadcasts the float64s into the frame, and sets the pointers that follow only the row.
func (f *neonFunction) start(k kernel, nodes []*node) {
	f.line("MOVD", f.arguments["from"], rowRegister)
	f.line("MOVD", f.arguments["to"], endRegister)
	f.line("MOVD", "$constants<>(SB)", tableRegister)
	for _, n := range nodes {
		if n.op == opScalar {
			f.broadcast(f.arguments[n.at.param], f.vectors[0])
			f.store(f.vectors[0], n)
		} else if n.at.param != "" && !slices.Contains(f.pointers, pointerTo(n.at)) {
			f.pointers = append(f.pointers, pointerTo(n.at))
		}
	}
	if most := lastPointer - firstPointer + 1; len(f.pointers) > most {
		panic(refusal{fmt.Errorf("%s needs %d pointers, and NEON has registers for %d", k.Name.Name, len(f.pointers), most)})
	}
	f.eachPointer(func(p pointer, register string) {
		if p.stride == 0 {
			f.setPointer(p, register)
		}
	})
}

func (f *neonFunction) eachPointer(use func(p pointer, register string)) {
	for i, p := range f.pointers {
		use(p, fmt.Sprint("R", firstPointer+i))
	}
}

// setPointer gives a pointer its address at the current row and at level 0.
func (f *neonFunction) setPointer(p pointer, register string) {
	f.line("MOVD", f.arguments[p.param], register)
	if !p.shared {
		f.line("ADD", rowRegister+"<<3", register)
	}
	if p.offset != 0 {
		f.line("ADD", immediate(p.offset), register)
	}
}

func (f *neonFunction) loop(nodes []*node, trips string) {
	f.line("MOVD", f.arguments[trips], tripsRegister)
	f.eachPointer(func(p pointer, register string) {
		if p.stride == 0 {
			return
		}
		if f.setPointer(p, register); f.direction < 0 {
			f.line("MOVD", immediate(p.stride), spareRegister)
			f.line("MADD", spareRegister, register, tripsRegister, register)
			f.line("SUB", spareRegister, register)
		}
	})
	if f.direction != 0 {
		f.resident = residents(nodes, len(f.vectors))
	}
	for i, n := range f.resident {
		f.load(n, f.vectors[i])
	}
	first := f.label("loop")
	emitPhase(f, &f.frame, f.vectors, nodes, inLoop)
	f.eachPointer(func(p pointer, register string) {
		if p.stride != 0 {
			f.line(map[int]string{1: "ADD", -1: "SUB"}[f.direction], immediate(p.stride), register)
		}
	})
	f.line("SUBS", "$1", tripsRegister)
	f.line("BGT", "loop")
	f.busiest = len(f.lines) - first
	for i, n := range f.resident {
		if n.op == opCarried {
			f.store(f.vectors[i], n)
		}
	}
	f.resident = nil
}

func (f *neonFunction) address(at place) string {
	p := pointerTo(at)
	return fmt.Sprintf("%d(R%d)", at.offset-p.offset, firstPointer+slices.Index(f.pointers, p))
}

// home is where a value is found in memory.
func (f *neonFunction) home(n *node) string {
	switch n.op {
	case opLoad:
		return f.address(n.at)
	case opFinal:
		return f.home(n.args[0])
	case opConst:
		return fmt.Sprintf("%d(%s)", f.table.index(n.imm)*neonBytes, tableRegister)
	}
	return fmt.Sprintf("%d(RSP)", (f.slot(n)+1)*neonBytes) // the return address is at 0
}

func (f *neonFunction) load(n *node, to vector)    { f.line("FMOVQ", f.home(n), to.scalar()) }
func (f *neonFunction) store(from vector, n *node) { f.line("FMOVQ", from.scalar(), f.home(n)) }
func (f *neonFunction) move(from, to vector)       { f.line("VMOV", from.bytes(), to.bytes()) }

func (f *neonFunction) broadcast(address string, to vector) {
	f.line("FMOVD", address, to.scalar())
	f.line("VDUP", fmt.Sprintf("V%d.D[0]", to), to.words())
}

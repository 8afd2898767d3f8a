package main

import (
	"slices"
	"strings"
)

// An instructionSet is one vector tier. All do the same operations in the same
// order on each lane, so they give the same bits.
type instructionSet struct {
	name, arch string
	lanes      int // float64s in a register
	ways       int // registers' worth of rows in flight, to hide latency
	registers  int
	evex       bool
}

var instructionSets = []instructionSet{
	{name: "avx2", arch: "amd64", lanes: 4, ways: 2, registers: 16},
	{name: "avx512", arch: "amd64", lanes: 8, ways: 2, registers: 32, evex: true},
	{name: "neon", arch: "arm64", lanes: 2, ways: 4, registers: 32},
}

func setsFor(arch string) []instructionSet {
	return slices.DeleteFunc(slices.Clone(instructionSets), func(s instructionSet) bool { return s.arch != arch })
}

func (s instructionSet) symbol(k kernel) string { return k.Name.Name + strings.ToUpper(s.name) }

func (s instructionSet) file() string { return s.name + "_gen_" + s.arch + ".s" }

func (s instructionSet) vectorBytes() int { return 8 * s.lanes }

// halved has half the rows in flight.
func (s instructionSet) halved() instructionSet {
	s.ways /= 2
	return s
}

// graph traces a kernel for a group of rows.
func (s instructionSet) graph(src *source, k kernel) *graph {
	g := newGraph()
	for way := range s.ways {
		trace(src, g, k, way*s.vectorBytes())
	}
	g.sumLanes(s)
	return g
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
	backEnd := assembleX86
	if set.arch == "arm64" {
		backEnd = assembleNEON
	}
	return append([]byte(notice), backEnd(src, set)...), nil
}

// constants lists the bits of a file's constants, in the order of its table.
type constants []uint64

func (c *constants) index(bits uint64) int {
	if !slices.Contains(*c, bits) {
		*c = append(*c, bits)
	}
	return slices.Index(*c, bits)
}

// A frame says where one kernel's values are between its phases.
type frame struct {
	slots    map[*node]int // places on the stack
	resident []*node       // in a sweep's loop, the values that stay in the first registers
}

func (f *frame) slot(n *node) int {
	if f.slots == nil {
		f.slots = map[*node]int{}
	}
	if _, ok := f.slots[n]; !ok {
		f.slots[n] = len(f.slots)
	}
	return f.slots[n]
}

// A backEnd writes one kernel's instructions. R is its name for a vector register.
type backEnd[R any] interface {
	// operate writes an operation other than opCarry.
	operate(n *node, r *registers[R])
	// load and store move a value from and to its home in memory.
	load(n *node, to R)
	store(from R, n *node)
	move(from, to R)
}

// emitPhase writes one straight run of code. Values pass between phases through the frame.
func emitPhase[R any](to backEnd[R], f *frame, names []R, nodes []*node, p phase) {
	order := schedule(nodes, p)
	r := newRegisters(to, f, names, order)
	for _, n := range order {
		switch r.begin(n); {
		case n.op != opCarry:
			to.operate(n, r)
		case slices.Contains(f.resident, n.target):
			to.move(r.inRegister(n.args[0]), r.inRegister(n.target))
		default:
			to.store(r.inRegister(n.args[0]), n.target)
		}
		if slices.ContainsFunc(nodes, func(user *node) bool { return user.phase > p && slices.Contains(user.operands(), n) }) {
			r.save(n, r.inRegister(n))
		}
	}
}

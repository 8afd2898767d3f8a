package main

import "math"

type op int

const (
	// Values that start in memory.
	opConst   op = iota // imm holds the bits
	opLoad              // a cell of a column
	opScalar            // a float64 parameter
	opCarried           // a variable of the loop, as an iteration starts
	opFinal             // args[0], a carried variable, after the loop

	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opSqrt
	opCeil
	opMulAdd    // x·y + z
	opMulSub    // x·y − z
	opNegMulAdd // z − x·y
	opAnd
	opAndNot // ^x & y
	opOr
	opXor
	opAddBits
	opShiftLeft
	opShiftRight
	opCompare // all ones where the predicate imm holds
	opSelect  // x ? y : z

	// Only sweeps have these. See sweep.go.
	opBroadcast // a level's cell, in every lane
	opQuarters  // two quarters of x and then two of y, as imm chooses
	opSwapPairs // within each four lanes
	opSwap      // within each two lanes

	opStore      // args[0] to a column
	opStoreFirst // the first lane of args[0] to a level's cell
	opCarry      // args[0] to the carried variable target
)

// A phase is one of a kernel's three straight runs of code.
type phase int

const (
	beforeLoop phase = iota
	inLoop
	afterLoop
)

// A place is a byte offset from a pointer or slice parameter, at the current row and level.
type place struct {
	param  string
	offset int
	stride int  // the bytes from one level to the next, or 0 if it does not depend on the level
	shared bool // it does not depend on the row
}

// A node is one vector operation, and the vector that it yields.
type node struct {
	op     op
	args   [3]*node
	imm    uint64
	at     place
	target *node
	phase  phase
}

func (n *node) operands() []*node {
	count := 0
	for count < len(n.args) && n.args[count] != nil {
		count++
	}
	return n.args[:count]
}

func (n *node) inMemory() bool { return n.op <= opFinal }

// A graph is a kernel's operations, each after its operands.
type graph struct {
	nodes []*node
	known map[node]*node
	trips string // the parameter that counts the loop's iterations, if there is a loop
	sweep sweep
}

func newGraph() *graph { return &graph{known: map[node]*node{}} }

// add returns the one node equal to n. Its phase is the earliest that its
// operands allow, which lifts invariants out of the loop.
func (g *graph) add(n node) *node {
	for _, arg := range n.operands() {
		n.phase = max(n.phase, arg.phase)
	}
	if n.at.stride != 0 {
		n.phase = inLoop
	}
	if g.known[n] == nil {
		g.known[n] = &n
		g.nodes = append(g.nodes, &n)
	}
	return g.known[n]
}

func (g *graph) apply(o op, args ...*node) *node {
	n := node{op: o}
	copy(n.args[:], args)
	return g.add(n)
}

func (g *graph) bits(b uint64) *node   { return g.add(node{op: opConst, imm: b}) }
func (g *graph) float(x float64) *node { return g.bits(math.Float64bits(x)) }

func (g *graph) choose(mask, yes, no *node) *node {
	switch zero := g.bits(0); {
	case yes == no:
		return yes
	case no == zero:
		return g.apply(opAnd, mask, yes)
	case yes == zero:
		return g.apply(opAndNot, mask, no)
	}
	return g.apply(opSelect, mask, yes, no)
}

// live returns the nodes that some store depends on.
func (g *graph) live() []*node {
	needed := map[*node]bool{}
	var kept []*node
	var need func(n *node)
	need = func(n *node) {
		if needed[n] {
			return
		}
		needed[n] = true
		for _, arg := range n.operands() {
			need(arg)
		}
		for _, carry := range g.nodes {
			if carry.target == n {
				need(carry)
			}
		}
	}
	for _, n := range g.nodes {
		if n.op == opStore || n.op == opStoreFirst {
			need(n)
		}
	}
	for _, n := range g.nodes {
		if needed[n] {
			kept = append(kept, n)
		}
	}
	return kept
}

package main

import (
	"errors"
	"slices"
)

// latency is an operation's cost in cycles, roughly, on recent Intel and AMD cores.
func latency(o op) int {
	switch o {
	case opDiv, opSqrt:
		return 15
	case opAdd, opSub, opMul, opCeil, opMulAdd, opMulSub, opNegMulAdd, opQuarters, opSwapPairs:
		return 4
	}
	return 1
}

// issueWidth is how many operations the schedule starts in one cycle.
const issueWidth = 2

// schedule orders one phase's operations so that independent chains overlap:
// in each cycle it starts the ready operations with the longest chain behind them.
// The formulas are long chains, which a core's own reordering cannot see across.
func schedule(nodes []*node, p phase) []*node {
	var waiting []*node
	for _, n := range nodes {
		if n.phase == p && !n.inMemory() {
			waiting = append(waiting, n)
		}
	}
	needs := dependencies(waiting)
	height := map[*node]int{}
	for _, n := range slices.Backward(waiting) {
		height[n] += latency(n.op)
		for _, before := range needs[n] {
			height[before] = max(height[before], height[n])
		}
	}
	for _, n := range waiting {
		if n.op >= opStore {
			height[n] = 1 << 20 // a store frees a register
		}
	}
	slices.SortStableFunc(waiting, func(x, y *node) int { return height[y] - height[x] })

	var order []*node
	done := map[*node]int{}                       // the cycle in which each result is ready
	serial := (len(waiting) + 1) * latency(opDiv) // cycles enough to run the operations one at a time
	for cycle := 1; len(waiting) > 0; cycle++ {
		if cycle > serial {
			panic(refusal{errors.New("cannot vectorize an exchange of cells, or of a loop's variables: each write waits for the other")})
		}
		pending := func(n *node) bool { return done[n] == 0 || done[n] > cycle }
		started := 0
		waiting = slices.DeleteFunc(waiting, func(n *node) bool {
			if started == issueWidth || slices.ContainsFunc(needs[n], pending) {
				return false
			}
			if n.op < opStore {
				started++
			}
			done[n] = cycle + latency(n.op)
			order = append(order, n)
			return true
		})
	}
	return order
}

// dependencies lists what each operation must follow: its operands and, for a
// write, the readers of the memory that it overwrites.
func dependencies(operations []*node) map[*node][]*node {
	needs := map[*node][]*node{}
	for _, n := range operations {
		for _, arg := range n.operands() {
			if arg.phase == n.phase && !arg.inMemory() {
				needs[n] = append(needs[n], arg)
			}
		}
		overwritten := func(arg *node) bool {
			return arg == n.target || n.op == opStore && arg.op == opLoad && arg.at == n.at
		}
		for _, reader := range operations {
			if reader != n && slices.ContainsFunc(reader.operands(), overwritten) {
				needs[n] = append(needs[n], reader)
			}
		}
	}
	return needs
}

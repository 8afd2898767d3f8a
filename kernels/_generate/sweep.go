package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A sweep is a loop that indexes memory by its level. Its trips depend on each other, so what
// it carries stays in registers.
type sweep struct {
	direction int               // 1 for up, −1 for down, and 0 if the kernel is no sweep
	sums      []place           // the shared cells that are added to
	terms     map[place][]*node // what each way adds to them
}

// level stands for the loop's variable in a place. No parameter can have this name.
const level = "the level"

func (t *tracer) startSweep(variable ast.Expr, direction int) {
	t.sweep.direction = direction
	t.set(variable, value{at: place{param: level}})
}

// downwardLoop takes `for n := trips - 1; n >= 0; n--`, and no other form.
func (t *tracer) downwardLoop(s *ast.ForStmt) {
	init, _ := s.Init.(*ast.AssignStmt)
	post, _ := s.Post.(*ast.IncDecStmt)
	if init == nil || post == nil || s.Cond == nil || post.Tok != token.DEC {
		t.reject(s)
	}
	name := types.ExprString(init.Lhs[0])
	first, _ := init.Rhs[0].(*ast.BinaryExpr)
	if first == nil || first.Op != token.SUB || types.ExprString(first.Y) != "1" ||
		types.ExprString(s.Cond) != name+" >= 0" || types.ExprString(post.X) != name {
		t.reject(s)
	}
	t.startSweep(init.Lhs[0], -1)
	t.loop(s, first.X, s.Body)
}

// isShared reports whether a target is a cell that all rows share, and that may be added to here.
func (t *tracer) isShared(target ast.Expr) bool {
	cell, ok := target.(*ast.IndexExpr)
	if !ok || !t.cell(cell).shared {
		return false
	}
	at := t.cell(cell)
	if t.branching || t.stored[at] || t.known[node{op: opBroadcast, at: at, phase: inLoop}] != nil {
		t.reject(target)
	}
	t.stored[at] = true
	return true
}

func (s *sweep) addTerm(at place, term *node) {
	if s.terms == nil {
		s.terms = map[place][]*node{}
	}
	if s.terms[at] == nil {
		s.sums = append(s.sums, at)
	}
	s.terms[at] = append(s.terms[at], term)
}

// sumLanes adds the ways' terms to their cells. Each eight rows are summed as
// ((0+4) + (2+6)) + ((1+5) + (3+7)) and added in turn, so all instruction sets give the same bits.
func (g *graph) sumLanes(set instructionSet) {
	const lowHalves, highHalves = 0x44, 0xee
	quarters := func(x, y *node, which uint64) *node {
		return g.add(node{op: opQuarters, args: [3]*node{x, y}, imm: which})
	}
	for _, at := range g.sweep.sums {
		x, y := g.sweep.terms[at][0], g.sweep.terms[at][1]
		switch set.lanes {
		case 2:
			x, y = g.apply(opAdd, x, g.sweep.terms[at][2]), g.apply(opAdd, y, g.sweep.terms[at][3])
		case 8:
			x, y = quarters(x, y, lowHalves), quarters(x, y, highHalves)
		}
		sum := g.apply(opAdd, x, y)
		if set.lanes > 2 {
			sum = g.apply(opAdd, sum, g.apply(opSwapPairs, sum))
		}
		sum = g.apply(opAdd, sum, g.apply(opSwap, sum))
		total := g.apply(opAdd, g.add(node{op: opBroadcast, at: at}), sum)
		if set.lanes == 8 {
			total = g.apply(opAdd, total, quarters(sum, sum, highHalves))
		}
		g.add(node{op: opStoreFirst, args: [3]*node{total}, at: at})
	}
}

// residents chooses the carried variables and then the loop's invariants, for at most half of the registers.
func residents(nodes []*node, registers int) (chosen []*node) {
	for _, n := range nodes {
		if n.op == opCarried {
			chosen = append(chosen, n)
		}
	}
	for _, n := range nodes {
		for _, arg := range n.operands() {
			if n.phase == inLoop && arg.phase == beforeLoop && !slices.Contains(chosen, arg) {
				chosen = append(chosen, arg)
			}
		}
	}
	const working = 4 // registers that one instruction can need
	return chosen[:min(len(chosen), registers/2, registers-working)]
}

package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// A value is what an expression stands for while a kernel runs on symbols.
type value struct {
	n     *node   // a float64, uint64 or bool
	parts []value // a struct, a complex number or several results
	at    place   // a pointer, slice or array; for an int, its parameter if any, and 8 times the constant added
}

// zip combines two values of one type, leaf by leaf.
func zip(x, y value, f func(x, y *node) *node) value {
	if x.n != nil {
		return value{n: f(x.n, y.n)}
	}
	out := value{at: x.at}
	for i := range x.parts {
		out.parts = append(out.parts, zip(x.parts[i], y.parts[i], f))
	}
	return out
}

// A run is what the calls within one pass over a kernel share.
type run struct {
	row    string // the first parameter
	looped bool   // `for range trips` has been met
	stored map[place]bool
}

// A tracer runs one call of one function, adding its operations to the graph.
type tracer struct {
	*source
	*graph
	*run
	vars      map[types.Object]value
	branching bool
}

// trace adds a kernel's operations for the vector that starts shift bytes into the group.
func trace(src *source, g *graph, k kernel, shift int) {
	t := &tracer{source: src, graph: g, vars: map[types.Object]value{}}
	t.run = &run{row: k.params[0].Name(), stored: map[place]bool{}}
	t.vars[k.params[0]] = value{at: place{param: t.row, offset: shift}}
	for _, p := range k.params[1:] {
		v := value{at: place{param: p.Name()}}
		if p.Type() == types.Typ[types.Float64] {
			v = value{n: g.add(node{op: opScalar, at: v.at})}
		}
		t.vars[p] = v
	}
	t.body(k.Body)
}

// body runs a function, which may return only at its end.
func (t *tracer) body(block *ast.BlockStmt) value {
	last := len(block.List) - 1
	if ret, ok := block.List[last].(*ast.ReturnStmt); ok {
		t.statements(block.List[:last]...)
		return t.exprs(ret.Results)
	}
	t.statements(block.List...)
	return value{}
}

func (t *tracer) statements(list ...ast.Stmt) {
	for _, statement := range list {
		switch s := statement.(type) {
		case nil:
		case *ast.BlockStmt:
			t.statements(s.List...)
		case *ast.DeclStmt:
			if s.Decl.(*ast.GenDecl).Tok != token.CONST { // which the type checker has folded
				t.reject(s)
			}
		case *ast.ExprStmt:
			t.expr(s.X)
		case *ast.AssignStmt:
			t.assign(s)
		case *ast.IfStmt:
			t.branch(s)
		case *ast.RangeStmt:
			t.rangeLoop(s)
		case *ast.ForStmt:
			t.downwardLoop(s)
		default:
			t.reject(s)
		}
	}
}

func (t *tracer) assign(s *ast.AssignStmt) {
	switch {
	case s.Tok == token.ADD_ASSIGN && t.isShared(s.Lhs[0]):
		t.sweep.addTerm(t.cell(s.Lhs[0].(*ast.IndexExpr)), t.expr(s.Rhs[0]).n)
	case s.Tok != token.ASSIGN && s.Tok != token.DEFINE:
		operator := s.Tok - token.ADD_ASSIGN + token.ADD
		t.set(s.Lhs[0], t.binary(&ast.BinaryExpr{X: s.Lhs[0], OpPos: s.TokPos, Op: operator, Y: s.Rhs[0]}))
	case len(s.Lhs) == 1:
		t.set(s.Lhs[0], t.exprs(s.Rhs))
	default:
		for i, v := range t.exprs(s.Rhs).parts {
			t.set(s.Lhs[i], v)
		}
	}
}

func (t *tracer) set(target ast.Expr, v value) {
	if name, ok := target.(*ast.Ident); ok {
		if name.Name != "_" {
			t.vars[t.info.ObjectOf(name)] = v
		}
	} else if cell, ok := target.(*ast.IndexExpr); ok && !t.branching && !t.cell(cell).shared {
		at := t.cell(cell)
		t.stored[at] = true
		t.graph.add(node{op: opStore, args: [3]*node{v.n}, at: at})
	} else {
		t.reject(target)
	}
}

// branch runs both arms and selects each variable's value lane by lane.
func (t *tracer) branch(s *ast.IfStmt) {
	t.statements(s.Init)
	mask := t.expr(s.Cond).n
	arm := func(body ast.Stmt) map[types.Object]value {
		inner := &tracer{t.source, t.graph, t.run, maps.Clone(t.vars), true}
		inner.statements(body)
		return inner.vars
	}
	yes, no := arm(s.Body), arm(s.Else)
	for _, v := range t.assigned(s) {
		if yes[v].at != no[v].at { // an index or a slice cannot differ between lanes
			t.reject(s)
		}
		t.vars[v] = zip(yes[v], no[v], func(x, y *node) *node { return t.choose(mask, x, y) })
	}
}

// rangeLoop unrolls a loop of constant length, and traces any other.
func (t *tracer) rangeLoop(s *ast.RangeStmt) {
	if length := t.info.Types[s.X].Value; length != nil && s.Key == nil {
		n, _ := constant.Int64Val(length)
		for range n {
			t.statements(s.Body)
		}
		return
	}
	if s.Key != nil {
		t.startSweep(s.Key, 1)
	}
	t.loop(s, s.X, s.Body)
}

// loop runs the body of a loop of so many trips once, on placeholders for the variables that it changes.
func (t *tracer) loop(s ast.Stmt, length ast.Expr, body *ast.BlockStmt) {
	count, ok := length.(*ast.Ident)
	if !ok || t.branching || t.looped {
		t.reject(s)
	}
	trips := t.expr(count).at
	if trips.param == "" || trips.param == t.row || trips.offset != 0 {
		t.reject(s)
	}
	t.trips, t.looped = trips.param, true
	changed := t.assigned(body)
	carried := map[types.Object]value{}
	for _, v := range changed {
		carried[v] = zip(t.vars[v], t.vars[v], func(first, _ *node) *node {
			slot := t.graph.add(node{op: opCarried, imm: uint64(len(t.nodes)), phase: inLoop})
			t.graph.add(node{op: opCarry, args: [3]*node{first}, target: slot})
			return slot
		})
		t.vars[v] = carried[v]
	}
	t.statements(body)
	for _, v := range changed {
		if carried[v].at != t.vars[v].at { // an index or a slice cannot differ between iterations
			t.reject(s)
		}
		t.vars[v] = zip(carried[v], t.vars[v], func(slot, next *node) *node {
			if next != slot {
				t.graph.add(node{op: opCarry, args: [3]*node{next}, target: slot, phase: inLoop})
			}
			return t.graph.add(node{op: opFinal, args: [3]*node{slot}, phase: afterLoop})
		})
	}
}

// assigned lists the existing variables that a statement assigns, in order of declaration.
func (t *tracer) assigned(s ast.Stmt) []types.Object {
	found := map[types.Object]bool{}
	for n := range ast.Preorder(s) {
		if assignment, ok := n.(*ast.AssignStmt); ok {
			for _, target := range assignment.Lhs {
				if name, ok := target.(*ast.Ident); ok {
					if _, exists := t.vars[t.info.ObjectOf(name)]; exists {
						found[t.info.ObjectOf(name)] = true
					}
				}
			}
		}
	}
	return slices.SortedFunc(maps.Keys(found), func(x, y types.Object) int { return cmp.Compare(x.Pos(), y.Pos()) })
}

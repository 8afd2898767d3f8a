package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"
)

const signBit = 1 << 63

var (
	sizes = types.SizesFor("gc", "amd64")

	floatOps = map[token.Token]op{token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv}
	bitOps   = map[token.Token]op{
		token.ADD: opAddBits, token.AND: opAnd, token.OR: opOr, token.XOR: opXor, token.LAND: opAnd, token.LOR: opOr,
	}
	shiftOps = map[token.Token]op{token.SHL: opShiftLeft, token.SHR: opShiftRight}
	// Comparisons are known by VCMPPD's predicates that treat NaN as Go does.
	predicates = map[token.Token]uint64{token.EQL: 0, token.NEQ: 4, token.LSS: 17, token.LEQ: 18, token.GEQ: 29, token.GTR: 30}
	intrinsics = map[string]op{"min": opMin, "max": opMax, "math.Sqrt": opSqrt, "math.Ceil": opCeil}
)

func (t *tracer) exprs(list []ast.Expr) value {
	if len(list) == 1 {
		return t.expr(list[0])
	}
	var all value
	for _, e := range list {
		all.parts = append(all.parts, t.expr(e))
	}
	return all
}

func (t *tracer) is(e ast.Expr, kind types.BasicKind) bool {
	return types.Default(t.info.TypeOf(e)) == types.Typ[kind]
}

func (t *tracer) expr(expr ast.Expr) value {
	if c := t.info.Types[expr].Value; c != nil {
		return t.constant(expr, c)
	}
	switch e := ast.Unparen(expr).(type) {
	case *ast.Ident:
		if v, ok := t.vars[t.info.ObjectOf(e)]; ok {
			return v
		}
	case *ast.BinaryExpr:
		return t.binary(e)
	case *ast.UnaryExpr:
		return t.unary(e)
	case *ast.CallExpr:
		return t.call(e)
	case *ast.IndexExpr:
		switch at := t.cell(e); {
		case !t.is(e, types.Float64): // a level's struct
			at.shared = false
			return value{at: at}
		case at.shared && t.sweep.terms[at] == nil:
			return value{n: t.graph.add(node{op: opBroadcast, at: at})}
		case !at.shared && !t.stored[at]:
			return value{n: t.graph.add(node{op: opLoad, at: at})}
		}
	case *ast.SelectorExpr:
		return t.field(e)
	case *ast.CompositeLit:
		return t.literal(e)
	}
	t.reject(expr)
	return value{}
}

func (t *tracer) constant(e ast.Expr, c constant.Value) value {
	x, _ := constant.Float64Val(c)
	switch {
	case t.is(e, types.Int):
		return value{at: place{offset: 8 * int(x)}}
	case t.is(e, types.Uint64):
		b, _ := constant.Uint64Val(c)
		return value{n: t.bits(b)}
	case !t.is(e, types.Float64):
		t.reject(e)
	}
	return value{n: t.float(x)}
}

func (t *tracer) cell(e *ast.IndexExpr) place {
	at, index := t.expr(e.X).at, t.expr(e.Index).at
	switch {
	case index.param == t.row && t.is(e, types.Float64):
		at.offset += index.offset
	case index.param == level && at.stride == 0:
		at.stride, at.shared = int(sizes.Sizeof(t.info.TypeOf(e))), true
		at.offset += index.offset / 8 * at.stride
	default:
		t.reject(e)
	}
	return at
}

func (t *tracer) field(e *ast.SelectorExpr) value {
	owner, selection := t.expr(e.X), t.info.Selections[e]
	if selection == nil || len(selection.Index()) != 1 {
		t.reject(e)
	}
	index, of := selection.Index()[0], selection.Recv()
	if owner.parts != nil {
		return owner.parts[index]
	}
	if pointer, ok := of.(*types.Pointer); ok {
		of = pointer.Elem()
	}
	fields := slices.Collect(of.Underlying().(*types.Struct).Fields())
	owner.at.offset += int(sizes.Offsetsof(fields)[index])
	return owner
}

// literal builds a struct, all of whose fields must be given, in order.
func (t *tracer) literal(e *ast.CompositeLit) value {
	var out value
	fields := t.info.TypeOf(e).Underlying().(*types.Struct)
	for i, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if len(e.Elts) != fields.NumFields() || types.ExprString(pair.Key) != fields.Field(i).Name() {
				t.reject(e)
			}
			element = pair.Value
		}
		out.parts = append(out.parts, t.expr(element))
	}
	return out
}

func (t *tracer) unary(e *ast.UnaryExpr) value {
	x := t.expr(e.X)
	switch {
	case e.Op == token.SUB && t.is(e, types.Float64):
		return value{n: t.apply(opXor, x.n, t.bits(signBit))}
	case e.Op == token.NOT:
		return value{n: t.apply(opXor, x.n, t.bits(math.MaxUint64))}
	}
	t.reject(e)
	return x
}

func (t *tracer) binary(e *ast.BinaryExpr) value {
	if t.is(e.X, types.Float64) {
		return value{n: t.arithmetic(e)}
	}
	x := t.expr(e.X)
	if o, ok := shiftOps[e.Op]; ok && x.n != nil && t.info.Types[e.Y].Value != nil {
		count, _ := constant.Uint64Val(t.info.Types[e.Y].Value)
		return value{n: t.graph.add(node{op: o, args: [3]*node{x.n}, imm: count})}
	}
	y := t.expr(e.Y)
	o, bitwise := bitOps[e.Op]
	switch {
	case t.is(e.X, types.Int) && e.Op == token.ADD && (x.at.param == "" || y.at.param == ""):
		return value{at: place{param: cmp.Or(x.at.param, y.at.param), offset: x.at.offset + y.at.offset}}
	case t.is(e.X, types.Complex128) && e.Op == token.MUL:
		xr, xi, yr, yi := x.parts[0].n, x.parts[1].n, y.parts[0].n, y.parts[1].n
		return value{parts: []value{
			{n: t.apply(opNegMulAdd, xi, yi, t.apply(opMul, xr, yr))},
			{n: t.apply(opMulAdd, xi, yr, t.apply(opMul, xr, yi))},
		}}
	case !bitwise || x.n == nil:
		t.reject(e)
	}
	return value{n: t.apply(o, x.n, y.n)}
}

// arithmetic fuses a product with the sum or difference that it is written in.
func (t *tracer) arithmetic(e *ast.BinaryExpr) *node {
	x, y := t.expr(e.X).n, t.expr(e.Y).n
	if predicate, ok := predicates[e.Op]; ok {
		return t.graph.add(node{op: opCompare, args: [3]*node{x, y}, imm: predicate})
	}
	product := func(e ast.Expr, n *node) bool {
		_, written := ast.Unparen(e).(*ast.BinaryExpr)
		return written && n.op == opMul
	}
	switch left, right := product(e.X, x), product(e.Y, y); {
	case e.Op == token.ADD && right:
		return t.apply(opMulAdd, y.args[0], y.args[1], x)
	case e.Op == token.ADD && left:
		return t.apply(opMulAdd, x.args[0], x.args[1], y)
	case e.Op == token.SUB && right:
		return t.apply(opNegMulAdd, y.args[0], y.args[1], x)
	case e.Op == token.SUB && left:
		return t.apply(opMulSub, x.args[0], x.args[1], y)
	}
	return t.apply(floatOps[e.Op], x, y)
}

func (t *tracer) call(e *ast.CallExpr) value {
	var args []value
	callee, _ := e.Fun.(*ast.Ident)
	if method, ok := e.Fun.(*ast.SelectorExpr); ok && t.info.Selections[method] != nil {
		callee, args = method.Sel, []value{t.expr(method.X)}
	}
	for _, arg := range e.Args {
		args = append(args, t.expr(arg))
	}
	if f := t.funcs[t.info.Uses[callee]]; f != nil {
		return t.inline(f, args)
	}
	name := types.ExprString(e.Fun)
	switch name {
	case "math.Float64bits", "math.Float64frombits":
		return args[0]
	case "complex":
		return value{parts: args}
	case "real":
		return args[0].parts[0]
	case "imag":
		return args[0].parts[1]
	case "math.Abs":
		return value{n: t.apply(opAnd, args[0].n, t.bits(signBit-1))}
	}
	o, ok := intrinsics[name]
	if !ok || len(args) > 2 {
		t.reject(e)
	}
	return value{n: t.apply(o, args[0].n, append(args, value{})[1].n)}
}

func (t *tracer) inline(f *ast.FuncDecl, args []value) value {
	inner := &tracer{t.source, t.graph, t.run, map[types.Object]value{}, t.branching}
	signature := t.info.Defs[f.Name].(*types.Func).Signature()
	params := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		params = slices.Insert(params, 0, signature.Recv())
	}
	for i, p := range params {
		inner.vars[p] = args[i]
	}
	return inner.body(f.Body)
}

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// kernelOf loads a kernel whose body is on line 4 of kernel.go.
func kernelOf(t *testing.T, body string) *source {
	t.Helper()
	dir := t.TempDir()
	text := "package lanes\n//lanes:kernel\nfunc k(row int, out, x, y []float64, w float64, trips int) {\n" + body + `
}
func square(x float64) float64 { return x * x }
type pair struct{ a, b float64 }
var global float64
`
	if err := os.WriteFile(filepath.Join(dir, "kernel.go"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return load(dir)
}

// traced returns the live operations of a kernel's body, for one vector.
func traced(t *testing.T, body string) []*node {
	t.Helper()
	src, g := kernelOf(t, body), newGraph()
	trace(src, g, src.kernels[0], 0)
	return g.live()
}

func only(o op, nodes []*node) (found []*node) {
	for _, n := range nodes {
		if n.op == o {
			found = append(found, n)
		}
	}
	return found
}

func TestOperationsInTheGraph(t *testing.T) {
	for _, c := range []struct {
		name, body string
		want       map[op]int
	}{
		{"equal expressions are shared", "out[row] = (x[row] + w) / (x[row] + w)", map[op]int{opLoad: 1, opAdd: 1}},
		{"and so are calls", "out[row] = square(w) / square(w)", map[op]int{opMul: 1}},
		{"different cells are not", "out[row] = x[row] + x[row+1] + y[row]", map[op]int{opLoad: 3}},
		{"nor are swapped operands", "out[row] = (w - x[row]) / (x[row] - w)", map[op]int{opSub: 2}},
		{"unused work is dropped", "_ = w / x[row]; out[row] = w", map[op]int{opDiv: 0, opLoad: 0}},
		{"constants are folded", "const c = 2; out[row] = w / (c*3 + 1)", map[op]int{opConst: 1, opMulAdd: 0}},
		{"a written product is fused", "out[row] = w*x[row] + 1", map[op]int{opMulAdd: 1, opMul: 0}},
		{"a named one is not", "p := w * x[row]; out[row] = p + 1", map[op]int{opMulAdd: 0, opMul: 1, opAdd: 1}},
		{"a choice of zero is a mask", "a := x[row]; if a < w { a = 0 }; out[row] = a", map[op]int{opAndNot: 1, opSelect: 0}},
		{"equal arms need no choice", "a := w; if x[row] < 1 { a = w }; out[row] = a", map[op]int{opCompare: 0, opSelect: 0}},
		{"a constant loop is unrolled", "a := w; for range 3 { a /= x[row] }; out[row] = a", map[op]int{opDiv: 3, opCarried: 0}},
		{"an unread loop variable is dropped", "a, b := w, w; for range trips { a += 1; b /= 2 }; out[row] = a", map[op]int{opCarried: 1, opDiv: 0}},
	} {
		nodes := traced(t, c.body)
		for o, want := range c.want {
			if got := len(only(o, nodes)); got != want {
				t.Errorf("%s: %d operations of kind %d, want %d", c.name, got, o, want)
			}
		}
	}
}

func TestInvariantsLeaveTheLoop(t *testing.T) {
	nodes := traced(t, "a := w; for range trips { a += x[row] / w }; out[row] = a - 1")
	for o, want := range map[op]phase{opDiv: beforeLoop, opAdd: inLoop, opSub: afterLoop, opStore: afterLoop} {
		if found := only(o, nodes); len(found) != 1 || found[0].phase != want {
			t.Errorf("the operation of kind %d is not once in phase %d", o, want)
		}
	}
}

func TestUnsupportedGoIsRefusedWithItsPlace(t *testing.T) {
	for body, construct := range map[string]string{
		"var a float64; out[row] = a":                            "DeclStmt",
		"for i := 0; i < 3; i++ { out[row] = w }":                "ForStmt",
		"switch { default: out[row] = w }":                       "SwitchStmt",
		"if w > 0 { return }; out[row] = w":                      "ReturnStmt",
		"if w > 0 { out[row] = w }":                              "IndexExpr",
		"out[row] = global":                                      "Ident",
		"out[row] = float64(row)":                                "CallExpr",
		"out[row] = min(w, x[row], 1)":                           "CallExpr",
		"p := pair{b: w, a: 1}; out[row] = p.a":                  "CompositeLit",
		"p := pair{w, w}; p.a = 1; out[row] = p.a":               "SelectorExpr",
		"out[row] = x[0]":                                        "IndexExpr",
		"out[row] = x[trips]":                                    "IndexExpr",
		"out[row] = x[row+trips]":                                "BinaryExpr",
		"out[row] = x[2*row]":                                    "BinaryExpr",
		"out[row] = x[row<<1]":                                   "BinaryExpr",
		"b := uint64(1); _ = b << b":                             "BinaryExpr",
		"x[row] = w; out[row] = x[row]":                          "IndexExpr",
		"z := x; if w > 0 { z = y }; out[row] = z[row]":          "IfStmt",
		"for i := range 3 { out[row+i] = w }":                    "RangeStmt",
		"for range row { out[row] = w }":                         "RangeStmt",
		"n := 3; for range n { out[row] = w }":                   "RangeStmt",
		"n := trips + 1; for range n { out[row] = w }":           "RangeStmt",
		"if w > 0 { for range trips { w += 1 } }":                "RangeStmt",
		"for range trips { w += 1 }; for range trips { w *= 2 }": "RangeStmt",
		"for range trips { for range trips { w += 1 } }":         "RangeStmt",
		"i := row; for range trips { w += x[i]; i += 1 }; _ = w": "RangeStmt",
	} {
		_, err := assemble(kernelOf(t, body), instructionSets[0])
		if err == nil || !strings.Contains(err.Error(), "kernel.go:4:") || !strings.HasSuffix(err.Error(), "*ast."+construct) {
			t.Errorf("%s: got %v, want a refusal of the %s", body, err, construct)
		}
	}
}

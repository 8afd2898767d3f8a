package main

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryOperationIsScheduledOnceAfterItsOperands(t *testing.T) {
	src := loadFormulas()
	for _, k := range src.kernels {
		g := newGraph()
		trace(src, g, k, 0)
		nodes := g.live()
		order := slices.Concat(schedule(nodes, beforeLoop), schedule(nodes, inLoop), schedule(nodes, afterLoop))
		if want := slices.DeleteFunc(slices.Clone(nodes), (*node).inMemory); len(order) != len(want) {
			t.Errorf("%s: %d of %d operations are scheduled", k.Name, len(order), len(want))
		}
		for i, n := range order {
			for _, arg := range n.operands() {
				if !arg.inMemory() && !slices.Contains(order[:i], arg) {
					t.Errorf("%s: operation %d comes before its operand", k.Name, i)
				}
			}
		}
	}
}

func TestOrderOfOperations(t *testing.T) {
	for _, c := range []struct {
		name, body string
		want       []op
	}{
		{"independent chains overlap", "out[row] = max(x[row]+1+2+3, y[row]-1-2-3)",
			[]op{opAdd, opSub, opAdd, opSub, opAdd, opSub, opMax, opStore}},
		{"the longest chain starts first", "out[row] = max(x[row]+1, y[row]/3)",
			[]op{opDiv, opAdd, opMax, opStore}},
		{"a store waits for its cell's readers", "old := x[row]; x[row] = w; out[row] = w/3 + old",
			[]op{opDiv, opAdd, opStore, opStore}},
	} {
		var got []op
		for _, n := range schedule(traced(t, c.body), beforeLoop) {
			got = append(got, n.op)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestExchangesAreRefused(t *testing.T) {
	for _, body := range []string{
		"x[row], y[row] = y[row], x[row]",
		"a, b := x[row], y[row]; for range trips { a, b = b, a }; out[row] = a",
	} {
		if _, err := assemble(kernelOf(t, body), instructionSets[0]); err == nil || !strings.Contains(err.Error(), "exchange") {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

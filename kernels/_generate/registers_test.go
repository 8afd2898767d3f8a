package main

import "testing"

func TestTheValueNeededLastIsEvicted(t *testing.T) {
	soon, later, last := &node{op: opAdd}, &node{op: opAdd}, &node{op: opAdd}
	for _, c := range []struct {
		name          string
		reads, pinned []*node
		evicted       *node
		spills        int
	}{
		{"all are needed", []*node{soon, later, last}, nil, last, 1},
		{"the last is an operand", []*node{soon, later, last}, []*node{last}, later, 1},
		{"one is dead", []*node{later, last}, nil, soon, 0},
	} {
		var order []*node
		for _, n := range c.reads {
			order = append(order, &node{op: opSqrt, args: [3]*node{n}})
		}
		f := &neonFunction{}
		r := newRegisters(f, &f.frame, []vector{0, 1, 2}, order)
		r.holds, r.pinned = []*node{later, last, soon}, c.pinned
		r.claim(&node{op: opMul})
		if r.holding(c.evicted) || len(r.slots) != c.spills {
			t.Errorf("%s: the value is still held: %v; %d spills, want %d", c.name, r.holding(c.evicted), len(r.slots), c.spills)
		}
	}
}

package lanes

import "math"

// A walk's probabilities are integrals of G(z)·zᵏ, alone for a point and over
// 1 − z·e^−pole for a tail. The circle stays on the saddle's side of the pole.

// planWalk places each row's circle.
//
//lanes:kernel
func planWalk(row int, b *Block) {
	w, pole, scale := b.walk(row), b.Pole[row], b.Scale[row]
	saddle, spread, width := w.saddle()
	u := min(saddle, pole-poleGap*width)
	out, in, residue := pole-u, distant, 0.0
	if saddle > pole {
		u = max(saddle, pole+poleGap*width)
		out, in, residue = distant, u-pole, 1
	}
	p := w.at(u)
	step, count := p.nodes(w.k, depth+0.5*spread*(u-saddle)*(u-saddle), out, in)
	if p.height+scale < minPower {
		count = 0
	}
	reach := exp(u - pole)
	gap := 1 - reach
	if math.Abs(u-pole) < 0.5 {
		sinh, bend := hyperbolic(u - pole)
		gap = -(sinh + bend)
	}
	b.storeRing(row, p, step, count, gap, reach)
	b.Factor[row] = exp(p.height+scale) * step * (1 / math.Pi)
	b.Residue[row] = residue
}

// sumWalk sums the point's and the tail's integrands.
//
//lanes:kernel
func sumWalk(row int, b *Block, trips int) {
	g, r := b.ring(row)
	gap, reach := b.SortedRings.Gap[row], b.SortedRings.Reach[row]
	at, tail := 0.0, 0.0
	for range trips {
		turn, size, over := g.weight(r)
		re, imConj := gap+reach*r.vers, reach*r.sin
		square := re*re + imConj*imConj
		size /= over * square
		at += size * (real(turn) * square)
		tail += size * (real(turn)*re - imag(turn)*imConj)
		r = g.next(r)
	}
	b.SortedSums.First[row], b.SortedSums.Second[row] = at, tail
}

// finishWalk adds the residue, which is that of a pole at 1: callers keep any other pole beyond the saddle.
//
//lanes:kernel
func finishWalk(row int, b *Block) {
	whole, passed := exp(b.Scale[row]), b.Residue[row]
	tail := b.Factor[row] * b.Sums.Second[row]
	b.Walk.At[row] = max(b.Factor[row]*b.Sums.First[row], 0)
	b.Walk.Below[row] = max(whole*passed+tail, 0)
	b.Walk.Above[row] = max(whole*(1-passed)-tail, 0)
}

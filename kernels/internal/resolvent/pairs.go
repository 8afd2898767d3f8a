package resolvent

import (
	"slices"

	"mm1filter/kernels/internal/lanes"
)

// MaxPairLevels is the widest window of a chain with two phases, whose factors take 192 MiB.
const MaxPairLevels = MaxLevels / 2

// A Pair is two phases of a birth-death chain, each of which leads to the other.
type Pair struct {
	Births [2]float64 // the factor on the rates up
	Ends   [2]float64 // the rate at which the phase ends
}

// Pairs is BirthDeath for a chain with two phases. The mass and the sums have a cell for each, at 2·level + phase.
func (w *Workspace) Pairs(p Pair, h float64, mass, up, down []float64, out Sums) {
	levels := len(mass) / 2
	_, _ = up[levels-1], down[levels-1] // the assembly checks no bounds
	if len(w.pairFactors) < levels {
		w.pairFactors = make([]lanes.PairFactor, max(min(levels+levels/2, MaxPairLevels), levels, aligned))
		w.extendDither(len(w.pairFactors))
	}
	w.byPhase = slices.Grow(w.byPhase[:0], 8*levels)[:8*levels]
	clear(w.byPhase[2*levels:])
	part := func(i int) []float64 { return w.byPhase[i*levels:][:levels] }
	mass0, mass1, end0, end1, null0, null1, average0, average1 := part(0), part(1), part(2), part(3), part(4), part(5), part(6), part(7)
	for n := range mass0 {
		mass0[n], mass1[n] = mass[2*n], mass[2*n+1]
	}
	w.setNodes(h)
	tier := lanes.Active
	tier.EliminatePairs(0, lanes.NodeCount, w.pairFactors, &w.z, mass0, mass1, up, down, w.dither, p.Births[0], p.Births[1], p.Ends[0], p.Ends[1], levels)
	tier.SubstitutePairs(0, lanes.NodeCount, w.pairFactors, &rule, w.dither, end0, end1, null0, null1, levels)
	if out.Average != nil {
		tier.AveragePairs(0, lanes.NodeCount, w.pairFactors, &rule, w.dither, average0, average1, levels)
		interleave(out.Average, average0, average1)
	}
	interleave(out.End, end0, end1)
	interleave(out.Null, null0, null1)
}

func interleave(to, even, odd []float64) {
	for n, x := range even {
		to[2*n], to[2*n+1] = x, odd[n]
	}
}

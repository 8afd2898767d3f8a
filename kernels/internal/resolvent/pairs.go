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
	// Open lets mass leave by the top of the window, and lets errors be in proportion to a neighbour's mass. That is faster.
	Open bool
}

// Pairs is BirthDeath for a chain with two phases. The mass and the sums have a cell for each, at 2·level + phase.
func (w *Workspace) Pairs(p Pair, h float64, mass, up, down []float64, out Sums) {
	levels := len(mass) / 2
	_, _ = up[levels-1], down[levels-1] // the assembly checks no bounds
	w.setNodes(h)
	far := w.far.plan(p, &w.z, up[:levels], down[:levels])
	near := levels - far
	w.far.used = far > 0
	if len(w.pairFactors) < near {
		w.pairFactors = make([]lanes.PairFactor, max(min(near+near/2, MaxPairLevels), near, aligned))
		w.extendDither(len(w.pairFactors))
	}
	w.byPhase = slices.Grow(w.byPhase[:0], 8*levels)[:8*levels]
	clear(w.byPhase[2*levels : 6*levels])
	part := func(i int) []float64 { return w.byPhase[i*levels:][:levels] }
	mass0, mass1, end0, end1, null0, null1, average0, average1 := part(0), part(1), part(2), part(3), part(4), part(5), part(6), part(7)
	for n := range mass0 {
		mass0[n], mass1[n] = mass[2*n], mass[2*n+1]
	}
	tier, f := lanes.Active, &w.far
	eliminate := func(levels int) {
		tier.EliminatePairs(0, lanes.NodeCount, w.pairFactors, &w.carry, &w.z, mass0, mass1, up, down, w.dither, p.Births[0], p.Births[1], p.Ends[0], p.Ends[1], levels)
	}
	if join := near - 1; far > 0 {
		eliminate(join)
		tier.EliminateFar(0, lanes.NodeCount, f.own, f.factors, mass0[near:], mass1[near:], far)
		f.join(&w.pairFactors[join], &w.carry, mass0[join], mass1[join], w.dither[join])
		if f.grows {
			tier.FoldGrowth(0, lanes.NodeCount, f.own, f.growth, far)
		}
		tier.SubstituteFar(0, lanes.NodeCount, f.own, f.factors, &rule, end0[near:], end1[near:], null0[near:], null1[near:], far)
	} else {
		eliminate(near)
	}
	tier.SubstitutePairs(0, lanes.NodeCount, w.pairFactors, &rule, w.dither, end0, end1, null0, null1, near)
	if out.Average != nil {
		clear(w.byPhase[6*levels:])
		tier.AveragePairs(0, lanes.NodeCount, w.pairFactors, &rule, w.dither, average0, average1, near)
		if far > 0 {
			tier.AverageFar(0, lanes.NodeCount, f.own, f.factors, &rule, average0[near:], average1[near:], far)
		}
		interleave(out.Average, average0, average1)
	}
	interleave(out.End, end0, end1)
	interleave(out.Null, null0, null1)
}

// HadFarLevels reports whether the last call of Pairs had far levels, on which a strong drift does not make the rule unstable.
func (w *Workspace) HadFarLevels() bool { return w.far.used }

// FoldedGrowth reports whether it would have been unstable there otherwise.
func (w *Workspace) FoldedGrowth() bool { return w.far.used && w.far.grows }

func interleave(to, even, odd []float64) {
	for n, x := range even {
		to[2*n], to[2*n+1] = x, odd[n]
	}
}

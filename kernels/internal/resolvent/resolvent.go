// Package resolvent takes one step of a Markov chain at a cost that depends on neither the rates nor the time.
//
// With A the generator acting on distributions, exp(hA)·p is a contour integral of e^z·(z − hA)⁻¹·p. A rule of
// 16 nodes and their conjugates stands in for it, so a step is 16 banded solves. The rule is right to
// about 1e-13 while the mass moves no more than 2.3 of its own standard deviations. A second set of weights,
// whose sum should be next to nothing, shows when it has moved further.
//
// The caller chooses the step and the window of levels, and judges the result.
package resolvent

import "mm1filter/kernels/internal/lanes"

// MaxLevels is the widest window, whose factors take 128 MiB.
const MaxLevels = 1 << 18

// Sums receives a step's results, each times the step's length. They must be zeros, as long as the mass.
type Sums struct {
	End     []float64 // the distribution after the step
	Null    []float64 // next to nothing if End is right; under 1e-9, it is some 300 times End's error or more
	Average []float64 // the distribution averaged over the step, or nil if that is not wanted
}

// A Workspace is the memory of the solves. Its zero value is ready for use.
type Workspace struct {
	z       lanes.Complexes
	factors []lanes.Factor
	dither  []float64
	cells   []complex128

	pairFactors []lanes.PairFactor
	byPhase     []float64
	carry       lanes.PairCarry
	far         far
}

// BirthDeath takes a step of length h from mass. up[n] and down[n] are the rates across the cut above
// the window's nth level, and are 0 for its last. Their squares, and that of h, must be far within float64's range.
func (w *Workspace) BirthDeath(h float64, mass, up, down []float64, out Sums) {
	levels := len(mass)
	_, _, _, _ = up[levels-1], down[levels-1], out.End[levels-1], out.Null[levels-1] // the assembly checks no bounds
	if len(w.factors) < levels {
		w.factors = make([]lanes.Factor, max(levels+levels/2, aligned))
		w.extendDither(len(w.factors))
	}
	w.setNodes(h)
	tier := lanes.Active
	tier.Eliminate(0, lanes.NodeCount, w.factors, &w.z, mass, up, down, w.dither, levels)
	if out.Average == nil {
		tier.Substitute(0, lanes.NodeCount, w.factors, &rule, w.dither, out.End, out.Null, levels)
	} else {
		tier.SubstituteAverage(0, lanes.NodeCount, w.factors, &rule, w.dither, out.End, out.Null, out.Average[:levels], levels)
	}
}

func (w *Workspace) setNodes(h float64) {
	for k := range lanes.NodeCount {
		w.z.Re[k], w.z.Im[k] = rule.Poles.Re[k]/h, rule.Poles.Im[k]/h
	}
}

// aligned is how many factors make an allocation large enough to start on a page, and so on a cache line.
const aligned = 128

func (w *Workspace) extendDither(levels int) {
	const goldenRatio = 0x9e3779b97f4a7c15 // its multiples' fractions are spread evenly
	for n := uint64(len(w.dither)); n <= uint64(levels); n++ {
		w.dither = append(w.dither, 1+float64(n*goldenRatio)*0x1p-70)
	}
}

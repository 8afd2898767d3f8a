package resolvent

import (
	"math"
	"testing"
)

func TestFarLevelsMatchThePlainSweeps(t *testing.T) {
	const levels, servers, start = 1500, 40, 45
	for _, p := range []Pair{
		{Births: [2]float64{0.9, 1.4}, Ends: [2]float64{0.01, 0.04}},
		{Births: [2]float64{0, 1.5}, Ends: [2]float64{2, 0.5}},
		{Births: [2]float64{1, 1}, Ends: [2]float64{1e-6, 1e-6}},
		{Births: [2]float64{1.2, 0.1}, Ends: [2]float64{1e3, 1e4}},
	} {
		mass, up, down := make([]float64, 2*levels), make([]float64, levels), make([]float64, levels)
		mass[2*start], mass[2*start+1] = 0.7, 0.3
		for n := range levels - 1 {
			up[n], down[n] = 1, float64(min(n+1, servers))/servers
		}
		var w Workspace
		step := func(open bool) Sums {
			out := Sums{make([]float64, 2*levels), make([]float64, 2*levels), make([]float64, 2*levels)}
			p.Open = open
			if w.Pairs(p, 50, mass, up, down, out); w.HadFarLevels() != open {
				t.Fatalf("%v: far levels were used: %v", p, !open)
			}
			return out
		}
		want, got := step(false), step(true)
		var miss float64
		for i := range mass {
			miss += math.Abs(got.End[i]-want.End[i]) + math.Abs(got.Null[i]-want.Null[i]) + math.Abs(got.Average[i]-want.Average[i])
		}
		if !(miss/50 < 5e-12) { // three 1-norms of the rounding of two solves
			t.Errorf("%v: the sums differ by %v", p, miss/50)
		}
	}
}

package main

import (
	"errors"
	"fmt"
	"math"

	"mm1filter/kernels"
)

func useKernels() {
	nan, inf := math.NaN(), math.Inf(1)
	var e kernels.Evaluator
	mean := kernels.Column{Measure: "mean", Out: make([]float64, 6)}
	tail := kernels.Column{Measure: "p_ge", Arg: []float64{3, 3, 3, 3, 3, 3}, Out: make([]float64, 6)}
	check(e.Evaluate(kernels.Scenarios{
		Lambda:   []float64{0.9, 7, 1.5, 0.8, 0.8, nan},
		Mu:       []float64{1, 1, 1.2, 1, 1, 1},
		T:        []float64{10, 3, 15, 10, inf, 1},
		I:        []float64{0, 2, 3, 1, 0, 0},
		Servers:  []float64{1, 5, 2, 1, 1, 1},
		Capacity: []float64{inf, 9, nan, nan, nan, nan},
		Ramp:     []float64{nan, inf, 30, nan, nan, nan},
		SCV:      []float64{1, 1, 1, 0.25, 1, 1},
	}, mean, tail))
	fmt.Printf("models: %.9g %.9g\n", mean.Out, tail.Out)

	rows := kernels.Scenarios{Lambda: []float64{0.5, 1.5}, Mu: []float64{1, 2}, T: []float64{3, 4}}
	mean.Out = mean.Out[:2]
	paper := kernels.Evaluator{Method: "gauss-legendre", Nodes: 100, MaxWork: kernels.DefaultMaxWork}
	check(paper.Check("mean"))
	check(paper.Evaluate(rows, mean))
	fmt.Printf("the paper's rule: %.5g\n", mean.Out)

	goal := kernels.Goal{
		Unknown: "servers",
		Targets: []kernels.Target{{Measure: "p_le", Arg: []float64{2, 2}, AtLeast: true, Bound: 0.95}},
		Out:     make([]float64, 2),
	}
	check(goal.Check())
	check(e.Solve(rows, goal, mean))
	fmt.Printf("solved: %v %.9g\n", goal.Out, mean.Out)

	var queue kernels.State
	rows.State = []*kernels.State{&queue, &queue}
	check(e.CheckSchedule("mean"))
	check(e.Evaluate(rows, mean))
	fmt.Printf("schedule: %.9g %v\n", mean.Out, queue.Known())

	rows.Mu[1] = -1
	var refused kernels.RowErrors
	if errors.As(e.Evaluate(rows, mean), &refused) {
		var first kernels.RowError = refused[0]
		fmt.Println("refused:", len(refused), first.Row, first.Parameter, first.Column, first.Reason != "", queue.Known())
	}
	fmt.Printf("beside it: %.9g\n", mean.Out)

	for _, name := range []string{"lambda", "mu", "t", "i", "servers", "capacity", "ramp", "scv"} {
		fmt.Println("parameter:", name, kernels.CheckParameter(name, 2) == nil, kernels.CheckParameter(name, -1) == nil)
	}
	m, found := kernels.Lookup("p_ge")
	fmt.Println("measure:", found, m.Name, m.Arg, m.Whole, m.CheckArg(2) == nil, m.CheckArg(2.5) == nil)
	tier, _ := kernels.SIMD()
	fmt.Println("others:", len(kernels.Measures()) >= 32, tier != "", e.Check("no_such_measure") == nil)
}

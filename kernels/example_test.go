package kernels_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"mm1filter/kernels"
)

// A server at 90% load, from an empty start: after 10 and 100 mean service times, and in the end.
func ExampleEvaluator_Evaluate() {
	rows := kernels.Scenarios{
		Lambda: []float64{0.9, 0.9, 0.9},
		Mu:     []float64{1, 1, 1},
		T:      []float64{10, 100, math.Inf(1)},
	}
	mean := kernels.Column{Measure: "mean", Out: make([]float64, 3)}
	overflow := kernels.Column{Measure: "p_ge", Arg: []float64{10, 10, 10}, Out: make([]float64, 3)}

	var e kernels.Evaluator
	if err := e.Evaluate(rows, mean, overflow); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n%.4f\n", mean.Out, overflow.Out)
	// Output:
	// [2.5307 6.4439 9.0000]
	// [0.0133 0.2476 0.3487]
}

// A bad row does not stop the others.
func ExampleRowErrors() {
	rows := kernels.Scenarios{Lambda: []float64{1, 1}, Mu: []float64{-1, 0}, T: []float64{3, 3}}
	mean := kernels.Column{Measure: "mean", Out: make([]float64, 2)}

	var refused kernels.RowErrors
	if errors.As(new(kernels.Evaluator).Evaluate(rows, mean), &refused) {
		fmt.Println(refused[0])
	}
	fmt.Println(mean.Out)
	// Output:
	// row 0: mu: a rate must be 0 or more
	// [NaN 3]
}

// 200 calls an hour of three minutes each, of which at most 20% may wait longer than 20 seconds.
func ExampleEvaluator_Solve() {
	rows := kernels.Scenarios{Lambda: []float64{200}, Mu: []float64{20}, T: []float64{math.Inf(1)}}
	goal := kernels.Goal{
		Unknown: "servers",
		Targets: []kernels.Target{{Measure: "p_wait_gt", Arg: []float64{20.0 / 3600}, Bound: 0.2}},
		Out:     make([]float64, 1),
	}
	if err := new(kernels.Evaluator).Solve(rows, goal); err != nil {
		log.Fatal(err)
	}
	fmt.Println(goal.Out)
	// Output: [14]
}

// Before the doors open, customers gather at 3 an hour for two hours, and then at 5 an hour for one.
func ExampleState() {
	var shop kernels.State
	rows := kernels.Scenarios{
		Lambda: []float64{3, 5}, Mu: []float64{0, 0}, T: []float64{2, 1},
		State: []*kernels.State{&shop, &shop},
	}
	mean := kernels.Column{Measure: "mean", Out: make([]float64, 2)}
	if err := new(kernels.Evaluator).Evaluate(rows, mean); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", mean.Out)
	// Output: [6.0 11.0]
}

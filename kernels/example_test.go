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

package pipeline

import (
	"errors"
	"math"

	"mm1filter/kernels"
)

// A standIn is a way to derive a parameter that is absent from another that is there.
type standIn struct {
	name, formula string
	// needs lists the other parameters that derive uses. They come earlier in the table.
	needs  []string
	derive func(dst, standIn []float64, known *kernels.Scenarios)
}

var (
	fromServiceTime = standIn{name: "service_time", formula: "1 / service_time", derive: muFromServiceTime}
	fromArrivals    = standIn{name: "arrivals", formula: "arrivals / duration", derive: lambdaFromArrivals}
	fromRho         = standIn{name: "rho", formula: "rho × servers × mu", needs: []string{"servers", "mu"}, derive: lambdaFromRho}
)

func muFromServiceTime(dst, serviceTime []float64, _ *kernels.Scenarios) {
	for row, s := range serviceTime {
		dst[row] = 1 / s
	}
}

func lambdaFromRho(dst, rho []float64, known *kernels.Scenarios) {
	for row, rate := range known.Mu {
		if known.Servers != nil {
			rate *= known.Servers[row] // first, so that rho = 1 is exactly critical
		}
		if rate < 0 || math.IsInf(rate, 0) {
			rate = 0 // keeps lambda valid, so that the kernels blame the cause
		}
		dst[row] = rho[row] * rate
	}
}

func lambdaFromArrivals(dst, arrivals []float64, known *kernels.Scenarios) {
	for row, duration := range known.T {
		if duration < 0 || arrivals[row] == 0 {
			duration = 1 // likewise, and no arrivals in no time are a rate of 0
		}
		dst[row] = arrivals[row] / math.Abs(duration)
	}
}

var (
	errRho         = errors.New("a load must be finite and 0 or more")
	errArrivals    = errors.New("a count of arrivals must be finite and 0 or more")
	errDuration    = errors.New("a duration must be finite and 0 or more")
	errServiceTime = errors.New("a service time must be more than 0")
)

// amount returns a check that gives err for what is negative or infinite.
func amount(err error) func(float64) error {
	return func(x float64) error {
		if x < 0 || math.IsInf(x, 0) {
			return err
		}
		return nil
	}
}

func checkServiceTime(s float64) error {
	if s <= 0 {
		return errServiceTime
	}
	return nil
}

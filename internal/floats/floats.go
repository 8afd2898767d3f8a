// Package floats scans columns of float64.
package floats

import (
	"math"
	"slices"
)

// AnyNaN reports whether any value is NaN. It looks at four at a time,
// through their sum, which is NaN only if one is or if infinities cancel.
func AnyNaN(values []float64) bool {
	for ; len(values) >= 4; values = values[4:] {
		if math.IsNaN((values[0]+values[1])+(values[2]+values[3])) && slices.ContainsFunc(values[:4], math.IsNaN) {
			return true
		}
	}
	return slices.ContainsFunc(values, math.IsNaN)
}

package floats

import (
	"math"
	"testing"
)

func TestAnyNaNAtEveryPlace(t *testing.T) {
	for n := range 11 {
		values := make([]float64, n)
		for i := range values {
			values[i] = math.Inf(1 - i%2*2)
		}
		if AnyNaN(values) {
			t.Errorf("%v has no NaN", values)
		}
		for i, kept := range values {
			if values[i] = math.NaN(); !AnyNaN(values) {
				t.Errorf("%v has a NaN", values)
			}
			values[i] = kept
		}
	}
}

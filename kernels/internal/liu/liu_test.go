package liu

import (
	"math"
	"math/big"
	"testing"
)

// summed adds up nᵏρⁿ in 200 bits, for every k.
func summed(lambda, mu float64, top int) (moments [maxOrder + 1]float64) {
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(200) }
	rho, mass := number(0).Quo(number(lambda), number(mu)), number(1)
	var sums [maxOrder + 1]big.Float
	for n := range top + 1 {
		term, level := number(0).Set(mass), number(float64(n))
		for k := range sums {
			sums[k].Add(&sums[k], term)
			term.Mul(term, level)
		}
		mass.Mul(mass, rho)
	}
	for k := range moments {
		moments[k], _ = number(0).Quo(&sums[k], &sums[0]).Float64()
	}
	return moments
}

func TestAcceptedMomentsAreRight(t *testing.T) {
	for _, lambda := range []float64{1e-200, 1e-9, 0.03, 0.9, 2.1, 2.7, 2.97, 3 - 1e-9, 3 + 1e-9, 3.03, 4, 9, 1e9, 1e200} {
		for _, capacity := range []float64{1, 2, 10, 100, 2000, math.Inf(1)} {
			if capacity > 2000 && lambda > 2.7 || capacity > 10 && (lambda < 0.01 || lambda > 10) {
				continue // the sum would be too long, or its terms too far apart to add quickly
			}
			for k, want := range summed(lambda, 3, int(min(capacity, 2000))) {
				if got, ok := Moment(lambda, 3, capacity, k); ok && !(math.Abs(got-want) <= tolerance*want) {
					t.Errorf("lambda %v, capacity %v: moment %d = %v, want %v", lambda, capacity, k, got, want)
				}
			}
		}
	}
}

func TestWhereTheRecursionIsUsed(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		lambda, mu, capacity float64
		k                    int
		ok                   bool
	}{
		{0.9, 1, inf, 20, true}, {0.5, 1, inf, 8, true}, {0.5, 1, 50, 4, true}, {3, 1, 2000, 6, true}, {0, 1, 5, 3, true},
		{0.99, 1, 10, 8, false}, {1, 1, 10, 1, false}, {2, 1, inf, 1, false}, {1, 0, 5, 1, false}, {0.5, 1, inf, 21, false},
	} {
		if _, ok := Moment(c.lambda, c.mu, c.capacity, c.k); ok != c.ok {
			t.Errorf("%+v: ok is %v", c, ok)
		}
	}
}

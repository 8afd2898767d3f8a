// Package liu computes the stationary moments of M/M/1 and M/M/1/B by the
// recursions of Liu, Jiang and Horiguchi, and says when rounding has spoilt them.
//
// The paper is J. Liu, X. Jiang and S. Horiguchi, "Recursive Formula for the Moments
// of Queue Length in the M/M/1 Queue" (2008), doi:10.1109/LCOMM.2008.080700. The
// recursions are its (6) and (23), with C(k+1, l) for their misprinted binomial.
package liu

import "math"

const (
	maxOrder  = 20
	unit      = 0x1p-53 // the relative error of one rounding
	tolerance = 1e-13
)

// A bounded is a value with a first-order bound on its absolute error.
type bounded struct{ value, err float64 }

// add adds factor·x, where the factor carries the given number of roundings.
func (sum *bounded) add(factor, roundings float64, x bounded) {
	product := factor * x.value
	sum.value += product
	sum.err += math.Abs(factor)*x.err + unit*((roundings+1)*math.Abs(product)+math.Abs(sum.value))
}

// Moment returns E Lᵏ in the steady state, for 0 ≤ k ≤ 20. A capacity of +Inf
// means M/M/1. With P the probability of a full system, and C(k+1, l) for the
// misprinted binomial, the paper's (6) and (23) are
//
//	(k+1)(1−ρ)Mₖ = Σ C(k+1,l)((−1)ˡ+ρ)Mₖ₊₁₋ₗ − (−1)ᵏ⁺¹(1−ρ) − ρP((B+1)ᵏ⁺¹ − Bᵏ⁺¹ + (−1)ᵏ⁺¹)
//
// summed over 2 ≤ l ≤ k+1. The terms can cancel, so ok reports whether a running
// bound on the rounding error is below 1e-13 of the value. It is false where
// the recursion does not apply: μ = 0, ρ = 1, or ρ > 1 without a capacity.
func Moment(lambda, mu, capacity float64, k int) (value float64, ok bool) {
	unlimited := math.IsInf(capacity, 1)
	switch {
	case k == 0:
		return 1, true
	case k < 0 || k > maxOrder || mu == 0 || lambda == mu || unlimited && lambda > mu:
		return 0, false
	case lambda == 0:
		return 0, true
	}
	rho, slack := lambda/mu, (mu-lambda)/mu
	var full bounded
	if !unlimited {
		full = fullProbability(lambda, mu, capacity)
	}
	var moments [maxOrder + 1]bounded
	binomials := [maxOrder + 2]float64{1, 1}
	for n := 1; n <= k; n++ {
		for l := n + 1; l > 0; l-- {
			binomials[l] += binomials[l-1]
		}
		// The term l = n+1 and the constant make this multiple of ρ, without cancelling.
		constant := float64(2 * (n % 2))
		var sum bounded
		sum.add(rho, 1, bounded{value: constant})
		for l := n; l >= 2; l-- {
			factor := 1 + rho
			if l%2 == 1 {
				factor = -slack
			}
			sum.add(binomials[l]*factor, 3, moments[n+1-l])
		}
		if !unlimited {
			growth := 0.0 // (B+1)ⁿ⁺¹ − Bⁿ⁺¹ − 1
			for l := 1; l <= n; l++ {
				growth = (growth + binomials[l]) * capacity
			}
			sum.add(-rho*(growth+constant), float64(2*n+3), full)
		}
		moments[n].add(1/(float64(n+1)*slack), 4, sum)
	}
	if m := moments[k]; m.err < tolerance*m.value {
		return m.value, true
	}
	return 0, false
}

// fullProbability is (1−ρ)ρᴮ/(1−ρᴮ⁺¹), in a form that neither overflows nor cancels.
func fullProbability(lambda, mu, capacity float64) bounded {
	low, high := min(lambda, mu), max(lambda, mu)
	gap := (high - low) / high
	decay := math.Log1p(-gap)
	if gap > 0.5 {
		decay = math.Log(low / high)
	}
	p, roundings := gap/-math.Expm1((capacity+1)*decay), 10.0
	if lambda < mu {
		p *= math.Exp(capacity * decay)
		roundings += 3 - 5*capacity*decay
	}
	return bounded{p, p * roundings * unit}
}

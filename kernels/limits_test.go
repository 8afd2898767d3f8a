package kernels

import (
	"fmt"
	"math"
	"testing"
)

// These tests go where the oracle cannot, up to the stated limits. Each tolerance is
// the limiting law's own error term, plus the error that the package promises.
const (
	transientPromise = 1e-9
	steadyPromise    = 1e-11
)

func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
func normalPDF(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) }

func single(lambda, mu, t, i float64) system { return mmck(lambda, mu, t, i, 1, inf) }

func at(name string, arg float64) string { return fmt.Sprintf("%s:%v", name, arg) }

// follows checks a measure against a limiting law that is itself off by at most slack.
func (q system) follows(t *testing.T, spec string, want, slack float64) {
	t.Helper()
	promise := transientPromise
	if q.t == inf {
		promise = steadyPromise
	}
	allowed := slack + promise*max(1, math.Abs(want))
	if got := q.values(t, spec)[0]; !(math.Abs(got-want) <= allowed) {
		t.Errorf("%+v: %s = %v, want %v within %.2g", q, spec, got, want, allowed)
	}
}

// keepsDigits checks a small probability against a law with the relative error slack.
func (q system) keepsDigits(t *testing.T, spec string, want, slack float64) {
	t.Helper()
	if got := q.values(t, spec)[0]; !(math.Abs(got/want-1) <= slack+1e-8) {
		t.Errorf("%+v: %s = %v, want %v to %.2g of itself", q, spec, got, want, slack+1e-8)
	}
}

// brownian is Brownian motion of variance 1 at time 1, reflected at 0.
type brownian struct{ start, drift float64 }

func (b brownian) above(y float64) float64 {
	return normalCDF(b.start+b.drift-y) + math.Exp(2*b.drift*y)*normalCDF(-y-b.start-b.drift)
}

func (b brownian) hasHitZero() float64 {
	return normalCDF(-b.start-b.drift) + math.Exp(-2*b.drift*b.start)*normalCDF(b.drift-b.start)
}

// moment integrates k·y^(k−1)·P(X > y) by Simpson's rule, to about 1e-12.
func (b brownian) moment(k float64) (sum float64) {
	const h = 0x1p-11
	f := func(y float64) float64 { return k * math.Pow(y, k-1) * b.above(y) }
	for y := 0.0; y < b.start+max(b.drift, 0)+12; y += 2 * h {
		sum += f(y) + 4*f(y+h) + f(y+2*h)
	}
	return sum * h / 3
}

// With σ² = (λ+μ)t and a drift of d·σ, (L + ½)/σ tends to reflected Brownian motion. The half
// removes the error of order 1/σ. What is left is the walk's third and fourth cumulants, d/σ² and
// 1/σ², on a law whose narrowest feature is 1/(1 + 2|d|) wide.
func TestReflectedBrownianMotionWithDrift(t *testing.T) {
	for _, sigma := range []float64{0x1p15, 1e6} {
		for _, drift := range []float64{-3, -0.5, 0.25, 2} {
			for _, i := range []float64{0, sigma / 2, 3 * sigma} {
				q := single((sigma+drift)*sigma/2, (sigma-drift)*sigma/2, 1, i)
				b := brownian{(i + 0.5) / sigma, drift}
				slack := math.Pow((1+2*math.Abs(drift))/sigma, 2)
				first, second := b.moment(1), b.moment(2)
				eachTier(t, func(t *testing.T) {
					q.follows(t, "mean", sigma*first-0.5, sigma*slack)
					q.follows(t, "var", sigma*sigma*(second-first*first), sigma*sigma*slack)
					q.follows(t, "p_emptied", brownian{i / sigma, drift}.hasHitZero(), slack)
					for _, y := range []float64{0.125, 1, 4} {
						q.follows(t, at("p_ge", y*sigma), b.above(y), slack)
						q.follows(t, at("p_le", y*sigma-1), 1-b.above(y), slack)
					}
				})
			}
		}
	}
}

// A queue that stays 100σ from 0 is the free walk, whose cumulants are a − b and a + b in turn. Its
// moments are exact. Edgeworth's series with the skewness term leaves (1 + x⁶)/σ² at x deviations.
func TestFreeWalkFarFromZero(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, q := range []system{
			single(5e11, 5e11, 1, 9e8), single(4.996e11, 5.004e11, 1, 1e9), single(5.002e11, 4.998e11, 1, 5e8),
			single(1e8, 9e8, 1, 1e9), single(0, 8e8, 1, 1e9), single(7e8, 0, 1, 2e8), single(6e8, 2e8, 1, 1e8),
		} {
			drift, variance := q.lambda-q.mu, q.lambda+q.mu
			mean, sigma := q.i+drift, math.Sqrt(variance)
			for spec, want := range map[string]float64{
				"mean": mean, "mean_q": mean - 1, "var": variance, "sd_q": sigma, "mean_avg": q.i + drift/2,
				"moment:3": mean*mean*mean + 3*mean*variance + drift, "moment:20": walkMoment(20, mean, drift, variance),
				"p_empty": 0, "p_emptied": 0, "utilization_avg": 1,
			} {
				q.follows(t, spec, want, 0)
			}
			skew := drift / variance / sigma
			for _, deviations := range []float64{-6, -1.5, 0, 0.7, 6} {
				n := math.Round(mean + deviations*sigma)
				x, edge := (n-mean)/sigma, (n-0.5-mean)/sigma
				slack := (1 + math.Pow(x, 6)) / variance
				for _, name := range []string{"p_eq", "walk_p_eq", "p_eq_unemptied"} {
					q.keepsDigits(t, at(name, n), normalPDF(x)/sigma*(1+skew*x*(x*x-3)/6), slack)
				}
				q.keepsDigits(t, at("p_ge", n), normalCDF(-edge)+normalPDF(edge)*skew*(edge*edge-1)/6, slack)
			}
		}
	})
}

// walkMoment is the moment of order k whose cumulants are mean, variance, drift, variance, drift and so on.
func walkMoment(k int, mean, drift, variance float64) float64 {
	moments := []float64{1}
	for n := 1; n <= k; n++ {
		sum, choose := mean*moments[n-1], 1.0
		for j := 2; j <= n; j++ {
			choose *= float64(n-j+1) / float64(j-1)
			sum += choose * [2]float64{variance, drift}[j%2] * moments[n-j]
		}
		moments = append(moments, sum)
	}
	return moments[k]
}

// The largest backlog drains in i/(μ−λ), and the transient then falls as e^(−(√μ−√λ)²t), below e^−200 here.
// The area under the mean exceeds the steady state's by (i(i+1) − E L(L+1))/(2(μ−λ)), from Poisson's equation.
func TestLargestBacklogSettles(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, idle := range []float64{1 - 0x1p-20, 0.5, 0x1p-8} {
			rho := 1 - idle
			q, mean := single(rho, 1, 5e11, 1e9), rho/idle
			q.follows(t, "mean", mean, 0)
			q.follows(t, "var", mean/idle, 0)
			q.follows(t, "mean_avg", mean+(q.i*(q.i+1)-2*mean/idle)/(2*idle*q.t), 0)
			q.follows(t, "utilization_avg", rho+(q.i-mean)/q.t, 0)
			q.follows(t, "p_wait_gt:3", rho*math.Exp(-3*idle), 0)
			n := math.Floor(-240 / math.Log10(rho))
			q.keepsDigits(t, at("p_ge", n), math.Pow(rho, n), 0)
			q.keepsDigits(t, at("p_eq", n), idle*math.Pow(rho, n), 0)
		}
	})
}

// M/M/1/K's steady state is a truncated geometric law, here in closed form with ρ = e^−θ.
func TestLargestCapacityIsTruncatedGeometric(t *testing.T) {
	const capacity, states = 1e9, 1e9 + 1
	for _, excess := range []float64{-0x1p-26, -0x1p-30, 0x1p-32, 0x1p-28} {
		q, theta := mmck(1+excess, 1, inf, 0, 1, capacity), -math.Log1p(excess)
		mass := func(levels float64) float64 { return math.Expm1(-theta*levels) / math.Expm1(-theta*states) }
		q.follows(t, "mean", 1/math.Expm1(theta)-states/math.Expm1(theta*states), 0)
		q.follows(t, "var", math.Pow(2*math.Sinh(theta/2), -2)-math.Pow(2*math.Sinh(theta*states/2)/states, -2), 0)
		q.follows(t, "p_le:299999999", mass(3e8), 0)
		q.keepsDigits(t, "p_full", mass(1)*math.Exp(-theta*capacity), 0)
	}
}

// With c servers and a load of c − β√c, the chance of waiting tends to Halfin and Whitt's 1/(1 + βΦ(β)/φ(β)),
// and √c times Erlang's loss to φ(β)/Φ(β). Both rest on a normal law for Poisson(load), and its skewness
// leaves a relative error of order (1 + β³)/√c. Given a wait, the queue is exactly geometric.
func TestHalfinWhittRegime(t *testing.T) {
	for _, servers := range []float64{1e4, 1e6} {
		for _, beta := range []float64{0.1, 0.5, 1, 2} {
			root := math.Sqrt(servers)
			spare, hazard, slack := beta*root, normalPDF(beta)/normalCDF(beta), (1+beta*beta*beta)/root
			q := mmck(servers-spare, 1, inf, 0, servers, inf)
			q.keepsDigits(t, "p_wait_gt:0", hazard/(hazard+beta), slack)
			waits := q.values(t, "p_wait_gt:0")[0]
			q.follows(t, "mean_q", waits*q.lambda/spare, 0)
			q.follows(t, at("p_wait_gt", 1/spare), waits/math.E, 0)
			q.follows(t, "throughput", q.lambda, 0)
			q.capacity = 1e9
			q.follows(t, "mean", q.lambda+waits*q.lambda/spare, 0)
			q.capacity = servers
			q.keepsDigits(t, "p_full", hazard/root, slack)
		}
	}
}

// While a million servers are never all busy, L is Binomial(i, e^−μt) + Poisson(ρ(1 − e^−μt)). In the middle
// of the largest capacity it is the free walk, served at the rate of all the servers.
func TestLargestChainsAwayFromTheirBorders(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		q := mmck(8e5, 1, 0.01, 9e5, 1e6, inf)
		gone := -math.Expm1(-q.t)
		q.follows(t, "mean", q.i*(1-gone)+q.lambda*gone, 0)
		q.follows(t, "var", q.i*gone*(1-gone)+q.lambda*gone, 0)
		for _, q := range []system{mmck(3e5, 2e5, 1, 9e8, 1, 1e9), mmck(1.5e6, 1, 0.004, 9e8, 1e6, 1e9)} {
			q.follows(t, "mean", q.i+(q.lambda-q.servers*q.mu)*q.t, 0)
			q.follows(t, "var", (q.lambda+q.servers*q.mu)*q.t, 0)
		}
	})
}

// With λt below 1e-15 an arrival finds the queue empty and is alone, so E L(s) is ρ(1 − e^−μs) to that share
// of itself. In a short unit of time the wait is large though the length is tiny, and needs all its digits.
func TestWaitsInLightTrafficAndAShortUnit(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, b := range []float64{0.01, 0.24, 0.26, 1, 3, 50} {
			const mu, rho = 1e-20, 1e-17
			q := single(rho*mu, mu, b/mu, 0)
			q.follows(t, "mean_wait", -rho/mu*math.Expm1(-b), 0)
			q.follows(t, "mean_wait_avg", rho/mu*(1+math.Expm1(-b)/b), 0)
		}
	})
}

package kernels

import (
	"fmt"
	"math"
	"testing"
)

// uniformized returns the law of L by uniformization, whose terms are all
// positive and which shares nothing with the contour rule. With absorbing, L stays at 0 once there.
func (q queue) uniformized(absorbing bool) []float64 {
	events, up := (q.lambda+q.mu)*q.t, q.lambda/(q.lambda+q.mu)
	down, steps := q.mu/(q.lambda+q.mu), int(q.i+3*events)+200
	p, law := make([]float64, int(q.i)+steps+2), make([]float64, int(q.i)+steps+2)
	p[int(q.i)] = 1
	weight := math.Exp(-events)
	for step := range steps {
		next := make([]float64, len(p))
		for n, mass := range p[:len(p)-1] {
			law[n] += weight * mass
			if absorbing && n == 0 {
				next[0] += mass
				continue
			}
			next[n+1] += up * mass
			next[max(n-1, 0)] += down * mass
		}
		p, weight = next, weight*events/float64(step+1)
	}
	return law
}

func expect(law []float64, f func(n float64) float64) (sum float64) {
	for n, p := range law {
		sum += p * f(float64(n))
	}
	return sum
}

func meanAndVariance(law []float64, f func(n float64) float64) (mean, variance float64) {
	mean = expect(law, f)
	return mean, expect(law, func(n float64) float64 { return (f(n) - mean) * (f(n) - mean) })
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// modestQueues covers every region of the method with loads and times that uniformization can reach.
func modestQueues() (all []queue) {
	for _, lambda := range []float64{0, 1e-30, 1e-8, 1e-3, 0.3, 1 - 1e-9, 1, 1.1, 3} {
		for _, t := range []float64{1e-60, 1e-9, 1e-3, 0.02, 0.7, 4, 45} {
			for _, i := range []float64{0, 1, 2, 30} {
				all = append(all, queue{lambda, 1, t, i}, queue{1, lambda, t, i})
			}
		}
	}
	return all
}

func TestAgainstUniformization(t *testing.T) {
	type known struct {
		queue
		absolute, relative map[string]float64
	}
	var cases []known
	for _, q := range modestQueues() {
		law := q.uniformized(false)
		mean, variance := meanAndVariance(law, func(n float64) float64 { return n })
		meanQ, varianceQ := meanAndVariance(law, func(n float64) float64 { return max(n-1, 0) })
		c := known{q, map[string]float64{
			"mean": mean, "var": variance, "sd": math.Sqrt(variance),
			"mean_q": meanQ, "var_q": varianceQ, "sd_q": math.Sqrt(varianceQ),
		}, map[string]float64{"p_empty": law[0], "p_emptied": q.uniformized(true)[0]}}
		for _, level := range []float64{0, 1, 2, 7, 29, 30, 31, 60} {
			c.relative[fmt.Sprint("p_eq:", level)] = law[int(level)]
			c.relative[fmt.Sprint("p_ge:", level)] = expect(law, func(n float64) float64 { return indicator(n >= level) })
			c.relative[fmt.Sprint("p_le:", level)] = expect(law, func(n float64) float64 { return indicator(n <= level) })
		}
		cases = append(cases, c)
	}
	eachTier(t, func(t *testing.T) {
		for _, c := range cases {
			for spec, want := range c.absolute {
				if got := c.value(t, spec); !near(got, want, 1e-12) {
					t.Errorf("%+v: %s = %v, want %v", c.queue, spec, got, want)
				}
			}
			for spec, want := range c.relative {
				if got := c.value(t, spec); !(math.Abs(got-want) <= 1e-11*want+1e-250) {
					t.Errorf("%+v: %s = %v, want %v to 11 digits", c.queue, spec, got, want)
				}
			}
		}
	})
}

func TestClosedForms(t *testing.T) {
	for _, c := range []struct {
		queue
		want map[string]float64
	}{
		{queue{2, 3, 0, 5}, map[string]float64{"mean": 5, "var": 0, "mean_q": 4, "p_eq:5": 1, "p_ge:6": 0, "p_le:4": 0, "mean_avg": 5, "p_emptied": 0}},
		{queue{2, 3, 0, 0}, map[string]float64{"mean": 0, "sd_q": 0, "p_empty": 1, "p_emptied": 1, "p_ge:0": 1}},
		{queue{0, 0, inf, 4}, map[string]float64{"mean": 4, "var": 0, "p_eq:4": 1, "p_ge:4": 1, "p_emptied": 0}},
		{queue{0, 1, inf, 4}, map[string]float64{"mean": 0, "p_empty": 1, "p_eq:0": 1, "p_ge:1": 0, "p_le:100": 1}},
		{queue{1, 2, inf, 9}, map[string]float64{"mean": 1, "var": 2, "mean_q": 0.5, "var_q": 1.25, "p_ge:2": 0.25, "p_le:1": 0.75, "mean_avg": 1}},
		{queue{1, 1, inf, 3}, map[string]float64{"mean": inf, "sd": inf, "p_empty": 0, "p_ge:50": 1, "p_le:50": 0, "p_emptied": 1}},
		{queue{2, 1, inf, 3}, map[string]float64{"mean_q": inf, "p_eq:3": 0, "p_emptied": 0.125}},
		{queue{2, 0, inf, 3}, map[string]float64{"mean": inf, "p_emptied": 0}},
		{queue{2, 0, 3, 1}, map[string]float64{"mean": 7, "var": 6, "mean_avg": 4, "p_eq:2": 6 * math.Exp(-6)}},
		{queue{0, 2, 3, 1}, map[string]float64{"mean": math.Exp(-6), "mean_avg": -math.Expm1(-6) / 6}},
		{queue{1e308, 1.5e308, inf, 0}, map[string]float64{"mean": 2, "p_ge:1": 2.0 / 3}},
	} {
		eachTier(t, func(t *testing.T) {
			for spec, want := range c.want {
				if got := c.value(t, spec); !near(got, want, 1e-14) {
					t.Errorf("%+v: %s = %v, want %v", c.queue, spec, got, want)
				}
			}
		})
	}
}

// At ρ = 1 and large t, L + ½ tends to |N(i + ½, 2μt)|, with a relative error of order 1/μt.
func TestBrownianLimitAtTheLimits(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, i := range []float64{0, 1e3, 1e6, 5e6, 1e9} {
			q, x, sd := queue{1, 1, 5e11, i}, i+0.5, 1e6
			mean := sd*math.Sqrt(2/math.Pi)*math.Exp(-x*x/(2*sd*sd)) + x*math.Erf(x/sd/math.Sqrt2)
			if got := q.value(t, "mean"); !near(got, mean-0.5, 1e-11) {
				t.Errorf("%+v: mean = %v, want %v", q, got, mean-0.5)
			}
			if got, want := q.value(t, "var"), sd*sd+(x-mean)*(x+mean); !near(got, want, 1e-10) {
				t.Errorf("%+v: var = %v, want %v", q, got, want)
			}
		}
	})
}

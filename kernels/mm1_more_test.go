package kernels

import (
	"fmt"
	"math"
	"testing"
)

// outlasts is the probability that fewer than L events of a Poisson count with this mean occur.
func outlasts(law []float64, services float64) (sum float64) {
	term, fewer := math.Exp(-services), 0.0
	for n, p := range law[1:] {
		fewer += term
		sum += p * fewer
		term *= services / float64(n+1)
	}
	return sum
}

func leastReaching(law []float64, p float64) (n float64) {
	for sum := law[0]; sum < p; sum += law[int(n)] {
		n++
	}
	return n
}

func TestWaitsMomentsAndPathsAgainstUniformization(t *testing.T) {
	known := map[queue]map[string]float64{}
	unemptied := map[queue][]float64{}
	for _, q := range modestQueues() {
		law, alive := q.uniformized(false), q.uniformized(true)
		busy := outlasts(law, 0)
		want := map[string]float64{"utilization": busy, "throughput": q.mu * busy, "emptied_pdf": q.mu * alive[1], "p_full": 0}
		for _, w := range []float64{0, 0.4, 25} {
			want[fmt.Sprint("p_wait_gt:", w)] = max(outlasts(law, q.mu*w), indicator(q.mu == 0)) // then no service starts
		}
		for _, p := range []float64{1.234e-40, 0.0123, 0.5123, 0.99987} {
			want[fmt.Sprint("quantile:", p)] = leastReaching(law, p)
		}
		for _, k := range []float64{0, 1, 2, 3, 7, 20} {
			want[fmt.Sprint("moment:", k)] = expect(law, func(n float64) float64 { return math.Pow(n, k) })
			want[fmt.Sprint("moment_q:", k)] = expect(law, func(n float64) float64 { return math.Pow(max(n-1, 0), k) })
		}
		if q.mu > 0 {
			want["mean_wait"] = want["moment:1"] / q.mu
		}
		known[q], unemptied[q] = want, alive
	}
	eachTier(t, func(t *testing.T) {
		for q, values := range known {
			for spec, want := range values {
				if got := q.value(t, spec); !(math.Abs(got-want) <= 1e-11*max(want, 1e-250)) {
					t.Errorf("%+v %s = %v, want %v", q, spec, got, want)
				}
			}
			for n, got := range q.over(t, "p_eq_unemptied", []float64{0, 1, 2, 3}) {
				if want := unemptied[q][n] * indicator(n > 0); !near(got, want, 1e-13) {
					t.Errorf("%+v p_eq_unemptied:%d = %v, want %v", q, n, got, want)
				}
			}
		}
	})
}

func TestEdgesOfWaitsMomentsAndPaths(t *testing.T) {
	for q, values := range map[queue]map[string]float64{
		{360, 360, 1, 0}: {"walk_p_eq:0": 0.014870284185509175, "quantile:1": inf, "quantile:0": 0, "p_wait_gt:1e300": 0},
		{1, 2, inf, 7}: {
			"utilization": 0.5, "throughput": 1, "mean_wait": 0.5, "p_wait_gt:3": math.Exp(-3) / 2, "walk_p_eq:7": 0,
			"quantile:0.5": 0, "quantile:0.75": 1, "quantile:0.76": 2, "quantile:1": inf, "emptied_pdf": 0, "p_eq_unemptied:7": 0,
			"moment:5": 541, "moment:20": 2677687796244384203115, "moment_q:5": 270.5, // ordered Bell numbers
		},
		{2, 2, inf, 0}:      {"utilization": 1, "mean_wait": inf, "p_wait_gt:1e9": 1, "quantile:0.1": inf, "moment:3": inf, "moment_q:0": 1},
		{0, 2, inf, 5}:      {"utilization": 0, "quantile:1": 0, "moment:4": 0, "p_wait_gt:0": 0},
		{0, 0, inf, 5}:      {"mean_wait": inf, "p_wait_gt:9": 1, "walk_p_eq:5": 1, "p_eq_unemptied:5": 1, "quantile:0.3": 5, "quantile:1": 5, "moment_q:3": 64},
		{0, 0, 3, 0}:        {"mean_wait": inf, "p_wait_gt:0": 1, "throughput": 0},
		{2, 0, inf, 0}:      {"mean_wait": inf, "throughput": 0, "moment_q:3": inf, "p_wait_gt:1": 1},
		{5, 3, 0, 1}:        {"emptied_pdf": 3, "p_wait_gt:1": math.Exp(-3), "quantile:1": 1, "mean_wait": 1.0 / 3},
		{5, 3, 1e-200, 2}:   {"emptied_pdf": 9e-200},
		{5, 3, 1e-290, 2}:   {"emptied_pdf": 9e-290},
		{0, 2, 1.5, 0}:      {"walk_p_eq:-2": 4.5 * math.Exp(-3), "walk_p_eq:1": 0},
		{0, 1, math.Ln2, 1}: {"quantile:0.5": 0},
	} {
		for spec, want := range values {
			if got := q.value(t, spec); got != want && !(math.Abs(got/want-1) <= 1e-12) {
				t.Errorf("%+v %s = %v, want %v", q, spec, got, want)
			}
		}
	}
}

func TestLimitingLawsOfHugeQueues(t *testing.T) {
	check := func(q queue, spec string, want, tolerance float64) {
		if got := q.value(t, spec); !(math.Abs(got/want-1) <= tolerance) {
			t.Errorf("%+v %s = %v, want %v", q, spec, got, want)
		}
	}
	// At ρ = 1, L is half-normal with σ = 1e6, up to terms of relative order 1/σ.
	critical := queue{1, 1, 5e11, 0}
	check(critical, "moment:4", 3e24, 1e-5)
	check(critical, "quantile:0.9", 1e6*math.Sqrt2*math.Erfinv(0.9), 1e-5)
	check(critical, "p_wait_gt:1e6", math.Erfc(1/math.Sqrt2), 1e-5)
	check(queue{1, 1, 5e11, 1e6}, "emptied_pdf", math.Exp(-0.5)/math.Sqrt(2*math.Pi)/5e11, 1e-9)
	// Far from 0 it is the free walk, whose cumulants are i+a−b, a+b and a−b.
	rising := queue{3, 1, 2e11, 1e9}
	check(rising, "moment:3", math.Pow(401e9, 3)+3*401e9*8e11+4e11, 1e-9)
	check(rising, "quantile:0.5", 401e9, 3e-12)
	check(rising, "p_wait_gt:401e9", 0.5, 1e-5)
	for _, lambda := range []float64{1e-3, 0.5, 0.999} {
		for _, spec := range []string{"moment:3", "moment:20", "moment_q:11", "quantile:0.9991", "p_wait_gt:30"} {
			check(queue{lambda, 1, 4e11, 1e6}, spec, queue{lambda, 1, inf, 0}.value(t, spec), 1e-11)
		}
	}
}

func TestApproximations(t *testing.T) {
	// At ρ = ½ the paper's c is 1, a is 8 and b is ⅓.
	q := queue{1, 2, 4, 0}
	if got := q.value(t, "relaxation_time"); !near(got, 4, 1e-15) {
		t.Errorf("relaxation_time = %v, want 4", got)
	}
	if got, want := q.value(t, "mean_approx"), 1-math.Exp(-1)/3; !near(got, want, 1e-15) {
		t.Errorf("mean_approx = %v, want %v", got, want)
	}
	waiting := expect(queue{1, 2, 2, 0}.uniformized(false), func(n float64) float64 { return max(n-1, 0) })
	// In the steady state Roth's estimate is the Pollaczek–Khinchine formula.
	for time, want := range map[float64]float64{4: 2 * waiting, inf: 1} {
		rows, columns := queue{1, 2, time, 0}.times(1), columnsFor(1, "mean_q_approx")
		rows.SCV = []float64{3}
		if err := shared.Evaluate(rows, columns...); err != nil || !near(columns[0].Out[0], want, 1e-13) {
			t.Errorf("mean_q_approx at %v = %v, want %v: %v", time, columns[0].Out[0], want, err)
		}
	}
	for _, q := range []queue{{1, 2, 4, 1}, {2, 2, 4, 0}, {3, 2, inf, 0}, {0, 0, 4, 0}} {
		for _, spec := range []string{"relaxation_time", "mean_approx", "mean_q_approx"} {
			if got := q.value(t, spec); !math.IsNaN(got) {
				t.Errorf("%+v %s = %v, want no value", q, spec, got)
			}
		}
	}
}

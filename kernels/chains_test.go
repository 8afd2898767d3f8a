package kernels

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A system is one row of any model.
type system struct{ lambda, mu, t, i, servers, capacity, ramp, scv float64 }

func systems(list ...system) (s Scenarios) {
	for _, q := range list {
		s.Lambda, s.Mu, s.T, s.I = append(s.Lambda, q.lambda), append(s.Mu, q.mu), append(s.T, q.t), append(s.I, q.i)
		s.Servers, s.Capacity = append(s.Servers, q.servers), append(s.Capacity, q.capacity)
		s.Ramp, s.SCV = append(s.Ramp, q.ramp), append(s.SCV, q.scv)
	}
	return s
}

func mmck(lambda, mu, t, i, servers, capacity float64) system {
	return system{lambda, mu, t, i, servers, capacity, inf, 1}
}

func (q system) values(t failer, specs ...string) (out []float64) {
	t.Helper()
	columns := columnsFor(1, specs...)
	if err := shared.Evaluate(systems(q), columns...); err != nil {
		t.Fatalf("%+v: %v", q, err)
	}
	for _, c := range columns {
		out = append(out, c.Out[0])
	}
	return out
}

// agree checks that two systems have the same measures.
func agree(t failer, x, y system, tolerance float64, specs ...string) {
	t.Helper()
	want := y.values(t, specs...)
	for i, got := range x.values(t, specs...) {
		if !near(got, want[i], tolerance) {
			t.Fatalf("%s is %v for %+v, and %v for %+v", specs[i], got, x, want[i], y)
		}
	}
}

var lawSpecs = strings.Fields(`mean var sd mean_q var_q p_empty p_eq:2 p_le:3 p_ge:7 quantile:0.9123 utilization
	throughput mean_wait moment:3 moment:20 moment_q:6 mean_avg p_emptied emptied_pdf p_eq_unemptied:2 p_reached:9
	mean_q_avg utilization_avg mean_wait_avg`)

func anySystem(t *rapid.T) system {
	servers := float64(rapid.SampledFrom([]int{1, 1, 2, 5, 40}).Draw(t, "servers"))
	q := mmck(servers*spread(t, "rho", -2, 1), 1, 0, 0, servers, inf)
	if rapid.Bool().Draw(t, "critical") {
		q.lambda = servers * (1 + float64(rapid.IntRange(-1, 1).Draw(t, "side"))*spread(t, "excess", -9, -1))
	}
	q.t, q.i = spread(t, "events", -3, 3)/(q.lambda+servers), float64(rapid.IntRange(0, 60).Draw(t, "i"))
	switch rapid.IntRange(0, 3).Draw(t, "model") {
	case 0, 1:
		q.capacity = max(servers, q.i) + float64(rapid.IntRange(0, 50).Draw(t, "room"))
	case 2:
		q.ramp = q.t * spread(t, "ramp", -1, 1)
	}
	return q
}

func TestHardCases(t *testing.T) {
	for _, c := range []struct {
		system
		spec string
		want float64
	}{
		{mmck(1.000000001, 1, inf, 0, 1, 10), "mean", 5.00000001},
		{mmck(143, 1, inf, 0, 144, inf), "p_wait_gt:0", 0.9012833013712411},
		{mmck(16, 1, inf, 0, 14, inf), "mean_wait", inf},
		{mmck(3, 1, inf, 0, 1, 2000), "mean", 1999.5},
		{mmck(3, 1, inf, 0, 1, 1e9), "var", 0.75},
		{mmck(1, 1, inf, 0, 1, 1e9), "var", 1e9 * (1e9 + 2) / 12},
		{mmck(1, 1, inf, 0, 1, 9), "quantile:0.9", 8},
		{mmck(2, 1, inf, 0, 2, 2), "p_full", 0.4},                              // Erlang B
		{mmck(5, 1, 3, 7, 1e5, inf), "mean", 5 + 2*math.Exp(-3)},               // M/M/∞
		{mmck(9e4, 1, 0.2, 0, 1e5, inf), "var", -9e4 * math.Expm1(-0.2)},       // the same
		{mmck(4, 1, inf, 3, 2, inf), "p_emptied", 1.0 / 12},                    // g is 1, 1/4, 1/8, …
		{mmck(2, 1, 0, 5, 2, 5), "mean_wait", 1.5},                             // the next one admitted
		{mmck(2, 0, 1, 0, 2, 5), "mean_wait", inf},                             // nobody is served
		{mmck(0, 0, inf, 3, 2, 5), "mean", 3},                                  // nothing moves
		{mmck(1, 0, inf, 3, 2, 5), "p_eq_unemptied:5", 1},                      // it fills
		{mmck(1, 1, 1e15, 3, 4, 50), "p_reached:51", 0},                        // above the capacity
		{mmck(1, 1, 1e9, 3, 1, inf), "p_reached:1e8", 0},                       // out of reach
		{system{2, 0, inf, 1, 1, inf, 10, 1}, "mean", 31},                      // a ramp brings 1.5·λT
		{system{2, 1, inf, 1, 1, inf, 10, 1}, "p_empty", 1},                    // and they all leave
		{system{0.9, 1, inf, 0, 1, inf, inf, 0.25}, "mean_wait", 4.5 * 1.25},   // Pollaczek and Khinchine
		{system{0.9, 1, inf, 0, 1, inf, inf, 0.001}, "mean_q", 4.05 * 1.001},   //
		{system{0.01, 1, inf, 0, 1, inf, inf, 1e4}, "mean_q", 1.0001 / 1.98},   //
		{system{1 - 0x1p-30, 1, inf, 0, 1, inf, inf, 3}, "mean_q", 0x1p31 - 4}, //
	} {
		if got := c.values(t, c.spec)[0]; !near(got, c.want, 1e-11) {
			t.Errorf("%+v: %s = %v, want %v", c.system, c.spec, got, c.want)
		}
	}
}

// A capacity out of reach sends M/M/1 through the method of images or the engine, a
// ramp that never rises through the engine, and an scv next to 1 through the phases.
func TestChainsAgreeWithTheContourRule(t *testing.T) {
	property(t, func(t *rapid.T) {
		q := anyQueue(t, 3)
		plain := mmck(q.lambda, q.mu, q.t, q.i, 1, inf)
		roomy, flat, phased := plain, plain, plain
		roomy.capacity, flat.ramp, phased.scv = 1e5, 1e30, 1+0x1p-50
		agree(t, roomy, plain, 1e-10, append(lawSpecs, "p_wait_gt:3")...)
		agree(t, flat, plain, 1e-10, lawSpecs...)
		agree(t, phased, plain, 1e-10, lawSpecs...)
	})
}

// With a flat ramp nothing is taken as settled and there are no images, so the engine does all the work.
func TestShortcutsAgreeWithTheEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := anySystem(t)
		q.ramp, q.t = inf, spread(t, "late", 1, 4)/(q.lambda+q.servers)
		if q.capacity < inf {
			q.t *= 3
		}
		flat := q
		flat.ramp = 1e30
		agree(t, q, flat, 1e-10, append(lawSpecs, "p_wait_gt:1", "p_full", "p_wait_gt_avg:1", "p_full_avg")...)
	})
}

func TestSettledAveragesCountTheWholeJourney(t *testing.T) {
	for _, q := range []system{
		mmck(0.02, 1, 5000, 42, 2, inf), mmck(900, 1, 200, 30, 3, 60), mmck(800, 1, 200, 700, 1000, 1000), mmck(0, 1, 5000, 42, 2, inf),
	} {
		flat := q
		flat.ramp = 1e30
		agree(t, q, flat, 1e-11, "mean_avg")
	}
}

func TestHugeTimesCostNoMoreThanSettling(t *testing.T) {
	specs := strings.Fields("mean var p_empty p_ge:5 moment:20 mean_wait throughput mean_avg p_emptied emptied_pdf p_reached:12")
	for _, q := range []system{
		mmck(1, 1, 0, 3, 1, 100), mmck(9, 1, 0, 200, 10, inf), mmck(30, 1, 0, 0, 10, 500), mmck(0, 1, 0, 500, 3, inf),
		mmck(2, 0, 0, 1, 3, 40), {0.7, 1, 0, 5, 1, inf, inf, 0.3}, {0.5, 1, 0, 5, 1, inf, inf, 4}, {3, 1, 0, 5, 2, inf, 20, 1},
	} {
		late, steady := q, q
		late.t, steady.t = 1e100, inf
		agree(t, late, steady, 1e-11, specs...)
	}
}

// From an empty start, a level far above a stable queue is reached after an all but exponential time.
func TestRareLevelsLeakAtTheMeanPassageRate(t *testing.T) {
	const level, mean = 40, 1<<42 - 4 - 2*40 // the sum of 2(2ⁿ − 1) over n ≤ 40
	got := mmck(0.5, 1, mean/8, 0, 1, inf).values(t, fmt.Sprint("p_reached:", level))[0]
	if want := -math.Expm1(-0.125); !near(got, want, 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSharedWorkChangesNoBits(t *testing.T) {
	var list []system
	for _, q := range []system{mmck(3, 1, 0, 5, 3, 60), mmck(1, 1, 0, 2, 1, 90), {2, 1, 0, 5, 2, inf, 500, 1}, {0.8, 1, 0, 2, 1, inf, inf, 0.4}, mmck(0.5, 1, 0, 2, 1, inf)} {
		for _, q.t = range []float64{0, 0.1, 0.2, 0.3, 7, 8, 40, 300, 300, 301, 499, 900, 2000} {
			list = append(list, q)
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	specs := []string{"mean", "mean_avg", "moment:4", "p_emptied", "p_reached:30"}
	for c, together := range evaluate(t, systems(list...), specs...) {
		for row, q := range list {
			alone := columnsFor(1, specs[c])
			if err := new(Evaluator).Evaluate(systems(q), alone...); err != nil || !sameBits(alone[0].Out[0], together.Out[row]) {
				t.Errorf("%+v: %s is %v alone (%v), and %v with others", q, specs[c], alone[0].Out[0], err, together.Out[row])
			}
		}
	}
}

func TestChainsStayInRangeOrAreRefused(t *testing.T) {
	var list []system
	sizes := []float64{0, 1e-300, 1e-9, 1, 30, 1e300}
	for _, lambda := range sizes {
		for _, mu := range sizes {
			for _, time := range append(sizes, inf) {
				list = append(list, mmck(lambda, mu, time, 2, 3, inf), mmck(lambda, mu, time, 0, 1, 4), mmck(lambda, mu, time, 3, 3, 3),
					system{lambda, mu, time, 2, 2, 9, 2, 1}, system{lambda, mu, time, 2, 1, inf, inf, 0.5}, system{lambda, mu, time, 0, 1, inf, inf, 2})
			}
		}
	}
	columns := columnsFor(len(list), lawSpecs...)
	refused, _ := errors.AsType[RowErrors]((&Evaluator{MaxWork: 1e7}).Evaluate(systems(list...), columns...))
	if len(refused) > len(list)/5 {
		t.Errorf("%d of %d rows were refused", len(refused), len(list))
	}
	for row, q := range list {
		if slices.ContainsFunc(refused, func(e RowError) bool { return e.Row == row }) {
			continue
		}
		for _, c := range columns {
			if x := c.Out[row]; !(x >= 0) || x > 1 && strings.HasPrefix(c.Measure, "p_") {
				t.Errorf("%+v: %s = %v", q, c.Measure, x)
			}
		}
	}
}

func TestModelRefusals(t *testing.T) {
	for _, c := range []struct {
		system
		spec, parameter, reason string
	}{
		{mmck(1, 1, 1, 0, 3, 2), "mean", "capacity", "below the number of servers"},
		{mmck(1, 1, 1, 5, 3, 4), "mean", "i", "above the capacity"},
		{mmck(1, 1, 1, 0, 2.5, inf), "mean", "servers", "whole number"},
		{mmck(1, 1, 1, 0, 1, 2e9), "mean", "capacity", "limit of 1e9"},
		{mmck(1, 1, 1, 0, 2, inf), "walk_p_eq:1", "servers", "walk_p_eq is not supported"},
		{mmck(3, 1, 1e9, 0, 2, inf), "mean", "t", "state updates"},
		{system{1, 1, 1e9, 0, 1, inf, 1e9, 1}, "mean", "t", "state updates"},
		{system{1, 1, 1, 0, 1, inf, 0, 1}, "mean", "ramp", "more than 0"},
		{system{1, 1, 1, 0, 2, inf, inf, 2}, "mean", "scv", "together with several servers"},
		{system{1, 1, 1, 0, 1, inf, inf, 2}, "walk_p_eq:1", "scv", "walk_p_eq is not supported"},
		{system{1, 1, 1, 0, 1, inf, inf, 0}, "mean", "scv", "limit of 0.001"},
	} {
		refused, _ := errors.AsType[RowErrors](shared.Evaluate(systems(c.system), columnsFor(1, c.spec)...))
		if len(refused) != 1 || refused[0].Parameter != c.parameter || !strings.Contains(refused[0].Reason, c.reason) {
			t.Errorf("%+v: got %v, want %s: %s", c.system, refused, c.parameter, c.reason)
		}
	}
}

package kernels

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

func mg1(lambda, mu, t, i, scv float64) system { return system{lambda, mu, t, i, 1, inf, inf, scv} }

// The values are from mpmath, at 150 digits or more: Erlang's alternating sums for M/D/1, and else Pollaczek and Khinchine's transform, inverted.
func TestSteadyGeneralServiceKeepsItsDigits(t *testing.T) {
	for _, c := range []struct {
		rho, scv float64
		spec     string
		want     float64
	}{
		{0.8, 0, "p_wait_gt:0.3", 0.74575016993571912},
		{0.8, 0, "p_wait_gt:2", 0.36548006367977194},
		{0.8, 0, "p_wait_gt:7.6", 0.032783897137303105},
		{0.99, 0, "p_wait_gt:150.25", 0.048714772593394644},
		{0.05, 0, "p_wait_gt:3.5", 3.7891187248198812e-8},
		{0.8, 0, "p_sojourn_gt:3.5", 0.29514764650838111},
		{0.8, 0, "p_eq:3", 0.12757958342517338},
		{0.99, 0, "p_eq:100", 0.0027067056105914563},
		{0.15, 0, "p_eq:70", 5.2339675543639949e-93},
		{0.8, 0.4, "p_wait_gt:3", 0.34207608375562247},
		{0.8, 0.4, "p_sojourn_gt:3", 0.46837025102995379},
		{0.99, 0.4, "p_wait_gt:300", 0.013559488588356328},
		{0.99, 0.4, "p_sojourn_gt:300", 0.013755444566962067},
		{0.95, 0.07, "p_wait_gt:90", 0.00018908412374855552},
		{0.95, 0.07, "p_sojourn_gt:90", 0.00020796413548925485},
		{0.7, 0.001, "p_wait_gt:6.5", 0.0099539286893263393},
		{0.7, 0.001, "p_sojourn_gt:6.5", 0.019547159440446717},
		{0.8, 4, "p_wait_gt:12", 0.30014513733457654},
		{0.8, 4, "p_sojourn_gt:12", 0.32672681113993354},
		{0.9, 10000, "p_wait_gt:200000", 0.021564303398812058},
		{0.9, 10000, "p_sojourn_gt:200000", 0.021564739004944571},
		{0.01, 10000, "p_wait_gt:3", 0.00503633929378952},
		{0.01, 10000, "p_sojourn_gt:3", 0.0076156467725714078},
	} {
		if got := mg1(c.rho, 1, inf, 0, c.scv).values(t, c.spec)[0]; !(math.Abs(got/c.want-1) < 1e-11) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestFixedServiceHasItsClosedForms(t *testing.T) {
	for _, rho := range []float64{1e-12, 0.01, 0.3, 0.8, 1 - 1e-9} {
		idle, queued := 1-rho, rho*rho/(2*(1-rho))
		for spec, want := range map[string]float64{
			"mean": rho + queued, "mean_avg": rho + queued, "var": rho * (1 - 1.5*rho + rho*rho*5/6 - rho*rho*rho/12) / (idle * idle),
			"p_empty": idle, "throughput": 4 * rho, "mean_wait": queued / rho / 4, "asa": queued / rho / 4,
			"mean_sojourn": (queued/rho + 1) / 4, "service_level:0": idle, "p_lost": 0, "p_sojourn_gt:0.24": 1, "p_sojourn_gt:0.25": rho,
			"p_emptied": 1, "emptied_pdf": 0, "p_reached:40": 1,
		} {
			if got := mg1(4*rho, 4, inf, 3, 0).values(t, spec)[0]; !near(got, want, 1e-11) {
				t.Errorf("rho = %v: %s = %v, want %v", rho, spec, got, want)
			}
		}
	}
	if got := mg1(3.2, 4, inf, 3, 0).values(t, "sojourn_quantile:0.19")[0]; !near(got, 0.25, 1e-11) {
		t.Errorf("a fifth do not wait, yet the sojourn's quantile at 0.19 is %v", got)
	}
	// At rho = 2 ln 2, half of the busy periods end.
	got := mg1(2*math.Ln2, 1, inf, 3, 0).values(t, "p_emptied", "mean", "throughput", "wait_quantile:0.5", "p_wait_gt:5")
	for i, want := range []float64{0.125, inf, 1, inf, 1} {
		if !near(got[i], want, 1e-14) {
			t.Errorf("in overload: got %v, want %v at %d", got, want, i)
		}
	}
}

func TestDelaysNextToExponentialServiceAreThoseOfMM1(t *testing.T) {
	specs := append(strings.Fields("p_wait_gt:2 p_wait_gt_avg:2 sojourn_quantile_avg:0.9 wait_quantile:0.99999999 service_level:1 asa p_abandon"), delaySpecs...)
	for _, q := range []queue{{0.7, 2, inf, 3}, {0, 2, inf, 3}, {3, 2, inf, 0}, {0, 2, 1, 3}, {1, 2, 0, 0}, {1, 0, 2, 0}, {5, 1, 90, 0}, {0.5, 1, 1e5, 9}, {1, 1, 3, 1e6}} {
		for _, scv := range []float64{1 - 0x1p-50, 1 + 0x1p-50} {
			want := mg1(q.lambda, q.mu, q.t, q.i, 1).values(t, specs...)
			for i, got := range mg1(q.lambda, q.mu, q.t, q.i, scv).values(t, specs...) {
				if !near(got, want[i], 1e-11) && !(math.IsNaN(got) && math.IsNaN(want[i])) {
					t.Errorf("%+v, scv %v: %s = %v, want %v", q, scv, specs[i], got, want[i])
				}
			}
		}
	}
}

func TestLongLinesHaveTheWaitsOfTheirCumulants(t *testing.T) {
	const customers = 1e9
	for _, scv := range []float64{0.25, 0.4, 7} {
		got := mg1(0.5, 1, 0, customers, scv).values(t, "wait_quantile:"+strconv.FormatFloat(math.Erfc(-1/math.Sqrt2)/2, 'g', -1, 64))[0]
		// One deviation out, skewness moves no quantile.
		if want := customers + math.Sqrt(customers*scv); !near(got, want, 1e-11) {
			t.Errorf("scv %v: got %v, want %v", scv, got, want)
		}
	}
}

func TestAnySCVServesWhereNobodyWaits(t *testing.T) {
	specs := strings.Fields("mean var p_full p_lost throughput mean_wait p_wait_gt:0 wait_quantile:0.9 mean_sojourn service_level:1 p_emptied p_reached:5")
	for _, plain := range []system{mmck(3, 2, inf, 1, 4, 4), mmck(3, 2, inf, 0, 1, 1), mmck(3, 2, inf, 2, inf, inf)} {
		for _, scv := range []float64{0, 1e-5, 0.5, 30} {
			q := plain
			q.scv = scv
			agree(t, q, plain, 1e-15, specs...)
		}
	}
}

func TestErlangBStaffingTakesAnSCV(t *testing.T) {
	rows := Scenarios{Lambda: []float64{2}, Mu: []float64{1 / 1.5}, T: []float64{inf}, SCV: []float64{0}}
	goal := Goal{Unknown: "servers", Targets: []Target{{Measure: "p_lost", Arg: []float64{0}, Bound: 0.03}}, Out: make([]float64, 1)}
	rows.Named = map[string][]float64{"waiting_room": {0}}
	if err := shared.Solve(rows, goal); err != nil || goal.Out[0] != 7 {
		t.Errorf("got %v servers and %v, want 7", goal.Out, err)
	}
	rows.Named, rows.Capacity = nil, []float64{1}
	if err := shared.Solve(rows, goal); err == nil || !strings.Contains(err.Error(), "waiting_room = 0") {
		t.Errorf("a fixed capacity: got %v", err)
	}
}

func TestWhatDependsOnAnUnservedSCVIsRefused(t *testing.T) {
	for _, c := range []struct {
		system
		spec, reason string
	}{
		{system{1, 1, 9, 0, 3, 3, inf, 2}, "mean", "except at t = inf"},
		{system{1, 1, inf, 0, 3, 4, inf, 2}, "mean", "where nobody waits"},
		{system{1, 1, inf, 0, 3, 3, 5, 2}, "p_lost", "together with a ramp"},
		{system{1, 1, inf, 0, 3, 3, inf, 2}, "p_sojourn_gt:1", "p_sojourn_gt and sojourn_quantile"},
		{mg1(1, 2, inf, 0, 1e-4), "mean", "limit of 0.001"},
	} {
		refused, _ := errors.AsType[RowErrors](shared.Evaluate(systems(c.system), columnsFor(1, c.spec)...))
		if len(refused) != 1 || refused[0].Parameter != "scv" || !strings.Contains(refused[0].Reason, c.reason) {
			t.Errorf("%+v: got %v, want %s", c.system, refused, c.reason)
		}
	}
}

// The mean wait comes from the mean rest of a service, and not from the tail.
func TestTailsOfWaitsIntegrateToTheirMeans(t *testing.T) {
	for _, q := range []system{mg1(0.9, 1, 20, 0, 1e4), mg1(1.2, 1, 60, 5, 30), mg1(0.9, 1, 10, 4, 0.07), mg1(1.1, 1, 50, 400, 0.6)} {
		known := q.values(t, "mean_wait", "wait_quantile:0.9999999999999999")
		var times, weights []float64
		for high := 2 * known[1]; high > 1e-14; high /= 2 {
			pieces := 1
			if high > known[1]/64 {
				pieces = 12
			}
			for piece := range pieces {
				x, weight, width := make([]float64, 16), make([]float64, 16), high/2/float64(pieces)
				quad.Legendre{}.FixedLocations(x, weight, high-float64(piece+1)*width, high-float64(piece)*width)
				times, weights = append(times, x...), append(weights, weight...)
			}
		}
		tails := make([]float64, len(times))
		if err := shared.Evaluate(systems(slices.Repeat([]system{q}, len(times))...), Column{Measure: "p_wait_gt", Arg: times, Out: tails}); err != nil {
			t.Fatal(err)
		}
		if got := floats.Dot(tails, weights); !near(got, known[0], 1e-11) {
			t.Errorf("%+v: the tail integrates to %v, and the mean is %v", q, got, known[0])
		}
	}
}

// M/D/1 with rho = 0.8 has a mean wait of 2, which is half that of M/M/1.
func TestSolvingKeepsTheServiceFixed(t *testing.T) {
	solve := func(unknown string, bound float64) (float64, error) {
		rows := Scenarios{Lambda: []float64{0.8}, Mu: []float64{1}, T: []float64{inf}, SCV: []float64{0}}
		goal := Goal{Unknown: unknown, Targets: []Target{{Measure: "mean_wait", Bound: bound}}, Out: make([]float64, 1)}
		err := shared.Solve(rows, goal)
		return goal.Out[0], err
	}
	for _, c := range []struct {
		unknown     string
		bound, want float64
	}{{"lambda", 2, 0.8}, {"mu", 2, 1}, {"servers", 2.1, 1}} {
		if got, err := solve(c.unknown, c.bound); err != nil || !near(got, c.want, 1e-11) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
	if got, err := solve("servers", 1.9); err == nil {
		t.Errorf("M/D/c is not served, but got %v servers", got)
	}
}

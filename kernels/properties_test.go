package kernels

import (
	"flag"
	"log"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}

// spread draws log-uniformly between two powers of ten.
func spread(t *rapid.T, name string, low, high int) float64 {
	return math.Pow(10, float64(rapid.IntRange(1000*low, 1000*high).Draw(t, name))/1000)
}

// anyQueue has (λ+μ)t up to 10^events, and a load that is often near 1.
func anyQueue(t *rapid.T, events int) queue {
	rho := spread(t, "rho", -4, 2)
	if rapid.Bool().Draw(t, "critical") {
		rho = 1 + float64(rapid.IntRange(-1, 1).Draw(t, "side"))*spread(t, "excess", -12, -1)
	}
	return queue{rho, 1, spread(t, "events", -6, events) / (1 + rho), math.Floor(spread(t, "i", -1, min(events, 9)))}
}

func property(t *testing.T, check func(*rapid.T)) {
	eachTier(t, func(t *testing.T) { rapid.Check(t, check) })
}

// levels lists 0, 1, … to beyond any mass.
func (q queue) levels() []float64 {
	all := make([]float64, int(q.i+q.lambda*q.t+12*math.Sqrt((q.lambda+q.mu)*q.t))+40)
	for n := range all {
		all[n] = float64(n)
	}
	return all
}

func TestLawSumsToOneAndHasTheMoments(t *testing.T) {
	property(t, func(t *rapid.T) {
		q := anyQueue(t, 3)
		law := q.over(t, "p_eq", q.levels())
		if total := expect(law, func(float64) float64 { return 1 }); !near(total, 1, 1e-12) {
			t.Fatalf("%+v: the probabilities sum to %v", q, total)
		}
		mean, variance := meanAndVariance(law, func(n float64) float64 { return n })
		if !near(q.value(t, "mean"), mean, 1e-11) || !near(q.value(t, "var"), variance, 1e-11) {
			t.Fatalf("%+v: the law has mean %v and variance %v", q, mean, variance)
		}
	})
}

func TestTailsAreMonotoneAndComplementary(t *testing.T) {
	property(t, func(t *rapid.T) {
		q := anyQueue(t, 3)
		upper, lower := q.over(t, "p_ge", q.levels()), q.over(t, "p_le", q.levels())
		for n := 1; n < len(upper); n++ {
			if upper[n] > upper[n-1]*(1+1e-13) || lower[n] < lower[n-1]*(1-1e-13) || !near(lower[n-1]+upper[n], 1, 1e-13) {
				t.Fatalf("%+v at %d: p_ge %v, p_le %v", q, n, upper[n-1:n+1], lower[n-1:n+1])
			}
		}
	})
}

func TestRescalingChangesNothing(t *testing.T) {
	property(t, func(t *rapid.T) {
		q, unit := anyQueue(t, 4), spread(t, "unit", -200, 200)
		scaled := queue{q.lambda * unit, q.mu * unit, q.t / unit, q.i}
		for _, spec := range []string{"mean", "var", "sd_q", "mean_avg", "p_empty", "p_emptied", "p_ge:5", "p_eq:3"} {
			if got, want := scaled.value(t, spec), q.value(t, spec); !near(got, want, 1e-11) {
				t.Fatalf("%+v in units of %v: %s = %v, want %v", q, unit, spec, got, want)
			}
		}
	})
}

func TestLargeTimesGiveTheSteadyState(t *testing.T) {
	property(t, func(t *rapid.T) {
		slack, i := 0.999*spread(t, "slack", -4, 0), math.Floor(spread(t, "i", -1, 6))
		late := queue{1 - slack, 1, 400/(slack*slack) + 4*i/slack, i}
		steady := queue{late.lambda, 1, inf, i}
		for _, spec := range []string{"mean", "var", "mean_q", "var_q", "p_empty", "p_emptied", "p_ge:5", "p_eq:3", "p_le:4"} {
			if got, want := late.value(t, spec), steady.value(t, spec); !near(got, want, 1e-12) {
				t.Fatalf("%+v: %s = %v, want %v", late, spec, got, want)
			}
		}
	})
}

// P(L = 0) comes from the moments' circle and from the walk's two, so each checks the other up to the limits.
func TestTwoRoutesToEmptyAgree(t *testing.T) {
	property(t, func(t *rapid.T) {
		q := anyQueue(t, 12)
		if got, want := q.value(t, "p_eq:0"), q.value(t, "p_empty"); !(math.Abs(got-want) <= 1e-8*want+1e-250) {
			t.Fatalf("%+v: p_eq:0 = %v, p_empty = %v", q, got, want)
		}
	})
}

package kernels

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var splitDraws = flag.Int("split-draws", 200, "how many queues to cut into intervals")

// A single row's callers come from closed forms, and a schedule's from following them. Cutting a row into intervals must change no total.
func TestCuttingARowIntoIntervalsKeepsItsCallers(t *testing.T) {
	for seed := range uint64(*splitDraws) {
		r := rand.New(rand.NewPCG(5, seed))
		between := func(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }
		servers, mu := math.Floor(between(0.7, 400)), between(1e-3, 1e3)
		n := named{"lambda": max(servers, 1) * mu * between(0.01, 2), "mu": mu, "servers": servers, "i": math.Floor(between(0.5, 3*servers+20))}
		for _, option := range []struct {
			name  string
			oneIn int
			value float64
		}{
			{"patience", 2, between(0.01, 100) / mu}, {"capacity", 3, max(servers, n["i"], 1) + float64(r.IntN(20))},
			{"slowdown", 5, between(0.001, 2)}, {"lambda", 6, 1e-8 * n["lambda"]},
		} {
			if r.IntN(option.oneIn) == 0 {
				n[option.name] = option.value
			}
		}
		length, count := between(0.01, 2000)/(max(servers, 1)*mu), 2+r.IntN(5)
		whole := n.with(named{"t": length * float64(count)})
		parts := slices.Repeat([]named{n.with(named{"t": length, "ramp": inf})}, count)
		arrivals := slices.Repeat([]float64{1}, count)
		if r.IntN(4) == 0 { // the same rise, from each interval's own start
			whole["ramp"] = whole["t"]
			for j := range parts {
				start := float64(j) * length
				parts[j] = parts[j].with(named{"lambda": n["lambda"] * (1 + start/whole["ramp"]), "ramp": whole["ramp"] + start})
				arrivals[j] = 1 + (start+length/2)/whole["ramp"]
			}
		}
		specs := []string{fmt.Sprint("service_level:", []float64{between(1e-3, 30) * length, 0, inf}[r.IntN(20)/18*(1+r.IntN(2))]), "p_abandon", "p_lost", "asa"}
		rows, columns := scenariosOf(parts...), columnsFor(count, specs...)
		rows.State = slices.Repeat([]*State{new(State)}, count)
		if err := shared.Evaluate(rows, columns...); err != nil {
			t.Fatalf("seed %d, %v: %v", seed, whole, err)
		}
		var got, weights [4]float64
		for j, count := range arrivals {
			served := count * (1 - columns[1].Out[j] - columns[2].Out[j])
			for m, weight := range []float64{count, count, count, served} {
				if weight > 1e-14 {
					got[m], weights[m] = got[m]+weight*columns[m].Out[j], weights[m]+weight
				}
			}
		}
		for m, want := range whole.values(t, specs...) {
			// Where few are served, the weights above have too few digits.
			if weights[m] > 0.01*float64(count) && !near(got[m]/weights[m], want, 1e-11) {
				t.Errorf("seed %d, %v in %d: %s is %v, want %v", seed, whole, count, specs[m], got[m]/weights[m], want)
			}
		}
	}
}

package kernels

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// walk samples the free walk from i until time t, and returns where it ends and its lowest point.
func (q queue) walk(random *rand.Rand) (end, lowest float64) {
	end, lowest = q.i, q.i
	rate := q.lambda + q.mu
	for now := random.ExpFloat64() / rate; now < q.t; now += random.ExpFloat64() / rate {
		if random.Float64()*rate < q.lambda {
			end++
		} else {
			end--
		}
		lowest = min(lowest, end)
	}
	return end, lowest
}

// By Lemma 4 of Baccelli and Massey, L is the free walk raised by as much as it has been below 0.
func TestAgainstTheReflectedWalk(t *testing.T) {
	const paths, deviations = 100_000, 4.5
	random := rand.New(rand.NewPCG(1989, 4))
	for _, q := range []queue{{0.6, 1, 8, 3}, {2, 2, 3, 1}, {1.5, 1, 5, 2}, {0.9, 1, 6, 0}} {
		walks, lengths, unemptied := map[float64]float64{}, map[float64]float64{}, map[float64]float64{}
		var emptied, sum, squares float64
		for range paths {
			end, lowest := q.walk(random)
			length := end - min(lowest, 0)
			walks[end]++
			lengths[length]++
			unemptied[length] += indicator(lowest > 0)
			emptied += indicator(lowest <= 0)
			sum, squares = sum+length, squares+length*length
		}
		check := func(spec string, count float64) {
			p := q.value(t, spec)
			if !(math.Abs(count/paths-p) <= deviations*math.Sqrt(p*(1-p)/paths)) {
				t.Errorf("%+v %s = %v, simulated %v", q, spec, p, count/paths)
			}
		}
		check("p_emptied", emptied)
		for n := 0.0; n <= 7; n++ {
			check(fmt.Sprint("walk_p_eq:", n-3), walks[n-3])
			check(fmt.Sprint("p_eq:", n), lengths[n])
			check(fmt.Sprint("p_eq_unemptied:", n), unemptied[n])
		}
		mean := sum / paths
		if got := q.value(t, "mean"); !(math.Abs(got-mean) <= deviations*math.Sqrt((squares/paths-mean*mean)/paths)) {
			t.Errorf("%+v mean = %v, simulated %v", q, got, mean)
		}
	}
}

package mm1

import (
	"math"
	"slices"
	"testing"
)

// everyLevel sums the moments with no strides, over twice the range.
func everyLevel(q Queue) (sums powers) {
	var b Batch
	arrivals, services, drift := q.steps()
	reach := 28*math.Sqrt(arrivals+services) + 120
	levels, law := make([]float64, Rows), make([]float64, Rows)
	for n := max(math.Floor(q.I+drift-reach), 1); n < max(q.I+drift, 0)+reach; n += Rows {
		copy(b.Reset(Rows), slices.Repeat([]Queue{q}, Rows))
		for i := range levels {
			levels[i] = n + float64(i)
		}
		b.Equal(levels, law)
		for i, level := range levels {
			sums.add(level, law[i])
		}
	}
	return sums
}

func TestStridesLoseNothing(t *testing.T) {
	var b Batch
	for _, lambda := range []float64{0, 1e-6, 0.02, 0.3, 0.9, 0.999, 1, 1.01, 1.5, 10} {
		for _, time := range []float64{130, 257, 600, 1e4, 3e5} {
			for _, i := range []float64{0, 3, 12, 40, 200, 700, 9000} {
				q := Queue{lambda, 1, time, i}
				b.Reset(1)[0] = q
				got, want := b.summed(0), everyLevel(q)
				for k := 3; k <= maxOrder; k++ {
					if !(math.Abs(got.all[k]-want.all[k]) <= 1e-11*want.all[k]+1e-250) ||
						!(math.Abs(got.waiting[k]-want.waiting[k]) <= 1e-11*want.waiting[k]+1e-250) {
						t.Errorf("%+v: order %d gives %v and %v, want %v and %v", q, k, got.all[k], got.waiting[k], want.all[k], want.waiting[k])
						break
					}
				}
			}
		}
	}
}

func TestTheLargestQueuesTakeFewPoints(t *testing.T) {
	var p points
	for _, q := range []Queue{{1, 1, 5e11, 0}, {0.5, 1, 6e11, 1e9}, {1, 0, 1e12, 1e9}, {1, 1, 5e11, 1.3e7}} {
		if p.cover(q); len(p.levels) >= 2000 {
			t.Errorf("%+v takes %d points", q, len(p.levels))
		}
	}
}

package mm1

import "math"

// points is a rule for summing nᵏ·P(L = n) over n ≥ 1, with under 2,000 levels at any size.
//
// The sum of a function that is smooth over several strides needs only one term
// in each stride. The law is smooth on the scale of the walk's deviation σ,
// except near the barrier. There it is cut into smooth pieces by windows that
// add up to 1, and each piece takes a stride in proportion to its distance from 0.
type points struct{ levels, weights []float64 }

// pieceSpan is how many of its own strides a piece covers.
const pieceSpan = 72

// windows holds a window at every half stride. That of stride h is ½erfc((18h − n)/(2h√2)),
// which rises from 1e-19 at n = 0 to as near 1 at n = 36h.
var windows = func() (w [pieceSpan + 1]float64) {
	for j := range w {
		w[j] = math.Erfc((18-float64(j)/2)/(2*math.Sqrt2)) / 2
	}
	return w
}()

func window(halfStrides int) float64 { return windows[min(halfStrides, pieceSpan)] }

// cover chooses the points for a queue at a finite time.
func (p *points) cover(q Queue) {
	p.levels, p.weights = p.levels[:0], p.weights[:0]
	arrivals, services, drift := q.steps()
	centre, sigma := q.I+drift, math.Sqrt(arrivals+services)
	reach := 14*sigma + 60
	low, high := math.Floor(centre-reach), max(centre, 0)+reach
	widest := 1.0
	for sigma >= 16 && 2*widest <= sigma/4 {
		widest *= 2
	}
	if low > 0 {
		for n := low; n <= high; n += widest {
			p.add(n, widest)
		}
		return
	}
	for stride := 1.0; stride <= widest; stride *= 2 {
		p.addPiece(stride, high, stride == widest)
	}
}

// addPiece covers the part of the law between a stride's window and the next stride's.
func (p *points) addPiece(stride, high float64, last bool) {
	for j := 1; float64(j)*stride <= high && (last || j < pieceSpan); j++ {
		share := 1.0
		if stride > 1 {
			share = window(2 * j)
		}
		if !last {
			share -= window(j)
		}
		p.add(float64(j)*stride, share*stride)
	}
}

func (p *points) add(level, weight float64) {
	p.levels, p.weights = append(p.levels, level), append(p.weights, weight)
}

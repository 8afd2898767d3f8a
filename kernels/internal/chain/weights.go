package chain

import "math"

// maxEvents is the mean number of events in the longest piece of time that the
// engine takes at once. Its weights then span e^1024, which float64 can hold.
const maxEvents = 1024

// weights are those of uniformization, extended to a rate that rises linearly.
//
// Over a piece, let the events at the starting rate have mean x, and the rise add y/2.
// The forward equations' Taylor series, taken with the factor e^(x+y/2) that makes every
// term positive, is Σ end[k]·v[k]. Each v[k] is a distribution: v[k+1] is v[k] after a step
// with the chance keep[k], and else v[k−1] after an arrival. With y = 0, end is Poisson's law.
type weights struct {
	end, keep []float64
	arrive    []float64 // 1 − keep, with its digits
	average   []float64 // as end, for the distribution averaged over the piece
}

// set weighs the average by 1 + tilt·u, at the share u of the piece.
func (w *weights) set(x, y float64, depth Depth, withAverage bool, tilt float64) {
	if y == 0 {
		w.setPoisson(x, depth, withAverage)
		return
	}
	floor, before, now := depth.floor(), 0.0, math.Exp(-(x+y/2)/2)
	w.end, w.keep, w.arrive = append(w.end[:0], now), w.keep[:0], w.arrive[:0]
	total := now
	for k := 1.0; ; k++ {
		stepped, arrived := x/k*now, y/k*before
		before, now = now, stepped+arrived
		if k > x+y && now < floor*total {
			break
		}
		w.end, w.keep, w.arrive, total = append(w.end, now), append(w.keep, stepped/now), append(w.arrive, arrived/now), total+now
	}
	if withAverage {
		w.integrate(x, y)
		// Weighing by the time raises the power of it in each term by one.
		for k := 0; tilt > 0 && k+1 < len(w.end); k++ {
			w.average[k] += tilt * (w.end[k] / w.end[k+1]) * w.average[k+1]
		}
		normalize(w.average, floor)
	}
	normalize(w.end, floor)
}

// setPoisson is set at a constant rate. The average of a Poisson chance over the piece is then the chance of a greater count, over x.
func (w *weights) setPoisson(x float64, depth Depth, withAverage bool) {
	floor, now := depth.floor(), math.Exp(-x/2)
	end, total := append(w.end[:0], now), now
	for k := 1.0; ; k++ {
		if now *= x / k; k > x && now < floor*total {
			break
		}
		end, total = append(end, now), total+now
	}
	w.end = end
	if withAverage {
		w.average = zeros(w.average, len(end))
		for k, greater := len(end)-1, now; k >= 0; k-- {
			w.average[k], greater = greater, greater+end[k]
		}
		if len(end) == 1 {
			w.average[0] = 1
		}
		normalize(w.average, floor)
	}
	normalize(end, floor)
}

// integrate averages each weight over the piece, by parts and from the last down.
func (w *weights) integrate(x, y float64) {
	n := len(w.end)
	w.average = zeros(w.average, n)
	for k := n - 1; k >= 0; k-- {
		a := w.end[k]
		if k+1 < n {
			a += x * (w.end[k] / w.end[k+1]) * w.average[k+1]
		}
		if k+2 < n {
			a += y * (w.end[k] / w.end[k+2]) * w.average[k+2]
		}
		w.average[k] = a / float64(k+1)
	}
}

// normalize also zeroes the weights that would only make subnormal products, which are slow.
func normalize(weights []float64, floor float64) {
	total := sum(weights)
	least, over := 1e-6*floor*total, 1/total
	for k, x := range weights {
		if weights[k] = 0; x > least {
			weights[k] = x * over
		}
	}
}

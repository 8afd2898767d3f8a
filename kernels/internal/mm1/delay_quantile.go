package mm1

import "math"

// WaitQuantile is the least w with P(wait ≤ w) ≥ p, for a customer who arrives at T.
func (b *Batch) WaitQuantile(p, out []float64) { b.delayQuantile(wait, p, out) }

// SojournQuantile is the same for that customer's time in the system.
func (b *Batch) SojournQuantile(p, out []float64) { b.delayQuantile(sojourn, p, out) }

// A root is the search for one row's quantile, which is above low and no more than high.
type root struct {
	row          int
	low, w, high float64
}

func (b *Batch) delayQuantile(d delay, p, out []float64) {
	var store [Rows]root
	open := store[:0]
	for row, q := range b.queues {
		switch {
		case p[row] == 0:
			out[row] = 0
		case q.Mu == 0, q.steady() && !q.stable():
			out[row] = math.Inf(1)
		case d == wait && !q.mayGrow() && (q.I == 0 || q.steady()):
			out[row] = 0
		case p[row] == 1:
			out[row] = math.Inf(1)
		case q.steady():
			out[row] = max(float64(d)*q.logRho()-math.Log1p(-p[row]), 0) / (q.Mu - q.Lambda)
		default:
			open = append(open, root{row: row})
		}
	}
	if d == wait {
		open = b.mustWait(open, p, out)
	}
	for i := range open {
		k, m := &open[i], b.moments()
		k.begin(m.Mean[k.row]+1-float64(d), m.Var[k.row], b.queues[k.row].Mu, p[k.row])
	}
	for try := 0; len(open) > 0; try++ {
		laws, unfinished := b.probe(d, open), open[:0]
		for i, k := range open {
			if done := k.advance(laws[i], p[k.row], try); done {
				out[k.row] = k.w
			} else {
				unfinished = append(unfinished, k)
			}
		}
		open = unfinished
	}
}

// probe evaluates the delay's law at each search's w.
func (b *Batch) probe(d delay, open []root) []delayLaw {
	var times [Rows]float64
	inner := b.nested()
	queues := inner.Reset(len(open))
	for i, k := range open {
		queues[i], times[i] = b.queues[k.row], k.w
	}
	return inner.delays(d, times[:len(open)])
}

// mustWait answers the searches whose p is within the chance of no wait, and returns the others.
func (b *Batch) mustWait(open []root, p, out []float64) []root {
	laws, rest := b.probe(wait, open), open[:0]
	for i, k := range open {
		if miss, _ := laws[i].miss(p[k.row]); miss >= 0 {
			out[k.row] = 0
		} else {
			rest = append(rest, k)
		}
	}
	return rest
}

// miss returns the logarithm of the smaller tail over its goal, signed so that it rises with w, and its slope.
func (l delayLaw) miss(p float64) (miss, slope float64) {
	if p > 0.5 {
		return math.Log((1 - p) / max(l.over, 0)), l.density / l.over
	}
	return math.Log(max(l.within, 0) / p), l.density / l.within
}

// begin takes the mean and variance of the number of services in the delay. It brackets the quantile
// by Cantelli's inequality, widened for the moments' rounding, and starts from a normal law's.
func (k *root) begin(services, variance, mu, p float64) {
	sd, odds := 1.01*math.Sqrt(services+variance+1e-6), math.Sqrt(p/(1-p))
	k.low, k.high = min(max(services-sd/odds-1, 0)/mu, math.MaxFloat64), min((services+sd*odds+1)/mu, math.MaxFloat64)
	k.w = (services + sd*math.Sqrt2*math.Erfinv(2*p-1)) / mu
	if !(k.w > k.low && k.w < k.high) {
		k.w = k.low + (k.high-k.low)/2
	}
}

// advance takes a step of Newton's method, or of bisection if that would leave the bracket. It reports whether w is the answer.
func (k *root) advance(law delayLaw, p float64, try int) (done bool) {
	const (
		lastMiss    = 1e-10 // the step from here leaves about its square
		narrowest   = 1e-15 // a few units in the last place
		newtonTries = 40    // after which rounding is what keeps it from converging
		mostTries   = 200
	)
	miss, slope := law.miss(p)
	if miss >= 0 {
		k.high = k.w
	} else {
		k.low = k.w
	}
	next := k.w - miss/slope
	if next >= k.low && next <= k.high && slope <= math.MaxFloat64 && (math.Abs(miss) < lastMiss || math.Abs(next-k.w) < narrowest*k.w) {
		k.w = next
		return true
	}
	if k.high-k.low <= narrowest*k.high || try == mostTries {
		if k.w = k.high; k.w == math.MaxFloat64 {
			k.w = math.Inf(1)
		}
		return true
	}
	if k.w = next; !(next > k.low && next < k.high) || try >= newtonTries {
		k.w = k.low + (k.high-k.low)/2
	}
	return false
}

package mm1

import "math"

// approximable reports whether the queue meets the approximations' assumptions. They are NaN elsewhere.
func (q Queue) approximable() bool { return q.I == 0 && q.stable() }

// abateWhitt returns Abate and Whitt's c(ρ), and their a(ρ) in mean service times.
func (q Queue) abateWhitt() (c, a float64) {
	if !q.approximable() {
		return math.NaN(), math.NaN()
	}
	rho, slack := q.Lambda/q.Mu, (q.Mu-q.Lambda)/q.Mu
	c = (2 + rho + math.Sqrt(rho*(4+rho))) / 4
	return c, 2 * c / (slack * slack)
}

// RelaxationTime is Abate and Whitt's a(ρ)/μ.
func (b *Batch) RelaxationTime(_, out []float64) {
	for row, q := range b.queues {
		_, a := q.abateWhitt()
		out[row] = a / q.Mu
	}
}

// MeanApprox is Abate and Whitt's estimate of the mean from an empty start.
func (b *Batch) MeanApprox(_, out []float64) {
	for row, q := range b.queues {
		c, a := q.abateWhitt()
		out[row] = q.Lambda / (q.Mu - q.Lambda) * (1 - math.Exp(-q.Mu*q.T/a)/(1+2*c))
	}
}

// MeanQApprox is Roth's estimate of the mean number waiting in M/G/1 from an empty
// start: s times that of M/M/1 at T/s, where s = (1 + scv)/2.
func (b *Batch) MeanQApprox(scv, out []float64) {
	inner := b.nested()
	queues := inner.Reset(len(b.queues))
	for row, q := range b.queues {
		switch s := (1 + scv[row]) / 2; {
		case !q.approximable():
			queues[row] = Queue{}
		case q.steady() || q.T/s <= math.MaxFloat64:
			queues[row] = Queue{q.Lambda, q.Mu, q.T / s, 0}
		default: // T/s overflows, so speed the rates up instead
			queues[row] = Queue{q.Lambda / s, q.Mu / s, q.T, 0}
		}
	}
	inner.MeanQ(nil, out)
	for row, q := range b.queues {
		out[row] *= (1 + scv[row]) / 2
		if !q.approximable() {
			out[row] = math.NaN()
		}
	}
}

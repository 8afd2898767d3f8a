package chain

import (
	"math"

	"mm1filter/kernels/internal/model"
)

// fixedService is the family of M/D/1, whose services all take 1/Mu. It is no Markov chain, so only its
// limits are served: the model refuses a finite time. Of erlang it uses the flows and the bounds.
type fixedService struct{ erlang }

// setSteady balances the crossings of each level from one departure to the next, which keeps every term positive.
func (fixedService) setSteady(l *Law) error {
	if overloaded(&l.Queue) {
		l.escaped = 1
		return nil
	}
	rho, idle := l.Lambda/l.Mu, l.Slack()/l.Mu
	l.totals.residual = rho / (2 * l.Mu)

	// atLeast[n] is the chance of n or more arrivals in a service, over that of none. With ρ < 1, the terms left out are below 1e-28 of it.
	var atLeast [geometricAfter + 16]float64
	atLeast[0] = 1
	for n := 1; n < len(atLeast); n++ {
		atLeast[n] = atLeast[n-1] * rho / float64(n)
	}
	for n := len(atLeast) - 2; n >= 0; n-- {
		atLeast[n] += atLeast[n+1]
	}
	mass, p := append(l.head.mass, idle), idle
	for n := 1; n <= geometricAfter && p > smallest; n++ {
		p = idle * atLeast[n]
		for j := 1; j < n; j++ {
			p += mass[j] * atLeast[n-j+1]
		}
		mass = append(mass, p)
	}
	if l.head.mass = mass; p > smallest {
		decay := rootOfRising(func(x float64) float64 { return rho*expExcess(x) - idle })
		l.tail = geometric{len(mass), unlimited, p / math.Expm1(decay), -decay}
	}
	return nil
}

// expExcess is (eˣ − 1)/x − 1, right to the last digits near 0.
func expExcess(x float64) (excess float64) {
	if math.Abs(x) > 1 {
		return math.Expm1(x)/x - 1
	}
	for n := 20.0; n >= 2; n-- { // 1/20! is 4e-19
		excess = (1 + excess) * x / n
	}
	return excess
}

// everEmpties uses that a busy period ends with the chance e^−x, where x = ρ(1 − e^−x).
func (fixedService) everEmpties(q *model.Queue, level int) float64 {
	if q.Slack() >= 0 {
		return 1
	}
	x := rootOfRising(func(x float64) float64 { return q.Slack()/q.Lambda - expExcess(-x) })
	return math.Exp(-float64(level) * x)
}

// line uses Franx's form of the waiting law. With w in the nth service time from 0, the wait is longer than w
// if those waiting now, and those who arrive in the rest of that service time, are n or more.
func (fixedService) line(l *Law) line {
	return singleLine{l, func(w float64, own bool) (over float64) {
		services := w * l.Mu
		if own {
			const rounding = 0x1p-51 // of a service time to its rate and back
			if services < 1-rounding {
				return 1
			}
			services = max(services-1, 0)
		}
		whole, part := math.Modf(services)
		arrivals := poissonLaw(l.Lambda / l.Mu * (1 - part))
		for j, p := range arrivals.mass {
			if needed := roundUp(whole) + 1 - j; needed > 0 {
				p *= l.within(needed+1, unlimited)
			}
			over += p
		}
		return over
	}}
}

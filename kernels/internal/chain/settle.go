package chain

import (
	"math"
	"slices"
)

// maxSettleLevels bounds the memory spent on proving that a chain has settled.
const maxSettleLevels = 1 << 24

// settleDepth is how close a settled chain is to its limit: within 1e-20 for the ordinary depth.
func (p *process) settleDepth() float64 { return float64(p.depth) - 23 }

// settleTime returns a time by which a chain with constant rates, starting between two
// levels, has forgotten its start. With a Stop, that is said of the mass not yet stopped,
// which from then on only leaks at a constant rate. It is +Inf if no such time is known.
func (p *process) settleTime(low, high int) float64 {
	switch {
	case p.Mu == 0 && high > p.Capacity: // those above the capacity stay where they are
		return math.Inf(1)
	case p.service != nil:
		return p.service.settleTime(p.Lambda, float64(max(high, int(p.stop))), p.settleDepth())
	case p.Lambda == 0: // the queue drains, and then the last services end
		n := float64(high)
		return (p.depth.most(n)+2*float64(p.depth))/p.serviceRate() + (math.Log(float64(p.Servers))+p.settleDepth())/p.Mu
	}
	bottom, top := p.settleLevels(high)
	switch {
	case top <= bottom:
		return 0
	case top-bottom > maxSettleLevels:
		return math.Inf(1)
	}
	c := contraction{process: p, bottom: bottom, top: top, low: low, high: high}
	return c.shortest() / p.eventRate()
}

// settleLevels returns the levels, not stopped, that the chain has any real chance to visit.
func (p *process) settleLevels(high int) (bottom, top int) {
	top = max(p.Capacity, high)
	if p.slack() > 0 {
		top = min(top, max(high, p.Servers)+level(float64(p.depth)/-p.logLoad()))
	}
	if p.stop == AtEmpty {
		bottom = 1
	} else if p.stop > 0 {
		top = min(top, int(p.stop)-1)
	}
	return bottom, top
}

// settlesNoSooner is a quick lower bound on settleTime, from the spectral gap of the levels above the servers.
func (p *process) settlesNoSooner(top int) float64 {
	rate, length := p.eventRate(), float64(max(top-p.Servers, 0))
	return p.settleDepth() / (p.slack()*(p.slack()/rate) + 5*rate/(length*length))
}

// A contraction bounds a birth-death chain's distance to its steady state, by Zeifman's
// method. Let D(k) be the error in P(L > k). If weights d > 0 satisfy
//
//	(λ(k) + μ(k+1) − α)·d(k) ≥ λ(k+1)·d(k+1) + μ(k)·d(k−1),
//
// then Σ d(k)·|D(k)| falls at least as fast as e^−αt. Making the left side 1 more
// than the right gives such weights for every α below the spectral gap.
// Rates here are in units of the event rate.
type contraction struct {
	*process
	bottom, top int // the chain's levels
	low, high   int // those that it starts between
	d, carry    []float64
}

func (c *contraction) birth(n int) float64 {
	if n >= min(c.top, c.Capacity) {
		return 0
	}
	return c.Lambda / c.eventRate()
}

func (c *contraction) busy(n int) float64 {
	if n <= c.bottom {
		return 0
	}
	return float64(min(n, c.Servers))
}

// shortest tries ever larger α for as long as the bound improves.
func (c *contraction) shortest() float64 {
	c.d, c.carry = make([]float64, c.top-c.bottom), make([]float64, c.top-c.bottom)
	if !c.weigh(0) {
		return math.Inf(1)
	}
	alpha := 0.5 / slices.Max(c.d)
	best := c.time(alpha)
	for _, factor := range []float64{8, 2, 1.3} {
		for t := c.time(alpha * factor); t < best; t = c.time(alpha * factor) {
			best, alpha = t, alpha*factor
		}
	}
	return best
}

// weigh solves for d, and reports whether it is positive. The elimination tracks
// each pivot's excess over its right neighbour, so that it subtracts nothing but α.
func (c *contraction) weigh(alpha float64) bool {
	mu, share, d := c.Mu/c.eventRate(), 0.0, 0.0
	birth := c.birth(c.bottom)
	for i := range c.d {
		n := c.bottom + i
		death, nextBirth := c.busy(n)*mu, c.birth(n+1)
		excess := (birth - nextBirth) + (c.busy(n+1)-c.busy(n))*mu + death*share - alpha
		pivot := excess + nextBirth
		if !(pivot > 0) {
			return false
		}
		share, d, birth = excess/pivot, (1+death*d)/pivot, nextBirth
		c.d[i], c.carry[i] = d, nextBirth/pivot
	}
	for i := len(c.d) - 2; i >= 0; i-- {
		c.d[i] += c.carry[i] * c.d[i+1]
	}
	return true
}

// time is when the bound for α reaches the settling depth, or +Inf.
func (c *contraction) time(alpha float64) float64 {
	if !c.weigh(alpha) {
		return math.Inf(1)
	}
	// At first |D| ≤ 1. Beyond both the start and the steady state's mode, it is
	// at most the steady mass further out, which the ratios of detailed balance bound.
	load, mode := c.Lambda/c.Mu, min(c.top, c.Capacity)
	if c.slack() > 0 {
		mode = min(max(int(load), c.bottom), mode)
	}
	distance, levels := 0.0, float64(len(c.d)+1)
	add := func(n int, ratio float64) {
		if min(c.low, mode) <= n && n < max(c.high, mode) {
			ratio = 1
		}
		distance += c.d[n-c.bottom] * min(ratio*levels, 1)
	}
	for n, ratio := mode, 1.0; n < c.top; n++ {
		ratio = max(ratio*load/c.busy(n+1), smallest)
		add(n, ratio)
	}
	for n, ratio := mode-1, 1.0; n >= c.bottom; n-- {
		ratio = max(ratio*c.busy(n+1)/load, smallest)
		add(n, ratio)
	}
	if t := (math.Log(distance/slices.Min(c.d)) + c.settleDepth()) / alpha; t > 0 {
		return t
	}
	return math.Inf(1)
}

// settleTime couples the queue with a stationary one that has the same arrivals. They
// agree once both have emptied, and Chernoff's bound on the work says when that is.
func (s *service) settleTime(lambda, customers, depth float64) float64 {
	best := math.Inf(1)
	theta := slices.Min(s.rate)
	for range 80 {
		theta *= 0.7
		survival := s.survival(-theta)
		if slack := 1 - lambda*survival; slack > 0 {
			best = min(best, (customers*math.Log1p(theta*survival)-math.Log(slack)+depth)/(theta*slack))
		}
	}
	return best
}

package chain

import (
	"math"
	"slices"
)

// A process is a model's Markov chain over one stretch of time, in which the
// arrival rate is Lambda·(1 + s/Ramp) at time s, or constant if Ramp is 0.
type process struct {
	Model
	service *service // nil if it is exponential
	stop    Stop
	depth   Depth
}

// A Stop makes levels absorbing, to ask whether the queue has been there.
// The zero value stops nothing, and a Stop N > 0 is the levels from N up.
type Stop int

// AtEmpty stops the queue when it is empty.
const AtEmpty Stop = -1

func (s Stop) holds(level int) bool { return s == AtEmpty && level == 0 || s > 0 && level >= int(s) }

// newProcess leaves out the servers that a queue which starts at or below top
// will not use, since the engine's steps are as short as the fastest rate demands.
func newProcess(m Model, stop Stop, depth Depth, top int) process {
	p := process{Model: m, stop: stop, depth: depth}
	if m.phased() {
		p.service = newService(m)
	}
	if m.Mu > 0 {
		p.Servers = min(p.Servers, top+level(depth.most(p.arrivalRate(m.Ramp)/m.Mu)))
	}
	return p
}

// phases is the number of states to a level.
func (p *process) phases() int {
	if p.service == nil {
		return 1
	}
	return p.service.phases()
}

func (p *process) arrivalRate(s float64) float64 {
	if p.Ramp == 0 {
		return p.Lambda
	}
	return p.Lambda * (1 + s/p.Ramp)
}

// fastestService is the highest rate at which any state is left other than by an arrival.
func (p *process) fastestService() float64 {
	if p.service == nil {
		return p.serviceRate()
	}
	return slices.Max(p.service.rate)
}

// eventRate bounds the rate of all events, at any time.
func (p *process) eventRate() float64 { return p.arrivalRate(p.Ramp) + p.fastestService() }

// steadySteps reports whether the chain is birth-death with constant rates, so that its steps can serve many times.
func (p *process) steadySteps() bool { return p.service == nil && p.Ramp == 0 }

// top is the highest level that arrivals can lead to.
func (p *process) top() int {
	if p.stop > 0 {
		return min(p.Capacity, int(p.stop))
	}
	return p.Capacity
}

// highest bounds the level up to time t, from a start at or below from.
func (p *process) highest(from int, t float64) int {
	if p.Lambda == 0 {
		return from
	}
	if math.IsInf(t, 1) {
		return Unlimited
	}
	arrivals := p.arrivalRate(t) * t
	rise := p.depth.most(arrivals)
	if p.service == nil {
		services := p.serviceRate() * t
		rise = min(rise, float64(p.Servers)+max(arrivals-services, 0)+1.2*p.depth.reach(arrivals+services))
	}
	return min(from+level(rise), Unlimited)
}

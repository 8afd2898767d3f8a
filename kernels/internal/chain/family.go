package chain

import "mm1filter/kernels/internal/model"

// A family is a kind of Markov chain: how its states are laid out and linked, and what is known of it in closed form.
type family interface {
	// phases is the number of states to a level. The state is level·phases + phase.
	phases() int
	// start is the distribution over states of a queue that has just been given so many customers.
	start(level int) vector
	// offsets lists the moves between states: staying first, and an even number of others.
	offsets() []int
	// fill sets the chances of the states first, first+1 and so on in the cells from ≤ cell < to of zeroed bands.
	// A step is an event of the uniformized chain, when the arrival rate stands at lambda.
	fill(p *process, bands []band, from, to, first int, lambda float64)

	// window returns the levels that a rational step of length h needs.
	window(r *rational, v vector, at *progress, h float64) (low, high int)
	// solve fills the stepper's sums over those levels, and returns the mass that shows the window to be too narrow.
	solve(r *rational, low, high int, h float64) (leak float64)
	// shortestStep is the time below which a rational step does not pay.
	shortestStep(p *process) float64
	// solveCost is what that takes for each state, in state updates.
	solveCost() float64
	// motion returns the rates at which the mean and the variance of the mass that is not stopped grow, taken as a free walk.
	motion(r *rational, at *position) (drift, spreading float64)

	// bound sets the process's bounds on rates and levels, for a start at or below top.
	bound(p *process, top int)
	// mostRise bounds the rise in level by time t, in which the arrivals have the given mean.
	mostRise(p *process, arrivals, t float64) float64
	// width estimates the levels that hold mass, averaged over [0, t], from a start between two levels.
	width(p *process, low, high int, t float64) float64
	// settleCost is the number of states that settleTime would look at, and a quick lower bound on its result.
	settleCost(p *process, high int) (states int, noSooner float64)
	// settleTime returns a time by which a chain with constant rates, starting between two
	// levels, has forgotten its start. With a Stop, that is said of the mass not yet stopped,
	// which from then on only leaks at a constant rate. It is +Inf if no such time is known.
	settleTime(p *process, low, high int) float64

	// setLaw fills an empty law from a distribution over states.
	setLaw(l *Law, v vector)
	// setSteady fills an empty law with the limit of a queue whose arrival rate is constant and above 0.
	setSteady(l *Law) error
	// everEmpties is the chance that such a queue ever empties from a level.
	everEmpties(q *model.Queue, level int) float64

	// throughput is the rate at which services end, and emptying the rate at which the queue empties.
	throughput(l *Law) float64
	emptying(l *Law) float64
	// line describes the wait of a customer who is admitted when the queue has that law.
	line(l *Law) line
}

func familyOf(q *model.Queue) family {
	if q.Bursty() {
		return newBursty(q)
	}
	if q.SCV == 0 && q.ShapeMatters() {
		return fixedService{}
	}
	if s := q.Service(); s != nil {
		return &phased{*s}
	}
	if q.Supports(model.ErlangRates) {
		return erlang{}
	}
	return birthDeath{}
}

package chain

import (
	"math"

	"mm1filter/kernels/internal/model"
)

// unlimited is a level that no queue reaches.
const unlimited = model.Unlimited

// A Depth says how small a probability must be to be dropped, as −ln of it.
type Depth float64

// Ordinary drops what is below 1e-30, which serves all but high moments.
const Ordinary Depth = 69

// deepest leaves room below it for the products of the engine and the recurrence in images.go.
const deepest Depth = 450

// ForMoment is deep enough that nothing dropped counts in E Lᵏ, even at a level of 1e9.
func ForMoment(k int) Depth {
	switch {
	case k <= 2:
		return Ordinary
	case k <= 6:
		return 160
	}
	return deepest
}

// ForStop is deep enough that a leak too slow to be seen could not count by time t:
// up to 1e15 events, each of which misses less than e^−92 = 1e-40, miss less than 1e-25.
func ForStop(q *model.Queue, t float64) Depth {
	if events := (q.Lambda + q.FullRate()) * t; events > 1e15 && !math.IsInf(t, 1) {
		return deepest
	}
	return 92
}

func (d Depth) floor() float64 { return math.Exp(-float64(d)) }

// reach bounds how far a sum of unit steps with this variance strays from its
// mean, but for a chance of floor. It is Bernstein's inequality.
func (d Depth) reach(variance float64) float64 {
	return math.Sqrt(2*float64(d)*variance) + 2*float64(d)/3
}

// most bounds a Poisson count with this mean.
func (d Depth) most(mean float64) float64 { return mean + d.reach(mean) }

// roundUp makes a level of a bound that may be huge or infinite.
func roundUp(x float64) int { return int(math.Ceil(min(x, unlimited))) }

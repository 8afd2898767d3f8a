// Package chain computes the law of L for queues with several servers, a
// capacity, a ramp or phase-type service, and reduces a law to measures.
//
// One engine (engine.go) carries a distribution through any of their chains
// (bands.go). A track (track.go) runs it to a given time, unless the chain has
// provably settled by then (settle.go) or the work is past the limit (work.go).
package chain

import "math"

// A Model is a valid queue without its start or its time.
type Model struct {
	Lambda, Mu float64
	Servers    int
	Capacity   int     // Unlimited for none
	Ramp       float64 // 0 for a constant arrival rate
	SCV        float64 // other than 1 only with one server, no capacity and no ramp
}

// Unlimited is a level that no queue reaches.
const Unlimited = 1 << 61

// serviceRate is the rate of departures when all servers are busy.
func (m Model) serviceRate() float64 { return float64(m.Servers) * m.Mu }

// slack is serviceRate − Lambda to the last digit. A Lambda that equals the
// rounded product is taken to be critical, as whoever computed it meant.
func (m Model) slack() float64 {
	if m.Lambda == m.serviceRate() {
		return 0
	}
	return math.FMA(float64(m.Servers), m.Mu, -m.Lambda)
}

// logLoad is ln(Lambda/serviceRate), right to the last digits near 0, and finite.
func (m Model) logLoad() float64 {
	const beyondFloat64 = 1500
	switch slack := m.slack(); {
	case slack == 0:
		return 0
	case math.Abs(slack) < m.serviceRate()/2:
		return math.Log1p(-slack / m.serviceRate())
	}
	return min(max(math.Log(m.Lambda/m.Mu/float64(m.Servers)), -beyondFloat64), beyondFloat64)
}

// phased reports whether service has phases that matter.
func (m Model) phased() bool { return m.SCV != 1 && m.Mu > 0 }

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

// ForStop is deep enough that a leak too slow to be seen could not count by time t.
func ForStop(m Model, t float64) Depth {
	if events := (m.Lambda + m.serviceRate()) * t; events > 1e15 && !math.IsInf(t, 1) {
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

// level converts a bound that may be huge or infinite.
func level(x float64) int { return int(math.Ceil(min(x, Unlimited))) }

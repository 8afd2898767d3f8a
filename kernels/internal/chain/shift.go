package chain

import (
	"math"
	"slices"

	"mm1filter/kernels/internal/model"
)

// A Shift is an interval of a schedule, as customers who are already waiting meet it.
type Shift struct {
	servers int // that are working
	stages
	length  float64
	leaving int // the servers who go at its start, each with a customer if busy
}

// NewShift describes a queue over an interval, at whose start so many servers leave with their customers.
func NewShift(q *model.Queue, length float64, leaving int) Shift {
	return Shift{q.Working(), stages{q.At(q.Servers).Serving * q.Mu, q.Impatience}, length, leaving}
}

// Staying is the shift as it goes on after its own end.
func (s Shift) Staying() Shift {
	s.leaving = 0
	return s
}

// enter takes waiting customers, by the number ahead of them in the system, across the shift's start.
// It returns the mass of those who find a server there, and the rest, in the same memory.
func (s Shift) enter(waiting vector) (served float64, rest vector) {
	waiting.first -= s.leaving
	skipped := min(max(s.servers-waiting.first, 0), len(waiting.mass))
	return sum(waiting.mass[:skipped]), vector{waiting.first + skipped, waiting.mass[skipped:]}
}

// line numbers waiting customers by those ahead of them who wait too.
func (s Shift) line(waiting vector) vector { return vector{waiting.first - s.servers, waiting.mass} }

// Finishing returns the start after some of so many servers, drawn at random, have left and taken
// their customers with them. The number of those is hypergeometric.
func (s *Start) Finishing(servers, leaving int) *Start {
	if servers == unlimited { // all but a finite number of them leave
		return &Start{vector: point(0)}
	}
	after := &Start{ceiling: s.ceiling, spread: s.spread}
	if s.ceiling != unlimited {
		after.ceiling -= max(min(s.ceiling, servers)-(servers-leaving), 0)
	}
	var gone vector
	after.reset(max(s.first-leaving, 0), s.last())
	for i, p := range s.mass {
		level := s.first + i
		gone.setHypergeometric(servers, min(level, servers), leaving)
		p /= sum(gone.mass)
		into := after.mass[level-gone.last()-after.first:][:len(gone.mass)]
		for j, chance := range gone.mass {
			into[len(into)-1-j] += p * chance
		}
	}
	after.vector = after.trimmed(math.Abs(min(s.mass[0], s.mass[len(s.mass)-1], 1e-22)) + smallest)
	return after
}

// setHypergeometric makes v proportional to the law of the busy ones among servers drawn, from 1 at its mode.
func (v *vector) setHypergeometric(servers, busy, drawn int) {
	const floor = 1e-30
	least, most := max(busy+drawn-servers, 0), min(busy, drawn)
	b, d, idle := float64(busy), float64(drawn), float64(servers-busy)
	mode := min(max(int((d+1)*(b+1)/float64(servers+2)), least), most)
	mass, first := append(v.mass[:0], 1), mode
	for p, k := 1.0, float64(mode); first > least && p > floor; first, k = first-1, k-1 {
		p *= k * (idle - d + k) / ((b - k + 1) * (d - k + 1))
		mass = append(mass, p)
	}
	slices.Reverse(mass)
	for p, k := 1.0, float64(mode); k < float64(most) && p > floor; k++ {
		p *= (b - k) * (d - k) / ((k + 1) * (idle - d + k + 1))
		mass = append(mass, p)
	}
	*v = vector{first, mass}
}

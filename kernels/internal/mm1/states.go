package mm1

import (
	"math"
	"slices"
)

// Equal is P(L = n).
func (b *Batch) Equal(n, out []float64) { copy(out, b.state(n).equal[:]) }

// AtMost is P(L ≤ n).
func (b *Batch) AtMost(n, out []float64) { copy(out, b.state(n).atMost[:]) }

// AtLeast is P(L ≥ n).
func (b *Batch) AtLeast(n, out []float64) { copy(out, b.state(n).atLeast[:]) }

// A state holds the three probabilities about one level n, which share their integrals.
type state struct{ n, equal, atMost, atLeast [Rows]float64 }

// stateCache keeps the latest few levels.
type stateCache struct {
	entries [4]state
	used    int
}

func (b *Batch) state(n []float64) *state {
	cache := &b.states
	for i := range min(cache.used, len(cache.entries)) {
		if slices.Equal(cache.entries[i].n[:len(n)], n) {
			return &cache.entries[i]
		}
	}
	s := &cache.entries[cache.used%len(cache.entries)]
	cache.used++
	copy(s.n[:], n)
	b.fill(s)
	return s
}

// fill uses the reflection principle. With f, F and S the free walk's point, lower and upper probabilities,
//
//	P(L ≥ n) = S(n−i) + ρⁿF(−n−i−1)
//	P(L ≤ n) = F(n−i) − ρⁿ⁺¹F(−n−i−2)
//	P(L = n) = f(n−i) + ρⁿF(−n−i−1) − ρⁿ⁺¹F(−n−i−2)
func (b *Batch) fill(s *state) {
	w := b.walks(func(row int, q Queue) term {
		arrivals, services, drift := q.steps()
		return direct(arrivals, services, drift, s.n[row]-q.I)
	})
	for row, q := range b.queues {
		s.equal[row] = w.At[row]
		s.atMost[row], s.atLeast[row] = sides(w, row, s.n[row]-q.I)
	}
	// One image term serves both tails, which differ by its point. For ρ > 1
	// the terms carry ρⁿ⁺¹, so that none underflows before it is multiplied.
	w = b.walks(func(row int, q Queue) term {
		power := s.n[row]
		if q.Lambda > q.Mu {
			power++
		}
		return q.image(power, s.n[row]+q.I+1)
	})
	for row, q := range b.queues {
		if q.steady() {
			s.equal[row], s.atMost[row], s.atLeast[row] = q.steadyState(s.n[row])
			continue
		}
		larger := max(q.Lambda, q.Mu, math.SmallestNonzeroFloat64)
		up, down, slack := q.Lambda/larger, q.Mu/larger, (q.Mu-q.Lambda)/larger
		at, below := w.At[row], w.Below[row]
		s.equal[row] = probability(s.equal[row] + float64(up*at) + float64(slack*below))
		s.atMost[row] = probability(s.atMost[row] - float64(up*(below-at)))
		s.atLeast[row] = probability(s.atLeast[row] + float64(down*below))
		if s.n[row] == 0 {
			s.atMost[row], s.atLeast[row] = s.equal[row], 1
		}
	}
}

func (q Queue) steadyState(n float64) (equal, atMost, atLeast float64) {
	if !q.stable() {
		return 0, 0, 1
	}
	slack, tail := (q.Mu-q.Lambda)/q.Mu, q.rhoTo(n)
	if tail < 0.5 || n == 0 {
		return slack * tail, 1 - tail + float64(slack*tail), tail
	}
	return slack * tail, -math.Expm1((n + 1) * q.logRho()), tail
}

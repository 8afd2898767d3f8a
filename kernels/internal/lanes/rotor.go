package lanes

import "math"

// A rotor is the integrand's state at one node, θ = (j + ½)·step.
type rotor struct {
	sin, vers float64 // of θ; vers is 1 − cos θ
	phase     float64 // tilt·sin θ + kθ, in half turns
	left      float64 // nodes still to sum
}

// A ring is what stays fixed as a rotor turns.
type ring struct {
	halvings         float64 // the spread, in powers of 2
	tanHalf, sinStep float64
	advance, slowing float64 // a step adds advance − slowing·vers to the phase
}

// ring returns a row's sorted ring and its rotor at the first node.
func (b *Block) ring(row int) (ring, rotor) {
	tilt, k, half := b.SortedRings.Tilt[row], b.SortedRings.K[row], b.SortedRings.Step[row]*0.5
	hh := half * half
	lag := half * hh * sinhTail(-hh) // half − sin(half)
	sin, vers := half-lag, hh*coshTail(-hh)
	sinStep := 2 * sin * (1 - vers)
	return ring{
			halvings: b.SortedRings.Spread[row] * -math.Log2E,
			tanHalf:  sin / (1 - vers),
			sinStep:  sinStep,
			advance:  ((tilt+k)*sinStep + 2*k*(lag+sin*vers)) * (1 / math.Pi),
			slowing:  tilt * sinStep * (1 / math.Pi),
		},
		rotor{sin, vers, ((tilt+k)*sin + k*lag) * (1 / math.Pi), b.SortedRings.Nodes[row]}
}

// next rotates by three shears, which keep their digits at tiny angles.
func (g ring) next(r rotor) rotor {
	middle := r.vers + g.tanHalf*r.sin
	sin := (r.sin + g.sinStep) - g.sinStep*middle
	return rotor{sin, middle + g.tanHalf*sin, (r.phase + g.advance) - g.slowing*middle, r.left - 1}
}

// weight gives the integrand over e^height as turn·size/over, so that the caller's
// one division serves for this too. The size is 0 past the row's last node, so a
// lane may run on for a neighbour's sake without changing its sums.
func (g ring) weight(r rotor) (turn complex128, size, over float64) {
	size, sizeOver := powerOfTwo(g.halvings, r.vers)
	turn, turnOver, flip := halfTurns(r.phase)
	size = math.Float64frombits(math.Float64bits(size) ^ flip)
	if r.left <= 0 {
		size = 0
	}
	return turn, size, sizeOver * turnOver
}

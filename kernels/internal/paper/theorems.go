package paper

import (
	"math"

	"mm1filter/kernels/internal/mm1"
)

// The theorems integrate over 0 ≤ y ≤ π, with
//
//	γ(y) = 1 + ρ − 2√ρ·cos y        aₖ(y) = sin ky − √ρ·sin (k+1)y

// A load is a queue in the theorems' terms.
type load struct {
	i, services float64 // services is μt
	rho, root   float64
	slack       float64 // 1 − ρ
	floor       float64 // γ(0)
}

func loadOf(q mm1.Queue) load {
	rho, slack := q.Lambda/q.Mu, (q.Mu-q.Lambda)/q.Mu
	root := math.Sqrt(rho)
	gap := slack / (1 + root)
	return load{q.I, q.Mu * q.T, rho, root, slack, gap * gap}
}

// damp returns the part that all the integrands share, √ρ^power·e^(−μtγ)·aᵢ/γ, times
// each node's weight. It leaves off the last nodes, where that has underflowed.
//
// At ρ = 1 and y = 0 this part has a pole, which a zero of the other factor
// cancels. That node is 0 in the result, and atPole times the other factor's slope is its term.
func (r *Rule) damp(l load, power float64) (damped []float64, atPole float64) {
	scale := 0.0
	if power != 0 {
		scale = power * math.Log(l.root)
	}
	here, next := r.sines(l.i, 0), r.sines(l.i+1, 1)
	for n, chord := range r.chords {
		gamma := l.floor + l.root*chord
		exponent := scale - l.services*gamma
		switch {
		case exponent < -746:
			return r.damped[:n], atPole
		case gamma == 0:
			r.damped[n], atPole = 0, -r.weights[n]
		default:
			r.damped[n] = r.weights[n] * math.Exp(exponent) * (here[n] - l.root*next[n]) / gamma
		}
	}
	return r.damped, atPole
}

// equal is Theorem 1: P(L = j).
func (r *Rule) equal(l load, j float64) float64 {
	if j == 0 {
		return r.integrate(l).empty
	}
	damped, atPole := r.damp(l, j-l.i)
	here, next := r.sines(j, 2), r.sines(j+1, 3)
	sum := -atPole
	for n, d := range damped {
		sum += d * (here[n] - l.root*next[n])
	}
	if l.slack > 0 {
		sum += l.slack * math.Pow(l.rho, j)
	}
	return sum
}

// atLeast is P(L ≥ j), from Theorem 1 summed over the levels below j. The sum of √ρᵏ·aₖ telescopes to −√ρʲ·sin jy.
func (r *Rule) atLeast(l load, j float64) float64 {
	if j == 0 {
		return 1
	}
	damped, atPole := r.damp(l, j-l.i)
	sines := r.sines(j, 2)
	sum := atPole * j
	for n, d := range damped {
		sum += d * sines[n]
	}
	return sum + math.Pow(min(l.rho, 1), j)
}

// moments holds what one pass over the nodes gives.
type moments struct{ empty, mean, variance float64 }

func (m moments) meanQ() float64 { return m.mean - (1 - m.empty) }

func (m moments) varianceQ() float64 { return m.variance + m.empty*(1-m.empty-2*m.mean) }

// integrate is Theorem 1 for j = 0 with Theorems 2 and 3, which give NaN at ρ = 1.
// For ρ > 1 the paper's ρ⁻¹ stands for ρ⁻ⁱ, and its bare t for μt.
func (r *Rule) integrate(l load) moments {
	damped, first := r.damp(l, 1-l.i)
	sines := r.sines(1, 2)
	var second, third float64
	for n, d := range damped {
		term, inverse := d*sines[n], 1/(l.floor+l.root*r.chords[n])
		first += term
		second += term * inverse
		third += term * inverse * inverse
	}
	switch {
	case l.slack > 0:
		mean := second + l.rho/l.slack
		square := 2*l.slack*third + 2*l.rho/(l.slack*l.slack) - mean
		return moments{l.slack - first, mean, square - mean*mean}
	case l.slack < 0:
		// The square of the free walk's mean is left out of both E L² and (E L)², where it would cancel.
		excess, back := -l.slack, math.Pow(l.rho, -l.i)
		free, idle := l.i+excess*l.services, second+back/excess
		rest := 2*l.slack*third + 2*(back+l.rho)*l.services - (free + idle) + l.i -
			(l.rho+1+(2*l.i+1)*excess)*back/(excess*excess)
		return moments{-first, free + idle, rest - idle*(2*free+idle)}
	}
	return moments{-first, math.NaN(), math.NaN()}
}

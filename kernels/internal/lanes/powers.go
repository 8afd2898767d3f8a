package lanes

import "math"

// The queue is the free walk plus one step up for each service that found nobody.
// So its moment of order k is the walk's, plus a polynomial of degree k−1 in the
// time since each such service, summed over them. The sum of a power of that time
// is one more integral of the kind in moments.go. docs/methods.md has the formulas.

const (
	// The rule goes e^powerDepth deeper than for the variance. At ρ = 1 the last integrand has a pole
	// of order 8 and not 4, which multiplies the aliasing error at a depth x by x⁴·3!/7!: e^9 at x = 52.
	// Against the oracle the worst error is 2e-11 at 0 and 7e-13 at 4, and stops falling at 8.
	powerDepth = 12
	// A moment is kept if the magnitudes of its terms add up to at most maxLoss times its value.
	// The error is a few times 2⁻⁵³ of that sum, so this holds it near 1e-12, a tenth of what is promised.
	maxLoss = 2000
)

// planPowers places each row's circle.
//
//lanes:kernel
func planPowers(row int, b *Block) {
	c := b.walk(row).place()
	b.storePlacement(row, c, c.cut+powerDepth)
}

// sumPowers sums the integrand of P(L = 0) over g⁰ to g⁴, with g = bAB/z as in sumMoments.
//
//lanes:kernel
func sumPowers(row int, b *Block, trips int) {
	ring, r := b.ring(row)
	f := b.integrand(row)
	empty, size := 0.0, 0.0
	first, second, third, fourth := 0.0, 0.0, 0.0, 0.0
	for range trips {
		term, overG := f.emptied(ring, r)
		term *= f.poleB(r)
		empty += real(term)
		size += math.Abs(real(term)) + math.Abs(imag(term))
		term *= overG
		first += real(term)
		term *= overG
		second += real(term)
		term *= overG
		third += real(term)
		fourth += real(term * overG)
		r = ring.next(r)
	}
	b.SortedSums.First[row], b.SortedSums.Second[row] = first, second
	b.SortedSums.Third[row], b.SortedSums.Fourth[row] = third, fourth
	b.SortedPowerSums.Empty[row], b.SortedPowerSums.Size[row] = empty, size
}

// idleTimes holds P(empty at t), and then μ∫P(empty at s)·uⁿ/n! ds over [0, t]
// for n from 0 to 3, where u = 1 − s/t.
type idleTimes struct{ empty, t0, t1, t2, t3 float64 }

// powers holds the third and fourth moments of L and of the number waiting, or a part of each.
type powers struct{ third, fourth, thirdQ, fourthQ float64 }

// finishPowers adds the residues and forms the moments. Beside each it adds up the
// magnitudes of its terms, to which its rounding error is proportional.
//
//lanes:kernel
func finishPowers(row int, b *Block) {
	w, factor, residue := b.walk(row), b.Factor[row], b.Residue[row]
	scale := factor * w.b
	s := idleTimes{
		factor * b.PowerSums.Empty[row],
		scale * b.Sums.First[row], scale * b.Sums.Second[row], scale * b.Sums.Third[row], scale * b.Sums.Fourth[row],
	}
	// No node has a smaller |g| than θ = 0, where g is the lift.
	peak, over := factor*b.PowerSums.Size[row], 1/math.Abs(b.Rings.Lift[row])
	most := peak * w.b * over
	size := idleTimes{peak, most, most * over, most * over * over, most * over * over * over}
	if residue > 0 && w.drift > 0 {
		s, size = s.plus(w.idleResidues(residue, -1)), size.plus(w.idleResidues(residue, 1))
	}

	free, steps := w.k+w.drift, w.a+w.b
	base := freePowers(free, free-1, steps, w.drift)
	baseSize := freePowers(math.Abs(free), math.Abs(free-1), steps, math.Abs(w.drift))
	if residue > 0 && w.drift < 0 {
		base = w.steadyPowers()
		baseSize = base
	}
	value, bound := s.addTo(base, steps, w.drift, -1), size.addTo(baseSize, steps, math.Abs(w.drift), 1)
	b.Powers.Third[row], b.Powers.Fourth[row] = kept(value.third, bound.third), kept(value.fourth, bound.fourth)
	b.Powers.ThirdQ[row], b.Powers.FourthQ[row] = kept(value.thirdQ, bound.thirdQ), kept(value.fourthQ, bound.fourthQ)
}

// kept is the value, or −1 if it is a small difference of terms whose magnitudes add up to bound.
func kept(value, bound float64) float64 {
	result := -1.0
	if bound <= maxLoss*value {
		result = value
	}
	return result
}

// freePowers gives the moments of a free walk about two origins, from which its means are mean and meanQ.
// Its even cumulants are steps, and its third is drift.
func freePowers(mean, meanQ, steps, drift float64) powers {
	third, fourth := freeMoments(mean, steps, drift)
	thirdQ, fourthQ := freeMoments(meanQ, steps, drift)
	return powers{third, fourth, thirdQ, fourthQ}
}

func freeMoments(mean, steps, drift float64) (third, fourth float64) {
	square := mean * mean
	return mean*(square+3*steps) + drift, square*(square+6*steps) + 4*mean*drift + steps*(3*steps+1)
}

// steadyPowers gives the geometric law's moments. They are what the free walk's and the residues at 1 add up to.
func (w walk) steadyPowers() powers {
	rho, mean := w.a/w.b, -w.a/w.drift
	third, fourth := mean*(1+mean*(6+6*mean)), mean*(1+mean*(14+mean*(36+24*mean)))
	return powers{third, fourth, rho * third, rho * fourth}
}

// idleResidues gives the residues at 1/ρ, for ρ > 1 and residue = ρ^−k. They are the integrals
// taken over all s ≥ 0, so they come from the cumulants of the time at which a service finds
// nobody. That is k + 1 busy periods and a geometric number more, given that each ends.
// minus is −1 for the values, and 1 for the magnitudes of their terms.
func (w walk) idleResidues(residue, minus float64) idleTimes {
	over := 1 / w.drift
	y := w.b * over
	periods, periodsVar, q := w.k+1+y, y*(1+y), 1+2*y
	mean := 1 + minus*periods*over // of u
	variance := (periods*q + periodsVar) * over * over
	skew := (periods*(3*q*q-1) + 4*periodsVar*q) * over * over * over
	mass := residue * y
	return idleTimes{
		0, mass, mass * mean, mass * 0.5 * (mean*mean + variance),
		mass * (1.0 / 6) * (mean*(mean*mean+3*variance) + minus*skew),
	}
}

func (s idleTimes) plus(r idleTimes) idleTimes {
	return idleTimes{s.empty + r.empty, s.t0 + r.t0, s.t1 + r.t1, s.t2 + r.t2, s.t3 + r.t3}
}

// addTo adds to base what the services that found nobody contribute. Each raises xᵏ by xᵏ − (x−1)ᵏ,
// where x is the free walk's move since then. minus is −1 for the values, and 1 for the magnitudes of their terms.
func (s idleTimes) addTo(base powers, steps, drift, minus float64) powers {
	x0, x1 := s.t0, drift*s.t1 // the sums of x⁰ to x³ over those services
	x2 := 2*drift*drift*s.t2 + steps*s.t1
	x3 := 6*drift*(drift*drift*s.t3+steps*s.t2) + x1
	return powers{
		third:   base.third + (3*x2 + x0 + minus*3*x1),
		fourth:  base.fourth + (4*(x3+x1) + minus*(6*x2+x0)),
		thirdQ:  base.thirdQ + (3*x2 + 7*x0 + s.empty + minus*9*x1),
		fourthQ: base.fourthQ + (4*x3 + 28*x1 + minus*(18*x2+15*x0+s.empty)),
	}
}

package lanes

import "math"

// The contour rule's settings. Depths are natural logarithms of error ratios,
// and distances are in widths of the integrand's peak.
//
// Each comment gives what its value buys and costs. Only depth follows from float64
// itself; the rest are compromises, and no search for the best values is on record.
// After changing one, check the accuracy again with reference/check.py.
const (
	// The integrand is cut off at e^−depth of its peak. That is 1.4e-16, about the
	// rounding error of a float64, 2⁻⁵³ = e^−36.7.
	depth = 36.5
	// Aliasing is pushed a further e^3.5 = 33 times lower, to e^−40. The bound in nodes
	// counts only G(z)·zᵏ, and this is the margin for the poles, whose order is up to 4 at ρ = 1.
	aliasExtra = 3.5
	// The circle keeps poleGap from a pole where it can, since the nodes needed grow as one over
	// that distance. Moving d widths from the saddle raises the integrand by about e^(d²/2),
	// which the sum loses by cancelling. For a pole at the saddle that is 11 times, or one digit.
	poleGap = 2.2
	// To stay inside both poles, the moments' circle moves at most maxShift from the
	// saddle, which by the same rule costs 50 times, or under two digits.
	maxShift = 2.8
	// MaxNodes bounds the keys by which rows are sorted. It is about three times
	// the 40 nodes that docs/methods.md gives as the most a row takes.
	MaxNodes = 127
)

// A walk is the integrand G(z)·zᵏ, with G(z) = exp(a(z−1) + b(1/z−1)).
type walk struct{ a, b, drift, k float64 }

func (b *Block) walk(row int) walk { return walk{b.A[row], b.B[row], b.Drift[row], b.K[row]} }

// saddle returns the log-radius where the integrand is least on the real axis,
// the curvature there, and the distance over which it grows by about e^½.
// It takes k+1 for k, which keeps the radius finite and suits the moments' factors z and z².
func (w walk) saddle() (u, spread, width float64) {
	k := w.k + 1
	spread = math.Sqrt(k*k + 4*w.a*w.b)
	r := 2 * w.b / (k + spread)
	// The ½ matters only for a small spread, where the integrand grows faster than a Gaussian.
	return log(r, r-1), spread, 1 / (math.Sqrt(spread) + 0.5)
}

// A point is a circle of radius r, on which the integrand is
// exp(height − spread·(1 − cos θ) + i(tilt·sin θ + kθ)).
type point struct {
	r, gap       float64 // gap is 1 − r
	up, down     float64 // ar and b/r
	tilt, height float64
}

func (w walk) at(u float64) point {
	r := expNormal(u)
	up, down := w.a*r, w.b/r
	gap, tilt, height := 1-r, up-down, (up-w.a)+(down-w.b)+w.k*u
	if math.Abs(u) < 0.5 { // the forms above cancel near r = 1, and ½ is as far as hyperbolic reaches
		sinh, bend := hyperbolic(u)
		steps := w.a + w.b
		gap = -(sinh + bend)
		tilt = w.drift + w.drift*bend + steps*sinh
		height = (w.drift+w.k)*u + w.drift*(u*u*u*sinhTail(u*u)) + steps*bend
	}
	return point{r, gap, up, down, tilt, height}
}

// nodes chooses the midpoint rule that errs by e^−cut of the peak, given how far
// the circle could grow (out) and shrink (in) before it met a pole.
//
// With n nodes to a full turn, the rule errs by the integrand's size on a
// circle y further out or in, times e^−ny. Any y short of a pole gives a valid
// n. Only the nodes where the integrand is above the cut are kept.
func (p point) nodes(k, cut, out, in float64) (step, count float64) {
	spread, slope, alias := p.up+p.down, p.tilt+k, cut+aliasExtra
	v := min(cut/(2*spread), 1)
	root := math.Sqrt(v)
	// x is the y that needs fewest nodes if the integrand is Gaussian. It grows as cosh y, which
	// makes the best y smaller, and 0.27 also keeps it under 1/0.27 = 3.7, the range of perTurn.
	x := math.Sqrt(2 * alias / spread)
	best := x / (1 + 0.27*x)
	turn := 2 + max(perTurn(min(best, out), slope, p.up, p.down, alias), perTurn(min(best, in), -slope, p.down, p.up, alias))
	// This bounds 2·asin(√v), where spread·(1 − cos θ) reaches the cut. It is asin's
	// series 1 + v/6 + 3v²/40 + …, with 0.13 and 0.28 standing for all the later terms:
	// never too small for v ≤ 1, and less than 10% too large.
	arc := min(2*root*(1+v*(1.0/6+v*(0.13+0.28*v*v))), math.Pi)
	count = clamp(math.Ceil(arc*turn*(0.5/math.Pi)), 2, MaxNodes)
	return arc / count, count
}

// perTurn is the n at which the integrand's growth over y, less ny, is −alias.
func perTurn(y, slope, ahead, behind, alias float64) float64 {
	// Series for cosh y − 1 and sinh y − y, good enough for a bound up to y = 3.7. The last
	// divisors are 8! and 9!, lowered to cover the terms left out: the sums are at most 0.3% too large.
	yy := y * y
	even := yy * (1.0/2 + yy*(1.0/24+yy*(1.0/720+yy*(1.0/33000))))
	odd := y * yy * (1.0/6 + yy*(1.0/120+yy*(1.0/5040+yy*(1.0/310000))))
	return slope + (alias+(ahead+behind)*even+(ahead-behind)*odd)/y
}

// storeRing records a row's circle for the sum kernel.
func (b *Block) storeRing(row int, p point, step, count, gap, reach float64) {
	b.Rings.Spread[row], b.Rings.Tilt[row], b.Rings.K[row] = p.up+p.down, p.tilt, b.K[row]
	b.Rings.Step[row], b.Rings.Nodes[row] = step, count
	b.Rings.Gap[row], b.Rings.Reach[row] = gap, reach
}

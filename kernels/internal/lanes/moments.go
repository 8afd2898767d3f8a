package lanes

import "math"

// The M/M/1 moments come from four integrals of G(z)·zⁱ·R(z), for R = N/(AB),
// N/A, zN/(A²B) and z²N/(A³B²), where A = 1−z, B = 1−ρz and N = 1−ρz².
// The circle lies inside both poles, 1 and 1/ρ, or between them.
// docs/methods.md has the formulas.

// distant stands for the distance to a pole that is not there. Any value past 3.7 would do: see nodes.
const distant = 1e300

// A placement is a circle for the moments' integrals.
type placement struct {
	circle       point
	out, in      float64 // the distances in log-radius to the poles outside and inside
	residue      float64 // 0 inside both poles, and between them the inner one to the power k
	cut          float64 // the mean and variance need the integrand down to e^−cut of its peak
	poleB, reach float64 // B at θ = 0, and ρr
}

// place chooses the circle for the moments' integrals.
func (w walk) place() placement {
	rho, slack := w.a/w.b, -w.drift/w.b
	logRho := log(max(rho, 1e-300), -slack) // log needs a normal number, and ρ may be 0
	near, far := min(0, -logRho), max(0, -logRho)
	saddle, spread, width := w.saddle()

	// The saddle never lies beyond the poles' midpoint. When they are close, or
	// one, the circle stays inside both, so ρ = 1 is no special case.
	gap, half := poleGap*width, 0.5*(far-near)
	insideGap := min(gap, maxShift*width-(saddle-near))
	between := saddle > near && half >= insideGap
	u := min(saddle, near-insideGap)
	out, in, residue := near-u, distant, 0.0
	if between {
		u = max(saddle, near+min(gap, half))
		out, in = far-u, u-near
		residue = exp(w.k * near)
	}
	p := w.at(u)

	// A queue that has all but settled needs its transient only to the last digit of
	// its smallest measure, about ρ². Elsewhere the integral is P(L = 0) itself.
	cut := depth + 0.5*spread*(u-saddle)*(u-saddle)
	if between && slack > 0 {
		octaves, _ := split(spread)
		cut += min(0, p.height-2*logRho+octaves*math.Ln2)
	}

	reach := rho * p.r
	poleB := 1 - reach
	if math.Abs(u) < 0.5 {
		poleB = slack + rho*p.gap
	}
	return placement{p, out, in, residue, cut, poleB, reach}
}

// planMoments places each row's circle.
//
//lanes:kernel
func planMoments(row int, b *Block) {
	c := b.walk(row).place()
	b.storePlacement(row, c, c.cut)
}

// storePlacement records a row's circle, with the nodes down to e^−cut of the integrand's peak.
func (b *Block) storePlacement(row int, c placement, cut float64) {
	p := c.circle
	// A row that takes any nodes takes those down to e^−8 of its peak, a floor chosen and not derived.
	step, count := p.nodes(b.K[row], max(cut, 8), c.out, c.in)
	if cut < 0 || p.height < minPower {
		count = 0
	}
	b.storeRing(row, p, step, count, c.poleB, c.reach)
	b.Rings.Lift[row] = p.down * p.gap * c.poleB
	b.Factor[row] = exp(p.height) * step * (1 / math.Pi)
	b.Residue[row] = c.residue
}

// An integrand holds what a row's R(z) is made from. Both g = bAB/z and bN/z times
// g's conjugate are simple in θ, and of a size with the spread.
type integrand struct {
	spread, tilt, lift, gap, reach float64
	re0, re1, im0, im1             float64 // that product is re0 + re1·vers + i(im0 + im1·vers)·sin θ
}

func (b *Block) integrand(row int) integrand {
	spread, tilt, lift := b.SortedRings.Spread[row], b.SortedRings.Tilt[row], b.SortedRings.Lift[row]
	gap, reach := b.SortedRings.Gap[row], b.SortedRings.Reach[row]
	re0, re1 := -tilt*lift, tilt*(lift-spread)
	im0, im1 := tilt*tilt-spread*lift, (spread-tilt)*(spread+tilt)
	return integrand{spread, tilt, lift, gap, reach, re0, re1, im0, im1}
}

// emptied returns a node's term for R = N/(AB), and 1/g there.
func (f integrand) emptied(g ring, r rotor) (term, overG complex128) {
	turn, size, over := g.weight(r)
	gRe, gImConj := f.lift-f.spread*r.vers, -f.tilt*r.sin
	inverse := 1 / (over * (gRe*gRe + gImConj*gImConj))
	size, over = size*inverse, over*inverse
	overG = complex(gRe*over, gImConj*over)
	return complex((f.re0+f.re1*r.vers)*size, (f.im0+f.im1*r.vers)*r.sin*size) * turn, overG
}

// poleB is B at a node.
func (f integrand) poleB(r rotor) complex128 { return complex(f.gap+f.reach*r.vers, -f.reach*r.sin) }

// sumMoments sums the four integrands, the third over b and the fourth over b².
//
//lanes:kernel
func sumMoments(row int, b *Block, trips int) {
	ring, r := b.ring(row)
	f := b.integrand(row)
	emptied, empty, idle, area := 0.0, 0.0, 0.0, 0.0
	for range trips {
		term, overG := f.emptied(ring, r)
		emptied += real(term)
		term *= f.poleB(r)
		empty += real(term)
		term *= overG
		idle += real(term)
		area = area + real(term)*real(overG) - imag(term)*imag(overG)
		r = ring.next(r)
	}
	b.SortedSums.First[row], b.SortedSums.Second[row] = emptied, empty
	b.SortedSums.Third[row], b.SortedSums.Fourth[row] = idle, area
}

// integrals are P(emptied by t), P(empty at t), I = μ∫P(empty) and J/b, with J = μ∫I.
type integrals struct{ emptied, empty, idle, area float64 }

type moments struct{ mean, variance, meanQ, varianceQ, empty, meanAvg, busyAvg float64 }

// finishMoments adds the residues and forms the measures.
//
//lanes:kernel
func finishMoments(row int, b *Block) {
	w, factor, residue := b.walk(row), b.Factor[row], b.Residue[row]
	s := integrals{
		emptied: factor * b.Sums.First[row],
		empty:   factor * b.Sums.Second[row],
		idle:    factor * b.Sums.Third[row] * w.b,
		area:    factor * b.Sums.Fourth[row] * w.b,
	}
	m := w.fromStart(s, residue)
	if residue > 0 && w.drift < 0 {
		m = w.fromSteadyState(s)
	}
	emptied := s.emptied + residue
	if w.k == 0 {
		emptied = 1
	}
	b.Moments.Mean[row], b.Moments.Var[row] = max(m.mean, 0), max(m.variance, 0)
	b.Moments.MeanQ[row], b.Moments.VarQ[row] = max(m.meanQ, 0), max(m.varianceQ, 0)
	b.Moments.Empty[row], b.Moments.Emptied[row] = clamp(m.empty, 0, 1), clamp(emptied, 0, 1)
	b.Moments.MeanAvg[row], b.Moments.BusyAvg[row] = max(m.meanAvg, 0), clamp(m.busyAvg, 0, 1)
}

// fromStart corrects the free walk for the time spent empty. residue is ρ^−i
// if the circle has passed the pole at 1/ρ.
func (w walk) fromStart(s integrals, residue float64) moments {
	idle, area := s.idle, s.area
	if residue > 0 {
		y := w.b / w.drift
		idle += residue * y
		area += residue * (y - y/w.drift*(w.k+1+y))
	}
	free := w.k + w.drift
	mean := free + idle
	variance := w.a + w.b + 2*w.drift*area - idle*(1+2*free+idle)
	return moments{
		mean:      mean,
		variance:  variance,
		meanQ:     mean - 1 + s.empty,
		varianceQ: variance + s.empty*(1-s.empty-2*mean),
		empty:     s.empty,
		meanAvg:   w.k + 0.5*w.drift + area,
		busyAvg:   1 - idle/w.b,
	}
}

// fromSteadyState adds the transient to the steady state, where the circle has passed the pole at 1.
func (w walk) fromSteadyState(s integrals) moments {
	over := -1 / w.drift
	rho, steady, steadyOver := w.a/w.b, w.a*over, w.b*over
	square := 2 * w.drift * s.area
	meanQ := rho*steady + (s.idle + s.empty)
	return moments{
		mean:      steady + s.idle,
		variance:  steady*steadyOver + square - s.idle*(1+2*steady+s.idle),
		meanQ:     meanQ,
		varianceQ: steady*steady*(1+rho) + (square - 3*s.idle - s.empty) - meanQ*meanQ,
		empty:     -w.drift/w.b + s.empty,
		meanAvg:   steady + s.area + (0.5*w.k*(w.k+1)-steady*steadyOver)*over,
		busyAvg:   (w.k + w.a - steady - s.idle) / w.b, // the departures, over those there might have been
	}
}

package lanes

import "math"

const (
	// Adding rounder leaves the nearest integer in the low bits of the sum.
	rounder = 3 << 51
	// ln2Head has 32 bits, so its product with an exponent is exact.
	ln2Head  = 2977044471.0 / (1 << 32)
	ln2Rest  = math.Ln2 - ln2Head
	oneBits  = 1023 << 52
	minPower = -708 // e^minPower is still a normal float64
)

// expNormal is eˣ for minPower ≤ x ≤ 709, and meaningless elsewhere.
func expNormal(x float64) float64 {
	rounded := x*math.Log2E + rounder
	n := rounded - rounder
	r := x - n*ln2Head - n*ln2Rest
	mantissa := 1 + r*(1+r*expTail(r))
	return math.Float64frombits(math.Float64bits(mantissa) + math.Float64bits(rounded)<<52)
}

// exp is eˣ for x ≤ 709, and 0 where that is not a normal float64.
func exp(x float64) float64 {
	y := expNormal(x)
	if x < minPower {
		y = 0
	}
	return y
}

// split returns n and m with x = 2ⁿm and √½ ≤ m < √2, for a normal x > 0.
func split(x float64) (n, m float64) {
	moved := math.Float64bits(x) + (oneBits - rootHalfBits)
	n = math.Float64frombits(moved>>52|(1023+52)<<52) - (1<<52 + 1023)
	return n, math.Float64frombits(moved&(1<<52-1) + rootHalfBits)
}

const rootHalfBits = 0x3fe6a09e667f3bcd // of √½

// log is ln x for a normal x > 0. Near 1 it uses excess, which is x − 1 but may have more digits.
func log(x, excess float64) float64 {
	n, m := split(x)
	f := m - 1
	if n == 0 {
		f = excess
	}
	y := f / (2 + f)
	yy := y * y
	return n*math.Ln2 + (y+y)*(1+yy*atanhTail(yy))
}

// The node loops divide anyway, so they take exp and sincos as ratios: Padé's
// approximants P(x)/P(−x) of eˣ, which cost half the multiplications of polynomials.
// Of degree n, P's coefficient of xᵏ is (2n−k)!/(k!·(n−k)!).

// powerOfTwo is 2^(xy) as a ratio, for |xy| < 1000. Up to 2⁵¹ its denominator is still finite.
func powerOfTwo(x, y float64) (top, bottom float64) {
	const u, uu = 1 / math.Ln2, 1 / (math.Ln2 * math.Ln2)
	rounded := x*y + rounder
	r := x*y - (rounded - rounder)
	rr := r * r
	even := 665280*uu*uu*uu + rr*(75600*uu*uu+rr*(840*uu+rr))
	odd := 332640*u*uu*uu + rr*(10080*u*uu+rr*(42*u))
	return math.Float64frombits(math.Float64bits(even+r*odd) + math.Float64bits(rounded)<<52), even - r*odd
}

// halfTurns is e^(iπx) as ±top/bottom, for |x| < 2⁵¹. flip is the sign, as a float64's sign bit.
func halfTurns(x float64) (top complex128, bottom float64, flip uint64) {
	const u, uu = 1 / math.Pi, 1 / (math.Pi * math.Pi)
	rounded := x + rounder
	r := x - (rounded - rounder)
	rr := r * r
	c := 518918400*uu*uu*uu*uu + rr*(-60540480*uu*uu*uu+rr*(831600*uu*uu+rr*(-2520*uu+rr)))
	s := r * (259459200*u*uu*uu*uu + rr*(-8648640*u*uu*uu+rr*(55440*u*uu+rr*(-72*u))))
	ss := s * s
	return complex(c*c-ss, (c+c)*s), c*c + ss, math.Float64bits(rounded) << 63
}

// hyperbolic returns sinh u and cosh u − 1, for |u| ≤ ½.
func hyperbolic(u float64) (sinh, bend float64) {
	uu := u * u
	return u + u*uu*sinhTail(uu), uu * coshTail(uu)
}

func clamp(x, low, high float64) float64 { return min(max(x, low), high) }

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

// polar is size·e^(iπ·halfTurns), for |halfTurns| < 2⁵¹.
func polar(size, halfTurns float64) complex128 {
	rounded := halfTurns + rounder
	y := halfTurns - (rounded - rounder)
	yy := y * y
	signed := math.Float64frombits(math.Float64bits(size) ^ math.Float64bits(rounded)<<63)
	return complex(signed*(1+yy*cosPiTail(yy)), signed*y*sinPiRatio(yy))
}

// hyperbolic returns sinh u and cosh u − 1, for |u| ≤ ½.
func hyperbolic(u float64) (sinh, bend float64) {
	uu := u * u
	return u + u*uu*sinhTail(uu), uu * coshTail(uu)
}

func clamp(x, low, high float64) float64 { return min(max(x, low), high) }

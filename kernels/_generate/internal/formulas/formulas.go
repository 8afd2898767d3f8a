// Package formulas holds small kernels for the generator's tests, which run each
// both as Go and as the instructions emitted for it. On small whole numbers every
// product that meets a sum is exact, so fusing the two changes no bit.
package formulas

import "math"

// Arithmetic has each operation on floats, with its operands in both orders.
//
//lanes:kernel
func Arithmetic(row int, out, x, y []float64, w float64, trips int) {
	a, b := x[row], y[row]
	quotient := math.Ceil(a/(math.Abs(b)+1)) - math.Ceil(3/(b+0.5))
	out[row] = (quotient + min(a, w) - max(2, b)) * math.Sqrt(math.Abs(-a-b))
}

// Fused has each way to write a product in a sum, with operands that live on and that do not.
//
//lanes:kernel
func Fused(row int, out, x, y []float64, w float64, trips int) {
	a, b := x[row], y[row]
	c := a*b + w
	d := c - a*3
	e := d*c - b
	f := 5 + e*x[row+1]
	g := a*b - f
	out[row] = g - d*e + (y[row+2]*7 - c) + (x[row+3] - y[row+3]*w)
}

// Bits has each operation on a float's bits.
//
//lanes:kernel
func Bits(row int, out, x, y []float64, w float64, trips int) {
	a, b := math.Float64bits(x[row]), math.Float64bits(y[row])
	mixed := (a>>40 + b>>45<<3) ^ a>>50
	out[row] = math.Float64frombits(mixed&(1<<52-1) | 1023<<52)
}

// Comparisons gives a binary digit to each comparison.
//
//lanes:kernel
func Comparisons(row int, out, x, y []float64, w float64, trips int) {
	a, b := x[row], y[row]
	out[row] = when(a == b, 1) + when(a != b, 2) + when(a < b, 4) + when(a <= b, 8) + when(a > b, 16) + when(a >= b, 32) +
		when(a < 0 && b < 0, 64) + when(a > w || !(b > 1), 128)
}

func when(condition bool, x float64) float64 {
	y := 0.0
	if condition {
		y = x
	}
	return y
}

// Branches has nested arms, and variables that only some of them set.
//
//lanes:kernel
func Branches(row int, out, x, y []float64, w float64, trips int) {
	a, b, c := x[row], y[row], w
	if d := a - b; d > 2 {
		a, b = b, a
	} else if d < -2 {
		c = 0
		if a < 0 {
			b += 7
		}
	} else {
		a *= 2
	}
	out[row] = 10000*a + 100*b + c
}

type pair struct{ low, high float64 }

func (p pair) spread() (width, middle float64) { return p.high - p.low, (p.high + p.low) / 2 }

// Composites has structs, methods, several results and complex products.
//
//lanes:kernel
func Composites(row int, out, x, y []float64, w float64, trips int) {
	p := pair{low: x[row], high: y[row]}
	if p.low > p.high {
		p = pair{p.high, p.low}
	}
	width, middle := p.spread()
	z := complex(width, middle) * complex(w, p.low)
	z *= z
	out[row] = real(z) - 3*imag(z)
}

// Loop carries variables that read one another's old values, around an unrolled loop.
//
//lanes:kernel
func Loop(row int, out, x, y []float64, w float64, trips int) {
	older, newer, sum := x[row], y[row], 0.0
	before := older * w
	for range trips {
		older, newer = newer, older+newer
		for range 3 {
			sum += older - before*w
		}
	}
	out[row] = sum + 2*older - newer + before
}

// InPlace overwrites cells whose old values it needs later.
//
//lanes:kernel
func InPlace(row int, out, x, y []float64, w float64, trips int) {
	old := x[row]
	x[row] = w
	out[row] += (y[row]*y[row]+1)*w + old
}

type eight struct{ a, b, c, d, e, f, g, h float64 }

func mix(p, q eight) eight {
	return eight{p.a + q.h, p.b - q.a, p.c + 2*q.b, max(p.d, q.c), p.e - q.d, p.f - 3*q.e, p.g + q.f, min(p.h, q.g)}
}

func (p eight) total() float64 { return p.a + 2*p.b + 3*p.c + 4*p.d + 5*p.e + 6*p.f + 7*p.g + 8*p.h }

// Crowded has more values alive at once than either instruction set has registers.
//
//lanes:kernel
func Crowded(row int, out, x, y []float64, w float64, trips int) {
	a, b := x[row], y[row]
	p := eight{a + 1, a + 2, a + 3, a * b, b + 1, b + 2, b + 3, a - w}
	q := mix(p, p)
	r := mix(q, p)
	s := mix(r, q)
	last := s.total()
	out[row] = last*p.a + last*p.b + last*p.c + mix(mix(p, eight{last, last, last, last, last, last, last, last}), mix(q, r)).total() +
		q.through(last) + r.through(last) + s.through(last)
}

// through needs every field after x is known.
func (p eight) through(x float64) float64 {
	return max(p.a, x) + min(p.b, x) + max(p.c, x) + min(p.d, x) + max(p.e, x) + min(p.f, x) + max(p.g, x) + min(p.h, x)
}

// Upward is a sweep that reads one cell for each level, and sums over the rows into another.
//
//lanes:kernel
func Upward(row int, out, x, y []float64, w float64, trips int) {
	value := x[row]
	for n := range trips {
		value = value*y[n+1] + w
		out[n] += value * x[row]
	}
}

// Downward is a sweep the other way, whose result is used after it.
//
//lanes:kernel
func Downward(row int, out, x, y []float64, w float64, trips int) {
	value := out[row]
	for n := trips - 1; n >= 0; n-- {
		value = 2*value - y[n]
		x[n] += value
	}
	out[row] = value
}

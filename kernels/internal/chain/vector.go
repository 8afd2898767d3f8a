package chain

import (
	"math"
	"slices"
)

// A vector is masses on a run of consecutive states. All others have none.
type vector struct {
	first int
	mass  []float64
}

func point(state int) vector { return vector{state, []float64{1}} }

func (v vector) last() int { return v.first + len(v.mass) - 1 }

// over returns the masses of the states from low to high that v has, and the first of those states.
func (v vector) over(low, high int) (first int, mass []float64) {
	low, high = max(low, v.first), min(high, v.last())
	if low > high {
		return low, nil
	}
	return low, v.mass[low-v.first : high-v.first+1]
}

// reset makes v zeros from first to last, reusing its memory.
func (v *vector) reset(first, last int) {
	v.first, v.mass = first, zeros(v.mass, last-first+1)
}

func (v *vector) set(from vector) {
	v.first, v.mass = from.first, append(v.mass[:0], from.mass...)
}

// mix makes v the sum of x and y with weights. It must be neither of them.
func (v *vector) mix(x vector, xWeight float64, y vector, yWeight float64) {
	v.reset(min(x.first, y.first), max(x.last(), y.last()))
	for i, p := range x.mass {
		v.mass[x.first-v.first+i] = xWeight * p
	}
	for i, p := range y.mass {
		v.mass[y.first-v.first+i] += yWeight * p
	}
}

// add adds x with a weight, and widens v if need be.
func (v *vector) add(x vector, weight float64) {
	if len(v.mass) == 0 {
		v.first = x.first
	}
	if more := v.first - x.first; more > 0 {
		v.first, v.mass = x.first, slices.Insert(v.mass, 0, make([]float64, more)...)
	}
	if more := x.last() - v.last(); more > 0 {
		v.mass = append(v.mass, make([]float64, more)...)
	}
	mass := v.mass[x.first-v.first:][:len(x.mass)]
	for i, p := range x.mass {
		mass[i] += weight * p
	}
}

// setNormalized makes v the masses of x over their total, without the ends whose size is below floor.
func (v *vector) setNormalized(x vector, total, floor float64) {
	x = x.trimmed(floor * total)
	v.first, v.mass = x.first, slices.Grow(v.mass[:0], len(x.mass))[:len(x.mass)]
	by, mass := 1/total, v.mass
	for i, p := range x.mass {
		mass[i] = by * p
	}
}

// tidy makes v a distribution, which undoes the drift of rounding, without the ends that are below floor.
func (v vector) tidy(floor float64) vector {
	v = v.trimmed(math.SmallestNonzeroFloat64) // zeros would shift the sum's parts, and so its last bit
	scale(v.mass, 1/sum(v.mass))
	return v.trimmed(floor)
}

func (v vector) trimmed(floor float64) vector {
	for len(v.mass) > 1 && math.Abs(v.mass[0]) < floor {
		v.first, v.mass = v.first+1, v.mass[1:]
	}
	for len(v.mass) > 1 && math.Abs(v.mass[len(v.mass)-1]) < floor {
		v.mass = v.mass[:len(v.mass)-1]
	}
	return v
}

// sum keeps four partial sums, so that the additions overlap.
func sum(values []float64) float64 {
	var a, b, c, d float64
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d = a+values[0], b+values[1], c+values[2], d+values[3]
	}
	for _, x := range values {
		a += x
	}
	return (a + b) + (c + d)
}

// firstMoment is the sum of the masses times x, x+1 and so on, and secondMoment that times their squares.
func firstMoment(mass []float64, x float64) float64 {
	var a, b float64
	for ; len(mass) >= 4; mass, x = mass[4:], x+4 {
		a, b = a+(mass[0]*x+mass[1]*(x+1)), b+(mass[2]*(x+2)+mass[3]*(x+3))
	}
	for i, p := range mass {
		a += p * (x + float64(i))
	}
	return a + b
}

func secondMoment(mass []float64, x float64) float64 {
	var a, b, n float64
	for ; len(mass) >= 2; mass, n = mass[2:], n+2 {
		y, z := x+n, x+(n+1)
		a, b = a+mass[0]*y*y, b+mass[1]*z*z
	}
	for _, p := range mass {
		a += p * (x + n) * (x + n)
	}
	return a + b
}

func scale(values []float64, by float64) {
	for i := range values {
		values[i] *= by
	}
}

// zeros returns n zeros, in the memory of s if it has room.
func zeros(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// fillPoisson fills v, which is zeros, in proportion to the Poisson law and with 1 at its largest.
// It returns the part that is above floor.
func (v vector) fillPoisson(mean, floor float64) vector {
	mode := min(roundUp(math.Floor(mean)), v.last()) - v.first
	low, high := mode, mode
	v.mass[mode] = 1
	for p, n := 1.0, float64(v.first+low); low > 0 && p > floor; low, n = low-1, n-1 {
		p *= n / mean
		v.mass[low-1] = p
	}
	for p, n := 1.0, float64(v.first+high+1); high < len(v.mass)-1 && p > floor; high, n = high+1, n+1 {
		p *= mean / n
		v.mass[high+1] = p
	}
	return vector{v.first + low, v.mass[low : high+1]}
}

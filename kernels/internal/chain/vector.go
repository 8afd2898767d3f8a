package chain

import "slices"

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

// tidy makes v a distribution, which undoes the drift of rounding, without the ends that are below floor.
func (v vector) tidy(floor float64) vector {
	scale(v.mass, 1/sum(v.mass))
	for len(v.mass) > 1 && v.mass[0] < floor {
		v.first, v.mass = v.first+1, v.mass[1:]
	}
	for len(v.mass) > 1 && v.mass[len(v.mass)-1] < floor {
		v.mass = v.mass[:len(v.mass)-1]
	}
	return v
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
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

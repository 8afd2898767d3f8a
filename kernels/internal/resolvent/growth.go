package resolvent

import (
	"math"
	"math/cmplx"

	"mm1filter/kernels/internal/lanes"
)

// A phase with a strong drift may have a spectrum that takes in the rule's leftmost poles. For such a z, one part of x
// grows from level to level, and swamps the step. The mass holds only e^(z·age/h) of that part, and rounding the rest.
// So it is swept down from the top, where it shrinks, which leaves out what would have grown. The null sum shows if that counted.

// harmlessGrowth is the logarithm of a growth over all the far levels that is left as it is. On the benchmark's rows, 1 to 4 cost the same.
const harmlessGrowth = 2

// foldGrowth takes a growing part out of a node's sweep up, whose factor is rise, with these eigenvalues.
func (f *far) foldGrowth(node, levels int, rise [2][2]complex128, greater, lesser complex128) {
	if square(greater) <= 1 || square(lesser) >= 1 || math.Log(square(greater))*float64(levels) < 2*harmlessGrowth {
		return
	}
	if !f.grows {
		f.grows, *f.growth = true, lanes.Growth{}
	}
	// rise − lesser is of rank 1. Its greater diagonal entry picks the row and the column that keep their digits.
	part, j := rise, 0
	part[0][0], part[1][1] = rise[0][0]-lesser, rise[1][1]-lesser
	if size(part[1][1]) > size(part[0][0]) {
		j = 1
	}
	over, by := inverse(part[j][j]), greater*inverse(greater-lesser)
	left, right := [2]complex128{part[j][0] * over, part[j][1] * over}, [2]complex128{part[0][j] * by, part[1][j] * by}
	setPair(&f.growth.Left, node, left[0], left[1])
	setPair(&f.growth.Right, node, right[0], right[1])
	set(&f.growth.Shrink, node, inverse(greater))

	loss00, loss01 := 1-rise[0][0]+right[0]*left[0], right[0]*left[1]-rise[0][1]
	loss10, loss11 := right[1]*left[0]-rise[1][0], 1-rise[1][1]+right[1]*left[1]
	mix := loss01 * inverse(loss00)
	f.setLoss(node, loss00, loss10, mix, loss11-loss10*mix)
}

// eigenvalues are those of a 2×2 matrix, by size.
func eigenvalues(trace, det complex128) (greater, lesser complex128) {
	root := cmplx.Sqrt(trace*trace - times(4, det))
	if square(trace+root) < square(trace-root) {
		root = -root
	}
	return times(0.5, trace+root), times(0.5, trace-root)
}

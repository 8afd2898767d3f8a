package lanes

// The chains' kernels have a state in each lane. A band is the moves by one
// offset: each state's mass (from), and its chance of such a move (chance),
// both lined up by the caller with the state that the move leads to.

// step moves a distribution along three bands, of which the first must be that
// of staying. It also adds the distribution before the move, weighted, to sum.
//
//lanes:kernel
func step(row int, next, sum []float64, weight float64, stay, here, chance1, from1, chance2, from2 []float64) {
	next[row] = stay[row]*here[row] + chance1[row]*from1[row] + chance2[row]*from2[row]
	sum[row] += weight * here[row]
}

// blend scales next and adds the moves along two more bands.
//
//lanes:kernel
func blend(row int, next []float64, keep, gain float64, chance1, from1, chance2, from2 []float64) {
	next[row] = keep*next[row] + gain*(chance1[row]*from1[row]+chance2[row]*from2[row])
}

// accumulate adds a weighted distribution to sum.
//
//lanes:kernel
func accumulate(row int, sum []float64, weight float64, here []float64) {
	sum[row] += weight * here[row]
}

// accumulateFour is accumulate four times over, with the same bits.
//
//lanes:kernel
func accumulateFour(row int, sum []float64, w0, w1, w2, w3 float64, p0, p1, p2, p3 []float64) {
	sum[row] = sum[row] + w0*p0[row] + w1*p1[row] + w2*p2[row] + w3*p3[row]
}

// move is step without the sum.
//
//lanes:kernel
func move(row int, next, stay, here, chance1, from1, chance2, from2 []float64) {
	next[row] = stay[row]*here[row] + chance1[row]*from1[row] + chance2[row]*from2[row]
}

// moveUp is step for a waiting line, which only gets shorter. Its tiny constant keeps the masses clear of subnormal numbers, which are slow.
//
//lanes:kernel
func moveUp(row int, next, sum []float64, weight float64, stay, here, fromBehind []float64) {
	next[row] = 1e-150 + stay[row]*here[row] + fromBehind[row]*here[row+1]
	sum[row] += weight * here[row]
}

// moveUpAging moves a waiting line that arrivals join, and with it the sums of its customers' waits so far, which grow by age.
//
//lanes:kernel
func moveUpAging(row int, next, nextAged, stay, fromBehind, here, aged, joining, law []float64, age float64) {
	next[row] = 1e-150 + stay[row]*here[row] + fromBehind[row]*here[row+1] + joining[row]*law[row]
	nextAged[row] = age*here[row] + stay[row]*aged[row] + fromBehind[row]*aged[row+1]
}

package lanes

// The resolvent's kernels solve (z − A)x = p for a birth-death chain's generator A, with one z in each lane.

// NodeCount is how many values of z are solved for at once.
const NodeCount = 16

// Nodes holds a real number for each z, and Complexes a complex one.
type (
	Nodes     [NodeCount]float64
	Complexes struct{ Re, Im Nodes }
)

// A Rule is a rational approximation. Each of its weights gives a function of A applied to p,
// as the sum over the poles of Re·real(x) + Im·imag(x).
type Rule struct {
	Poles   Complexes
	End     Complexes // for exp(A)
	Average Complexes // for the mean of exp(sA) over 0 ≤ s ≤ 1
	Null    Complexes // for next to nothing, wherever the other two are right
}

// A Factor is what elimination leaves at one level: x there is Own + conj(Share)·x at the level above.
type Factor struct{ Own, Share Complexes }

// eliminate sweeps up the levels. up[n] and down[n] are the rates across the cut above level n, and 0 at the top.
// The pivot is the rate up plus e, the rate of never coming back from the levels below, z included.
// Carrying e by itself means that nothing cancels, however large the rates are beside z.
//
// Where the rates are constant, every level would round alike, and the errors would add up in step. So the unknown
// at level n is x/dither[n], for an irregular dither near 1, which makes them independent. dither[0] is 1.
//
//lanes:kernel
func eliminate(row int, factors []Factor, z *Complexes, mass, up, down, dither []float64, levels int) {
	zRe, zIm := z.Re[row], z.Im[row]
	eRe, eIm, risenRe, risenIm := zRe, zIm, 0.0, 0.0
	for n := range levels {
		birth, death := up[n]*dither[n], down[n]*dither[n+1]
		pivot, square := eRe+birth, eIm*eIm
		over := 1 / (square + pivot*pivot)
		back, source := death*over, risenRe+mass[n]
		ownRe, ownIm := (source*pivot+risenIm*eIm)*over, (risenIm*pivot-source*eIm)*over
		shareIm := eIm * back
		factors[n].Own.Re[row], factors[n].Own.Im[row] = ownRe, ownIm
		factors[n].Share.Re[row], factors[n].Share.Im[row] = pivot*back, shareIm
		eRe, eIm = zRe*dither[n+1]+(square+eRe*pivot)*back, zIm*dither[n+1]+birth*shareIm
		risenRe, risenIm = birth*ownRe, birth*ownIm
	}
}

// substitute sweeps back down, and adds the rule's sums to end and null.
//
//lanes:kernel
func substitute(row int, factors []Factor, rule *Rule, dither, end, null []float64, levels int) {
	re, im := 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		re, im = below(factors, n, row, re, im)
		end[n] += dither[n] * (rule.End.Re[row]*re + rule.End.Im[row]*im)
		null[n] += rule.Null.Re[row]*re + rule.Null.Im[row]*im
	}
}

// substituteAverage is substitute with the average too.
//
//lanes:kernel
func substituteAverage(row int, factors []Factor, rule *Rule, dither, end, null, average []float64, levels int) {
	re, im := 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		re, im = below(factors, n, row, re, im)
		end[n] += dither[n] * (rule.End.Re[row]*re + rule.End.Im[row]*im)
		null[n] += rule.Null.Re[row]*re + rule.Null.Im[row]*im
		average[n] += dither[n] * (rule.Average.Re[row]*re + rule.Average.Im[row]*im)
	}
}

// below returns x at level n from x at the level above.
func below(factors []Factor, n, row int, re, im float64) (float64, float64) {
	shareRe, shareIm := factors[n].Share.Re[row], factors[n].Share.Im[row]
	return factors[n].Own.Re[row] + shareRe*re + shareIm*im, factors[n].Own.Im[row] + shareRe*im - shareIm*re
}

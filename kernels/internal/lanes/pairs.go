package lanes

// These kernels solve (z − A)x = p for a birth-death chain with two phases, each with its own birth rate.
// They are the sweeps of resolvent.go, with a 2×2 block in place of each number.

// A PairFactor is what elimination leaves at one level: x there is Own + Share·x at the level above.
// Share01 is the part that phase 0 takes from phase 1.
type PairFactor struct {
	Own0, Own1                         Complexes
	Share00, Share01, Share10, Share11 Complexes
}

// A PairCarry is what elimination hands to the level above its last: the rates of being killed and of turning, and what has risen.
type PairCarry struct{ Kill, Turn, Risen PairValue }

// A number is a complex one, in parts.
type number struct{ re, im float64 }

func plus(a, b number) number           { return number{a.re + b.re, a.im + b.im} }
func scaled(a number, x float64) number { return number{a.re * x, a.im * x} }
func product(a, b number) number        { return number{a.re*b.re - a.im*b.im, a.re*b.im + a.im*b.re} }

// plusProduct is sum + a·b.
func plusProduct(sum, a, b number) number {
	return number{sum.re + a.re*b.re - a.im*b.im, sum.im + a.re*b.im + a.im*b.re}
}

// eliminatePairs sweeps up the levels. Births in phase j are up[n]·rate_j, and the phase ends at the rate end_j.
//
// Reading z as a rate of being killed, the levels below act on a level only by killing the chain or changing
// its phase. Both rates are carried for each phase, and the block's diagonal and determinant are sums of them,
// so nothing cancels. The dither is that of eliminate.
//
//lanes:kernel
func eliminatePairs(row int, factors []PairFactor, carry *PairCarry, z *Complexes, mass0, mass1, up, down, dither []float64, rate0, rate1, end0, end1 float64, levels int) {
	zRe, zIm := z.Re[row], z.Im[row]
	kill0Re, kill0Im, kill1Re, kill1Im := zRe, zIm, zRe, zIm
	turn0Re, turn0Im, turn1Re, turn1Im := end0, 0.0, end1, 0.0
	risen0Re, risen0Im, risen1Re, risen1Im := 0.0, 0.0, 0.0, 0.0
	for n := range levels {
		birth, next := up[n]*dither[n], dither[n+1]
		birth0, birth1, death := birth*rate0, birth*rate1, down[n]*next
		kill0, kill1 := number{kill0Re, kill0Im}, number{kill1Re, kill1Im}
		turn0, turn1 := number{turn0Re, turn0Im}, number{turn1Re, turn1Im}
		leave0, leave1 := number{kill0Re + birth0, kill0Im}, number{kill1Re + birth1, kill1Im}
		out0, out1 := plus(leave0, turn0), plus(leave1, turn1)
		det := plusProduct(product(leave0, out1), leave1, turn0)
		over := 1 / (det.re*det.re + det.im*det.im)
		inverse := number{det.re * over, (0 - det.im) * over}

		// The mean time in one phase, from a start in another, before the chain rises or is killed.
		time00, time01 := product(out1, inverse), product(turn1, inverse)
		time10, time11 := product(turn0, inverse), product(out0, inverse)
		source0, source1 := number{risen0Re + mass0[n], risen0Im}, number{risen1Re + mass1[n], risen1Im}
		own0 := plusProduct(product(time00, source0), time01, source1)
		own1 := plusProduct(product(time10, source0), time11, source1)
		share00, share01, share10, share11 := scaled(time00, death), scaled(time01, death), scaled(time10, death), scaled(time11, death)
		factors[n].Own0.Re[row], factors[n].Own0.Im[row] = own0.re, own0.im
		factors[n].Own1.Re[row], factors[n].Own1.Im[row] = own1.re, own1.im
		factors[n].Share00.Re[row], factors[n].Share00.Im[row] = share00.re, share00.im
		factors[n].Share01.Re[row], factors[n].Share01.Im[row] = share01.re, share01.im
		factors[n].Share10.Re[row], factors[n].Share10.Im[row] = share10.re, share10.im
		factors[n].Share11.Re[row], factors[n].Share11.Im[row] = share11.re, share11.im

		here := number{zRe * next, zIm * next}
		next0 := plusProduct(plusProduct(here, kill0, share00), kill1, share10)
		next1 := plusProduct(plusProduct(here, kill0, share01), kill1, share11)
		kill0Re, kill0Im, kill1Re, kill1Im = next0.re, next0.im, next1.re, next1.im
		turn0Re, turn0Im = end0*next+birth1*share10.re, birth1*share10.im
		turn1Re, turn1Im = end1*next+birth0*share01.re, birth0*share01.im
		risen0Re, risen0Im, risen1Re, risen1Im = birth0*own0.re, birth0*own0.im, birth1*own1.re, birth1*own1.im
	}
	carry.Kill.Phase0.Re[row], carry.Kill.Phase0.Im[row] = kill0Re, kill0Im
	carry.Kill.Phase1.Re[row], carry.Kill.Phase1.Im[row] = kill1Re, kill1Im
	carry.Turn.Phase0.Re[row], carry.Turn.Phase0.Im[row] = turn0Re, turn0Im
	carry.Turn.Phase1.Re[row], carry.Turn.Phase1.Im[row] = turn1Re, turn1Im
	carry.Risen.Phase0.Re[row], carry.Risen.Phase0.Im[row] = risen0Re, risen0Im
	carry.Risen.Phase1.Re[row], carry.Risen.Phase1.Im[row] = risen1Re, risen1Im
}

// substitutePairs sweeps back down, and adds the rule's sums to each phase's end and null.
//
//lanes:kernel
func substitutePairs(row int, factors []PairFactor, rule *Rule, dither, end0, end1, null0, null1 []float64, levels int) {
	re0, im0, re1, im1 := 0.0, 0.0, 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		x0, x1 := pairBelow(factors, n, row, number{re0, im0}, number{re1, im1})
		re0, im0, re1, im1 = x0.re, x0.im, x1.re, x1.im
		end0[n] += dither[n] * (rule.End.Re[row]*re0 + rule.End.Im[row]*im0)
		end1[n] += dither[n] * (rule.End.Re[row]*re1 + rule.End.Im[row]*im1)
		null0[n] += rule.Null.Re[row]*re0 + rule.Null.Im[row]*im0
		null1[n] += rule.Null.Re[row]*re1 + rule.Null.Im[row]*im1
	}
}

// averagePairs is the same sweep for the averages. One kernel for all six sums would need more address registers than there are.
//
//lanes:kernel
func averagePairs(row int, factors []PairFactor, rule *Rule, dither, average0, average1 []float64, levels int) {
	re0, im0, re1, im1 := 0.0, 0.0, 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		x0, x1 := pairBelow(factors, n, row, number{re0, im0}, number{re1, im1})
		re0, im0, re1, im1 = x0.re, x0.im, x1.re, x1.im
		average0[n] += dither[n] * (rule.Average.Re[row]*re0 + rule.Average.Im[row]*im0)
		average1[n] += dither[n] * (rule.Average.Re[row]*re1 + rule.Average.Im[row]*im1)
	}
}

// pairBelow returns x at level n from x at the level above.
func pairBelow(factors []PairFactor, n, row int, x0, x1 number) (number, number) {
	own0 := number{factors[n].Own0.Re[row], factors[n].Own0.Im[row]}
	own1 := number{factors[n].Own1.Re[row], factors[n].Own1.Im[row]}
	share00 := number{factors[n].Share00.Re[row], factors[n].Share00.Im[row]}
	share01 := number{factors[n].Share01.Re[row], factors[n].Share01.Im[row]}
	share10 := number{factors[n].Share10.Re[row], factors[n].Share10.Im[row]}
	share11 := number{factors[n].Share11.Re[row], factors[n].Share11.Im[row]}
	return plusProduct(plusProduct(own0, share00, x0), share01, x1), plusProduct(plusProduct(own1, share10, x0), share11, x1)
}

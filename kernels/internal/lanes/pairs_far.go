package lanes

// These kernels are those of pairs.go for the far levels, whose rates are all the same. Eliminated from an
// endless top down, they all have the same factors, so only the right-hand side is swept and stored.
//
// A factor near 1 would round alike at every level. So each sweep adds a change to what it carries, and the
// factors are those of the change, whose rounding is in proportion to it.

// A PairValue is a number for each phase.
type PairValue struct{ Phase0, Phase1 Complexes }

// FarFactors are the factors of every far level.
type FarFactors struct {
	// The mean time in one phase, from a start in another, before the chain falls below the level or is killed.
	Time00, Time01, Time10, Time11 Complexes
	// The chances, from each phase, that it is killed first, and that it falls in the other phase.
	Killed, Turned PairValue
	// On the way up x loses Loss0·y in phase 0 and Loss1·y + Rest·x1 in phase 1, where y is x0 + Mix·x1.
	// In that form a loss near 0 keeps its digits.
	Mix, Loss0, Loss1, Rest Complexes
	// Start is x at the level below the first.
	Start PairValue
}

func minus(a, b number) number { return number{a.re - b.re, a.im - b.im} }

// lessProduct is sum − a·b.
func lessProduct(sum, a, b number) number {
	return number{sum.re - a.re*b.re + a.im*b.im, sum.im - a.re*b.im - a.im*b.re}
}

// plusScaled is sum + a·x.
func plusScaled(sum, a number, x float64) number { return number{sum.re + a.re*x, sum.im + a.im*x} }

// eliminateFar sweeps down the levels, and leaves the part of x that is owed to the mass at or above each.
//
//lanes:kernel
func eliminateFar(row int, own []PairValue, f *FarFactors, mass0, mass1 []float64, levels int) {
	time00, time01 := number{f.Time00.Re[row], f.Time00.Im[row]}, number{f.Time01.Re[row], f.Time01.Im[row]}
	time10, time11 := number{f.Time10.Re[row], f.Time10.Im[row]}, number{f.Time11.Re[row], f.Time11.Im[row]}
	killed0, killed1 := number{f.Killed.Phase0.Re[row], f.Killed.Phase0.Im[row]}, number{f.Killed.Phase1.Re[row], f.Killed.Phase1.Im[row]}
	turned0, turned1 := number{f.Turned.Phase0.Re[row], f.Turned.Phase0.Im[row]}, number{f.Turned.Phase1.Re[row], f.Turned.Phase1.Im[row]}
	re0, im0, re1, im1 := 0.0, 0.0, 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		x0, x1 := number{re0, im0}, number{re1, im1}
		across := lessProduct(product(turned0, x0), turned1, x1)
		gain0 := lessProduct(plusScaled(scaled(time00, mass0[n]), time01, mass1[n]), killed0, x0)
		gain1 := lessProduct(plusScaled(scaled(time10, mass0[n]), time11, mass1[n]), killed1, x1)
		x0, x1 = plus(x0, minus(gain0, across)), plus(x1, plus(gain1, across))
		re0, im0, re1, im1 = x0.re, x0.im, x1.re, x1.im
		own[n].Phase0.Re[row], own[n].Phase0.Im[row] = re0, im0
		own[n].Phase1.Re[row], own[n].Phase1.Im[row] = re1, im1
	}
}

// substituteFar sweeps back up, and adds the rule's sums to each phase's end and null.
//
//lanes:kernel
func substituteFar(row int, own []PairValue, f *FarFactors, rule *Rule, end0, end1, null0, null1 []float64, levels int) {
	re0, im0, re1, im1 := f.Start.Phase0.Re[row], f.Start.Phase0.Im[row], f.Start.Phase1.Re[row], f.Start.Phase1.Im[row]
	for n := range levels {
		x0, x1 := farAbove(own, f, n, row, number{re0, im0}, number{re1, im1})
		re0, im0, re1, im1 = x0.re, x0.im, x1.re, x1.im
		end0[n] += rule.End.Re[row]*re0 + rule.End.Im[row]*im0
		end1[n] += rule.End.Re[row]*re1 + rule.End.Im[row]*im1
		null0[n] += rule.Null.Re[row]*re0 + rule.Null.Im[row]*im0
		null1[n] += rule.Null.Re[row]*re1 + rule.Null.Im[row]*im1
	}
}

// averageFar is the same sweep for the averages.
//
//lanes:kernel
func averageFar(row int, own []PairValue, f *FarFactors, rule *Rule, average0, average1 []float64, levels int) {
	re0, im0, re1, im1 := f.Start.Phase0.Re[row], f.Start.Phase0.Im[row], f.Start.Phase1.Re[row], f.Start.Phase1.Im[row]
	for n := range levels {
		x0, x1 := farAbove(own, f, n, row, number{re0, im0}, number{re1, im1})
		re0, im0, re1, im1 = x0.re, x0.im, x1.re, x1.im
		average0[n] += rule.Average.Re[row]*re0 + rule.Average.Im[row]*im0
		average1[n] += rule.Average.Re[row]*re1 + rule.Average.Im[row]*im1
	}
}

// farAbove returns x at level n from x at the level below.
func farAbove(own []PairValue, f *FarFactors, n, row int, x0, x1 number) (number, number) {
	own0 := number{own[n].Phase0.Re[row], own[n].Phase0.Im[row]}
	own1 := number{own[n].Phase1.Re[row], own[n].Phase1.Im[row]}
	y := plusProduct(x0, number{f.Mix.Re[row], f.Mix.Im[row]}, x1)
	gain0 := lessProduct(own0, number{f.Loss0.Re[row], f.Loss0.Im[row]}, y)
	gain1 := lessProduct(lessProduct(own1, number{f.Rest.Re[row], f.Rest.Im[row]}, x1), number{f.Loss1.Re[row], f.Loss1.Im[row]}, y)
	return plus(x0, gain0), plus(x1, gain1)
}

// A Growth is a part of x that would grow on the way up, by the factor 1/Shrink at each level.
// Left measures it, and Right is its shape times that factor. All are 0 for a z that has none.
type Growth struct {
	Left, Right PairValue
	Shrink      Complexes
}

// foldGrowth sweeps that part down instead, from 0 at the top, and adds it to own.
//
//lanes:kernel
func foldGrowth(row int, own []PairValue, growth *Growth, levels int) {
	left0, left1 := number{growth.Left.Phase0.Re[row], growth.Left.Phase0.Im[row]}, number{growth.Left.Phase1.Re[row], growth.Left.Phase1.Im[row]}
	right0, right1 := number{growth.Right.Phase0.Re[row], growth.Right.Phase0.Im[row]}, number{growth.Right.Phase1.Re[row], growth.Right.Phase1.Im[row]}
	shrink := number{growth.Shrink.Re[row], growth.Shrink.Im[row]}
	re, im := 0.0, 0.0
	for n := levels - 1; n >= 0; n-- {
		own0 := number{own[n].Phase0.Re[row], own[n].Phase0.Im[row]}
		own1 := number{own[n].Phase1.Re[row], own[n].Phase1.Im[row]}
		part := product(minus(number{re, im}, plusProduct(product(left0, own0), left1, own1)), shrink)
		re, im = part.re, part.im
		own0, own1 = plusProduct(own0, right0, part), plusProduct(own1, right1, part)
		own[n].Phase0.Re[row], own[n].Phase0.Im[row] = own0.re, own0.im
		own[n].Phase1.Re[row], own[n].Phase1.Im[row] = own1.re, own1.im
	}
}

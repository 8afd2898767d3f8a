package lanes

const (
	// BlockRows is how many rows a Block holds: enough to sort into groups of
	// like cost, and few enough to stay in the L2 cache: a Column is about 4 KiB, and a Block under 256 KiB.
	BlockRows = 512
	// MaxGroup is the largest Group of any Tier.
	MaxGroup = 16
)

// A Column has spare cells for the last group. They also keep columns from
// starting a multiple of 4 KiB apart, which would crowd them into a few cache sets.
type Column [BlockRows + MaxGroup + 8]float64

// A Block is the memory of the contour kernels. A plan kernel fills Rings from
// the inputs, a sum kernel fills SortedSums from SortedRings, and a finish
// kernel turns Sums into results.
type Block struct {
	// A and B are the mean counts of the walk's steps up and down, with
	// B ≥ MinSteps. Drift is A − B, formed without cancellation. K ≥ 0 is whole.
	A, B, Drift, K Column
	// Pole is the logarithm of a tail integrand's pole; Scale that of a factor on the result.
	Pole, Scale Column
	// OverFactorial is 1/K!, for the power series.
	OverFactorial Column

	Rings, SortedRings Rings
	Sums, SortedSums   Sums
	// What a plan leaves for its finish: the factor of the sums, and the pole's residue or 0.
	Factor, Residue Column

	Moments Moments
	Walk    Walk

	PowerSums, SortedPowerSums PowerSums
	Powers                     Powers
}

// MinSteps is the least B that the kernels take. They divide by B and take logarithms of
// its multiples, so it is a round number well above the least normal float64, 2e-308.
const MinSteps = 1e-280

// Rings describes each row's circle and its nodes.
type Rings struct {
	Spread, Tilt, K Column // see point
	Step, Nodes     Column // the angle between nodes, and their count on the half circle
	Gap, Reach      Column // the integrand has a factor 1 − Reach·e^iθ, and Gap is 1 − Reach
	Lift            Column // for moments, a(r−1) + b(1/r−1)
}

// Sums holds the sums over the nodes. A walk uses the first two.
type Sums struct{ First, Second, Third, Fourth Column }

// Moments holds the measures of an M/M/1 queue that starts at K, with A = λt and B = μt.
type Moments struct {
	Mean, Var, MeanQ, VarQ, Empty, Emptied, MeanAvg, BusyAvg Column
}

// PowerSums holds the two sums that sumPowers makes beyond the four of Sums.
type PowerSums struct {
	Empty Column // of the integrand of P(L = 0)
	Size  Column // of that integrand's magnitude
}

// Powers holds the third and fourth moments of that queue's length, and of the number waiting.
// A cell is negative where rounding may have spoiled it.
type Powers struct{ Third, Fourth, ThirdQ, FourthQ Column }

// Walk holds probabilities of Z = Poisson(A) − Poisson(B), each times e^Scale.
type Walk struct {
	At    Column // P(Z = −K)
	Below Column // Σ P(Z = −K−j)·e^(−j·Pole) over j ≥ 0, which is P(Z ≤ −K) for Pole = 0
	Above Column // P(Z > −K), for Pole = 0
}

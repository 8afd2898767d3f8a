package contour

import (
	"math"
	"math/big"

	"mm1filter/kernels/internal/lanes"
)

const (
	maxTrips = 16 // more terms could overflow
	tooLong  = maxTrips + 1
)

// tripTable holds the series' trips for each key of lanes' classify, or 0 until that is first needed.
type tripTable [1 + lanes.SeriesLevels*lanes.SeriesSizes]uint8

// lookUp gives each row its trips, or tooLong if the series does not serve it.
func (t *tripTable) lookUp(trips []uint8, keys []float64) {
	t[0] = tooLong
	for row := range trips {
		key := int(uint16(math.Float64bits(keys[row])))
		if t[key] == 0 {
			t[key] = countTrips(lanes.SeriesSize((key-1)%lanes.SeriesSizes), float64((key-1)/lanes.SeriesSizes))
		}
		trips[row] = t[key]
	}
}

// countTrips follows the terms for a = b = size, which fall slowest, until they are below the last digit.
func countTrips(size, i float64) uint8 {
	const negligible = 1e-17
	term, sum, scaleTerm, scaleSum := 1.0, 1.0, 1.0, 1.0
	for m := 1.0; m <= lanes.SeriesStride*maxTrips; m++ {
		// The second integral weighs a term by m², and is divided by b.
		if m > 2 && term*m*m < negligible*sum && scaleTerm < negligible*scaleSum {
			return uint8(math.Ceil(m / lanes.SeriesStride))
		}
		term, scaleTerm = term*size/(i+m), scaleTerm*size*size/(m*(i+m))
		sum, scaleSum = sum+term, scaleSum+scaleTerm
	}
	return tooLong
}

// overFactorial is rounded once from the exact value. math.Gamma is less exact, and differs between architectures.
var overFactorial = func() (table [lanes.SeriesLevels]float64) {
	const bits = 768 // enough to hold 127!
	one, factorial := big.NewFloat(1), big.NewFloat(1).SetPrec(bits)
	for i := range table {
		table[i], _ = new(big.Float).SetPrec(53).Quo(one, factorial).Float64()
		factorial.Mul(factorial, big.NewFloat(float64(i+1)))
	}
	return table
}()

package contour

import (
	"math"

	"mm1filter/kernels/internal/lanes"
)

// The power series serves the rows for which it is short, and can neither overflow nor cancel.
const (
	seriesLevels = 128 // it takes an i below this
	maxTrips     = 16
	// The larger of a and b is classed by quarter octaves, from 2^lowOctave up. All below share the lowest class.
	lowOctave, sizeClasses = -10, 64
	quarterOctaveShift     = 50
	lowestClass            = (1023 + lowOctave) << 2
	tooLong                = maxTrips + 1
)

// tripTable holds the series' trips for each i and class of size, or 0 until that is first needed.
// Its first entry is for the rows that the series does not serve.
type tripTable [1 + seriesLevels*sizeClasses]uint8

// trips returns how many a row needs, or tooLong if the series does not serve it.
func (t *tripTable) trips(a, b, i float64) uint8 {
	// The bits of floats are ordered as the floats are. These tests are all made
	// without a branch, which mixed rows would keep mispredicting.
	aBits, bBits, level := int(math.Float64bits(a)), int(math.Float64bits(b)), int(i)
	class := max(max(aBits, bBits)>>quarterOctaveShift-lowestClass, 0)
	drained := int(math.Float64bits(a+i+3)) - bBits // long ago, so that the results would be small differences
	overflows := bBits - int(math.Float64bits(a/256+1e-30))
	served := ^(drained | overflows | (seriesLevels - 1 - level) | (sizeClasses - 1 - class)) >> 63
	entry := &t[(level*sizeClasses+class+1)&served]
	if *entry == 0 {
		if *entry = tooLong; served != 0 {
			*entry = countTrips(math.Float64frombits(uint64(lowestClass+class+1)<<quarterOctaveShift), i)
		}
	}
	return *entry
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

var overFactorial = func() (table [seriesLevels]float64) {
	for i := range table {
		table[i] = 1 / math.Gamma(float64(i+1))
	}
	return table
}()

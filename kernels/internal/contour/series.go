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
type tripTable [seriesLevels][sizeClasses]uint8

// trips returns how many a row needs, or tooLong if the series does not serve it.
func (t *tripTable) trips(a, b, i float64) uint8 {
	larger := max(math.Float64bits(a), math.Float64bits(b))
	class := max(int(larger>>quarterOctaveShift)-lowestClass, 0)
	// A queue that has long since drained would be a small difference of large sums.
	if i >= seriesLevels || class >= sizeClasses || b-a > i+3 || b < a/256+1e-30 {
		return tooLong
	}
	entry := &t[int(i)][class]
	if *entry == 0 {
		*entry = countTrips(math.Float64frombits(uint64(lowestClass+class+1)<<quarterOctaveShift), i)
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

package lanes

import "math"

// When few events are expected, the moments' integrals are cheaper as power series.
// Expanding R(z) turns each into a sum of the free walk's probabilities h(m) = P(Z = −i−m),
// which come from the top down by Miller's recurrence, b·h(m−1) = (i+m)·h(m) + a·h(m+1).
// With N/AB = 1/A + 1/B − 1, each factor of R is a running sum of positive terms.

const (
	// SeriesStride is the number of terms in one trip of sumSeries. Rows are sorted by
	// their trips, so a longer stride makes fuller groups, and wastes more terms.
	SeriesStride = 4
	// SeriesLevels bounds the i that the series takes. It is the last power of two whose
	// factorial is a float64 (170! is the largest), and the series needs 1/i!.
	SeriesLevels = 128
	// SeriesSizes is the number of classes of max(a, b): quarter octaves from leastSize up.
	// They end at 2⁶, past which the 64 terms that package contour allows are too few.
	SeriesSizes = 64

	leastSize          = 0x1p-10
	quarterOctaveShift = 50
	leastClass         = (1023 - 10) << 2 // leastSize's bits, shifted
)

// SeriesSize is the largest max(a, b) in a class.
func SeriesSize(class int) float64 {
	return math.Float64frombits(uint64(leastClass+class+1) << quarterOctaveShift)
}

// classify puts 1 + i·SeriesSizes + the class of size in the low 16 bits of key,
// or 0 for a row on which the series would be long, cancel or overflow.
//
//lanes:kernel
func classify(row int, key, arrivals, services, start []float64) {
	a, b, i := arrivals[row], services[row], start[row]
	size := max(max(a, b), leastSize)
	bits := math.Float64bits(i*SeriesSizes+rounder) + math.Float64bits(size)>>quarterOctaveShift + (1<<16 + 1 - leastClass)
	// The margin of 3 services is chosen, not derived. The floor on b limits the recurrence,
	// which multiplies by a/b and (i+m)/b at each term.
	drained := b > a+i+3 // so long ago that the results would be small differences of large sums
	if drained || i >= SeriesLevels || size >= leastSize*(1<<(SeriesSizes/4)) || b < a*(1.0/256)+1e-30 {
		bits = 0
	}
	key[row] = math.Float64frombits(bits)
}

// sumSeries does the work of planMoments and sumMoments, with terms = SeriesStride·trips.
//
//lanes:kernel
func sumSeries(row int, b *Block, terms float64, trips int) {
	w := b.walk(row)
	overB := 1 / w.b
	rho, product := w.a*overB, w.a*w.b

	// These are sums over the terms from m up, all in one unknown scale.
	m, h, above := terms, 1.0, 0.0
	byA, byB, emptied := 1.0, 1.0, 1.0   // of zᵐ/A, zᵐ/B and zᵐN/AB
	idle, idleByB, area := 0.0, 0.0, 0.0 // the last times z/A, that over B, and that times z/A
	byA1, byA2 := 0.0, 0.0               // byA for m+1 and m+2
	// The scale comes from h(0) = e^(−a−b)·bⁱ/i!·Σ (ab)ʲ/(j!·(i+1)…(i+j)), whose sum is top/bottom.
	top, bottom := 1.0, 1.0
	for range trips {
		for range SeriesStride {
			k := w.k + m
			h, above = rho*above+k*overB*h, h
			byA, byA1, byA2 = byA+h, byA, byA1
			area += idleByB
			idle += emptied
			idleByB = idle + rho*idleByB
			emptied = byA + rho*byB
			byB = h + rho*byB
			bottom *= k * m
			top = bottom + product*top
			m -= 1
		}
	}
	scale := 1 / h
	b.Factor[row] = exp(w.k*log(w.b, w.b-1)-(w.a+w.b)) * b.OverFactorial[row] * (top / bottom)
	b.Residue[row] = 0
	b.Sums.First[row], b.Sums.Second[row] = emptied*scale, 1+(above-w.drift*overB*byA2)*scale
	b.Sums.Third[row], b.Sums.Fourth[row] = idle*scale*overB, area*scale*overB*overB
}

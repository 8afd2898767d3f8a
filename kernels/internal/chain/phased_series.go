package chain

import (
	"math"
	"slices"
)

// With phases in series all stages have one rate, so a delay is longer than w if it has more stages than a Poisson count.

// stageDepth drops the counts whose chance is below 1e-40.
const stageDepth = Depth(92)

// poissonLaw returns the Poisson law down to that depth.
func poissonLaw(mean float64) (v vector) {
	v.reset(roundUp(max(mean-stageDepth.reach(mean), 0)), roundUp(stageDepth.most(mean)))
	v = v.fillPoisson(mean, stageDepth.floor())
	scale(v.mass, 1/sum(v.mass))
	return v
}

// setBinomial makes v the law of the successes in n trials, down to that depth, given the chances of success and failure.
func (v *vector) setBinomial(n int, success, failure float64) {
	mode, floor := min(int(float64(n+1)*success), n), stageDepth.floor()
	mass, j := append(v.mass[:0], 1), mode
	for p := 1.0; j > 0 && p > floor; j-- {
		p *= float64(j) * failure / (float64(n-j+1) * success)
		mass = append(mass, p)
	}
	slices.Reverse(mass)
	v.first = j
	for j, p := mode, 1.0; j < n && p > floor; j++ {
		p *= float64(n-j) * success / (float64(j+1) * failure)
		mass = append(mass, p)
	}
	v.mass = mass
	scale(mass, 1/sum(mass))
}

// seriesOutlasts is the chance that the services of whole levels of states take longer than w.
// Each service that has not started has k stages, or one fewer, so the number of short ones is binomial.
func (s *phased) seriesOutlasts(ahead vector, w float64) (over float64) {
	k, mean := s.phases(), s.Rate[0]*w
	if !(mean-stageDepth.reach(mean) < float64(ahead.last())) {
		return 0
	}
	atMost := poissonLaw(mean)
	for i := 1; i < len(atMost.mass); i++ {
		atMost.mass[i] += atMost.mass[i-1]
	}
	outlasts := s.behindWholeServices(atMost, ahead.first/k-1, len(ahead.mass))
	var shorts vector
	for i := 0; i < len(ahead.mass); i += k {
		phases, waiting := ahead.mass[i:i+k], (ahead.first+i)/k-1
		expected := float64(waiting) * s.Entry[k-2]
		stages, reach := float64(waiting*k)-expected, stageDepth.reach(expected*s.Entry[k-1])
		if stages-reach > float64(atMost.last()) {
			return over + sum(ahead.mass[i:])
		}
		if stages+reach+float64(k) < float64(atMost.first) {
			continue
		}
		shorts.setBinomial(i/k, s.Entry[k-2], s.Entry[k-1])
		for j, chance := range shorts.mass {
			part := 0.0
			for phase, p := range outlasts[i-(shorts.first+j):][:k] {
				part += phases[phase] * p
			}
			over += chance * part
		}
	}
	return over
}

// behindWholeServices returns, for each j < n, the chance that so many services and j+1 further stages outlast a count, given its cumulative law.
// The count is Poisson, and smoother than the binomial where it matters, so the sum needs only four terms to a deviation.
func (s *phased) behindWholeServices(atMost vector, services, n int) []float64 {
	k := s.phases()
	var shorts vector
	shorts.setBinomial(services, s.Entry[k-2], s.Entry[k-1])
	stride := max(int(math.Sqrt(float64(services)*s.Entry[k-2]*s.Entry[k-1])/4), 1)
	outlasts, total := make([]float64, n), 0.0
	for i := 0; i < len(shorts.mass); i += stride {
		chance, cell := shorts.mass[i], services*k-(shorts.first+i)-atMost.first
		for j := max(-cell, 0); j < n; j++ {
			outlasts[j] += chance * atMost.mass[min(cell+j, len(atMost.mass)-1)]
		}
		total += chance
	}
	scale(outlasts, 1/total)
	return outlasts
}

package chain

import (
	"math"

	"mm1filter/kernels/internal/model"
)

// A customer who is admitted at level n ≥ Servers waits for n − Servers + 1 departures.

// admitted returns the law of L as an admitted customer finds it, the highest level at
// which one is admitted, and the chance of that. If the system is full for certain, it
// is the law that the next one admitted finds.
func (l *Law) admitted() (law *Law, high int, chance float64) {
	high = l.Top()
	if high != unlimited {
		high--
	}
	if !l.Supports(model.ErlangRates) {
		l = l.weighedByAdmissions()
	}
	if chance = l.within(0, high); chance == 0 {
		return &Law{Queue: l.Queue, family: l.family, head: point(high), ceiling: high}, high, 1
	}
	return l, high, chance
}

// weighedByAdmissions returns the law with each level in proportion to the rate at which it admits customers.
func (l *Law) weighedByAdmissions() *Law {
	seen := *l
	seen.head.mass = make([]float64, len(l.head.mass))
	for i, p := range l.head.mass {
		seen.head.mass[i] = p * l.At(l.head.first+i).Admitted
	}
	seen.tail.mass *= l.At(l.tail.first).Admitted
	if total := sum(seen.head.mass) + seen.tail.mass; total > 0 {
		scale(seen.head.mass, 1/total)
		seen.tail.mass /= total
	}
	return &seen
}

// lineRate is the rate at which the line moves up.
func (l *Law) lineRate() float64 { return l.At(l.Servers).Serving * l.Mu }

// MeanWait is the mean wait before service of a customer who is admitted now.
func (l *Law) MeanWait(float64) float64 { return l.family.meanWait(l) }

func (birthDeath) meanWait(l *Law) float64 {
	l, high, chance := l.admitted()
	departures := l.power(l.Servers-1, high, 1)
	switch {
	case l.Mu == 0 && min(l.ceiling, high) >= l.Servers:
		return math.Inf(1)
	case departures == 0:
		return 0
	}
	return departures / chance / l.lineRate()
}

// WaitOver is the chance that such a customer waits longer than w. The service must be exponential.
func (l *Law) WaitOver(w float64) float64 {
	l, high, chance := l.admitted()
	waiting := l.within(l.Servers, high)
	switch {
	case math.IsInf(w, 1) && l.Mu > 0 && l.escaped == 0:
		return 0
	case w == 0 || l.Mu == 0 || l.escaped > 0 || waiting == 0:
		return min(waiting/chance, 1)
	case l.steady && l.Supports(model.ErlangRates) && l.Capacity == unlimited: // Erlang's delay formula
		return waiting * math.Exp(-l.Slack()*w)
	}
	top, departures := l.head.last(), l.lineRate()*w
	if l.tail.mass > 0 {
		top = l.tail.last
	}
	if departures > 2*Ordinary.most(float64(top)) {
		return 0
	}
	counts := l.poissonCounts(departures)
	total, fewer := l.within(l.Servers+counts.last()+1, high), 0.0
	for i, p := range counts.mass[:max(min(min(high, top)-l.Servers-counts.first+1, len(counts.mass)), 0)] {
		fewer += p
		total += fewer * l.at(l.Servers+counts.first+i)
	}
	return min(max(total/chance, 0), 1)
}

// poissonCounts returns the Poisson law, built from its mode outward so that nothing overflows.
func (l *Law) poissonCounts(mean float64) vector {
	v := vector{mass: l.poisson}
	v.reset(roundUp(max(mean-Ordinary.reach(mean), 0)), roundUp(Ordinary.most(mean)))
	l.poisson = v.mass
	return v.fillPoisson(mean, Ordinary.floor()*1e-10).tidy(0)
}

// fillPoisson fills v, which is zeros, in proportion to the Poisson law and with 1 at its largest.
// It returns the part that is above floor.
func (v vector) fillPoisson(mean, floor float64) vector {
	mode := min(roundUp(math.Floor(mean)), v.last()) - v.first
	low, high := mode, mode
	v.mass[mode] = 1
	for ; low > 0 && v.mass[low] > floor; low-- {
		v.mass[low-1] = v.mass[low] * (float64(v.first+low) / mean)
	}
	for ; high < len(v.mass)-1 && v.mass[high] > floor; high++ {
		v.mass[high+1] = v.mass[high] * (mean / float64(v.first+high+1))
	}
	return vector{v.first + low, v.mass[low : high+1]}
}

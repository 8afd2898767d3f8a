package chain

import (
	"math"

	"mm1filter/kernels/internal/model"
)

// The steady state with bursts. The levels above any level act on it only by changing the phase in which the
// chain comes back. Those chances are found from the top down, and then the masses from the bottom up, with no subtraction.

// setSteady widens a window round the mode until the masses at its ends do not count.
func (b *bursty) setSteady(l *Law) error {
	q, last := &l.Queue, l.ceiling
	if !q.Drains() && last != unlimited {
		l.head.first, l.head.mass = last, append(l.head.mass, 1)
		return nil
	}
	var walk *burstyWalk
	if from, constant, endless := farWalk(q); endless {
		if q.Bursts.Slack(q.At(from).Serving, q.Mu) <= 0 {
			l.escaped = 1
			return nil
		}
		if constant {
			walk, last = b.walkAt(q, from), from
		}
	}
	mode, floor := modeOf(q, last), max((l.depth+23).floor()/q.Peak(), smallest)
	below := roundUp(l.depth.reach(float64(min(mode, maxSteadyLevels))))
	above := below
	if !q.Supports(model.OneHump) {
		below, above = mode, max(above, q.Servers-mode)
	}
	for {
		low, high := max(mode-below, 0), min(mode+above, last)
		if high-low >= maxSteadyLevels || mode >= farLevel {
			return ErrTooWide
		}
		var turned [2]float64
		if walk != nil && high == last {
			turned = walk.turned
		}
		top := b.balance(l, low, high, turned)
		lowHolds := low == 0 || l.head.mass[0] < floor
		highHolds := high == last || top[0]+top[1] < floor && balance(q, high) < 1
		if lowHolds && highHolds {
			if walk != nil && high == last && !b.addTail(l, walk, top, floor) {
				return ErrTooWide
			}
			break
		}
		if !lowHolds {
			below *= 2
		}
		if !highHolds {
			above *= 2
		}
	}
	total := sum(l.head.mass) + l.tail.mass
	scale(l.head.mass, 1/total)
	l.tail.mass /= total
	l.intensity = append(l.intensity, l.intensity[len(l.intensity)-1])
	return nil
}

// balance fills the head and the intensities from low to high, with the greatest mass near 1, and returns the last level's phases.
// turned is the chance, from each phase, of coming back from above high in the other one.
func (b *bursty) balance(l *Law, low, high int, turned [2]float64) (p [2]float64) {
	l.head.reset(low, high)
	l.intensity = zeros(l.intensity, high-low+1)
	mass, intensity := l.head.mass, l.intensity // which first hold those chances for each level
	kept := make([]float64, high-low)           // 1 less both, and later the level's power of 2
	for n := high; ; n-- {
		birth, death := l.BirthDeath(n)
		turn0, turn1 := b.ends[0]+birth*b.intensity[0]*turned[0], b.ends[1]+birth*b.intensity[1]*turned[1]
		if n == low {
			p = [2]float64{turn1 / (turn0 + turn1), turn0 / (turn0 + turn1)}
			break
		}
		over := 1 / (death + turn0 + turn1)
		turned = [2]float64{turn0 * over, turn1 * over}
		mass[n-low], intensity[n-low] = turned[0], turned[1]
		kept[n-low-1] = death * over
	}
	// Each level's power of 2 is kept apart, since the masses may span more than float64's range.
	power, highest := 0, 0
	for i := range mass {
		if i > 0 {
			ratio := min(max(balance(&l.Queue, low+i-1), 1e-200), 1e200)
			rising0, rising1 := p[0]*b.intensity[0], p[1]*b.intensity[1]
			rising := rising0 + rising1
			p = [2]float64{ratio * (rising0*kept[i-1] + rising*intensity[i]), ratio * (rising1*kept[i-1] + rising*mass[i])}
			_, by := math.Frexp(p[0] + p[1])
			p, power = [2]float64{math.Ldexp(p[0], -by), math.Ldexp(p[1], -by)}, power+by
			kept[i-1], highest = float64(power), max(highest, power)
		}
		mass[i], intensity[i] = p[0]+p[1], b.meanIntensity(p)
	}
	mass[0] = math.Ldexp(mass[0], -highest)
	for i, power := range kept {
		mass[i+1] = math.Ldexp(mass[i+1], int(power)-highest)
	}
	return [2]float64{math.Ldexp(p[0], power-highest), math.Ldexp(p[1], power-highest)}
}

func (b *bursty) meanIntensity(p [2]float64) float64 {
	if p[0]+p[1] == 0 {
		return 1
	}
	return (p[0]*b.intensity[0] + p[1]*b.intensity[1]) / (p[0] + p[1])
}

// addTail goes on from the head's last level, whose phases are p. Above it the law is a sum of two geometric ones.
// Levels are stored until the steeper has died out, and the rest is the tail. It reports whether there was room.
func (b *bursty) addTail(l *Law, w *burstyWalk, p [2]float64, floor float64) bool {
	const lastDigit = 1e-17
	lasting := w.lasting(p)
	excess := 1 + max(p[0]/lasting[0], p[1]/lasting[1])
	for faded := false; !faded && p[0]+p[1] > max(floor*w.gap, smallest); faded = excess < lastDigit {
		if len(l.head.mass) >= maxSteadyLevels {
			return false
		}
		p, excess = times(p, w.rise), excess*w.steeper/w.ratio
		l.head.mass, l.intensity = append(l.head.mass, p[0]+p[1]), append(l.intensity, b.meanIntensity(p))
	}
	l.tail = geometric{l.head.last() + 1, unlimited, (p[0] + p[1]) * w.ratio / w.gap, w.logRatio()}
	return true
}

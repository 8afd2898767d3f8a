package chain

import (
	"math"
	"slices"
	"sort"

	"mm1filter/kernels/internal/model"
)

// smallest is where a steady state's terms end, at the edge of float64.
const smallest = 1e-305

// maxSteadyLevels bounds the memory of a steady state that is stored level by level, at 128 MiB.
const maxSteadyLevels = 1 << 24

// setSteady makes l the limit of a queue that has a constant arrival rate, and some rate above 0.
func (l *Law) setSteady(q *model.Queue) error {
	l.begin(q, l.family, q.Top(), l.depth)
	l.steady = true
	if q.Lambda == 0 {
		l.head.mass, l.ceiling = append(l.head.mass, 1), 0
		return nil
	}
	return l.family.setSteady(l)
}

// finishSteady takes a head that is in proportion to the steady state. If that ends at the servers, it adds
// a geometric tail up to top, whose ratio is given with its logarithm. Then it makes the whole sum to 1.
func (l *Law) finishSteady(top int, ratio, logRatio float64) {
	if l.head.last() == l.Servers && top > l.Servers {
		l.tail = geometric{first: l.Servers + 1, last: top, logRatio: logRatio}
		one := geometric{logRatio: logRatio}
		l.tail.mass = l.head.mass[len(l.head.mass)-1] * (l.tail.total() / one.total())
		if logRatio > 0 {
			scale(l.head.mass, math.Exp(-logRatio*float64(top-l.Servers)))
		} else {
			l.tail.mass *= ratio
		}
	}
	total := sum(l.head.mass) + l.tail.mass
	scale(l.head.mass, 1/total)
	l.tail.mass /= total
}

// across returns the rates of crossing the cut above a level, up and down.
func across(q *model.Queue, level int) (birth, death float64) {
	birth, _ = q.BirthDeath(level)
	_, death = q.BirthDeath(level + 1)
	return birth, death
}

// balance is the steady state's mass at level+1 over that at level.
func balance(q *model.Queue, level int) float64 {
	birth, death := across(q, level)
	if birth == 0 {
		return 0
	}
	return birth / death
}

// farBalance returns the balance at the highest levels, and whether it is that at all levels from the servers up.
func farBalance(q *model.Queue) (ratio float64, constant bool) {
	far := max(min(q.Top(), farLevel)-1, 0)
	ratio = balance(q, far)
	return ratio, q.Impatience == 0 && q.At(far).Offered == q.At(q.Servers).Offered && ratio == balance(q, q.Servers)
}

// boundedDeaths reports whether enough arrivals can overload a queue.
func boundedDeaths(q *model.Queue) bool {
	if q.Working() == unlimited {
		return q.Slowed
	}
	return q.Impatience == 0
}

// setSteady solves detailed balance from the rates.
func (birthDeath) setSteady(l *Law) error {
	last := l.ceiling
	ratio, geometricTail := farBalance(&l.Queue)
	if last == unlimited && ratio >= 1 && boundedDeaths(&l.Queue) {
		l.escaped = 1
		return nil
	}
	if geometricTail {
		last = min(last, l.Servers)
	}
	fill := l.balanceFromZero
	if l.Supports(model.OneHump) {
		fill = l.balanceFromMode
	}
	if !fill(last) {
		return ErrTooWide
	}
	top := l.head.last()
	if geometricTail {
		top = l.ceiling
	}
	l.finishSteady(top, ratio, min(math.Log(ratio), -2*math.Log(smallest)))
	return nil
}

// balanceFromMode fills the head, up to last at most, outward from 1 at the mode. It reports whether there was room.
func (l *Law) balanceFromMode(last int) bool {
	mode, floor := modeOf(&l.Queue, last), max(l.depth.floor(), smallest)
	if mode >= maxSteadyLevels*maxSteadyLevels/400 { // its 20 or so deviations would not fit
		return false
	}
	var up, down [32]float64
	mass, n := append(l.head.mass, 1), mode
	for p := 1.0; n > 0 && p > floor && len(mass) < maxSteadyLevels; {
		levels := min(n, len(up))
		n -= levels
		l.Cuts(n, 1, up[:levels], down[:levels])
		for i := levels - 1; i >= 0; i-- {
			p *= down[i] / up[i]
			mass = append(mass, p)
		}
	}
	slices.Reverse(mass)
	l.head.first = n
	for n, p := mode, 1.0; n < last && p > floor && len(mass) < maxSteadyLevels; n += len(up) {
		l.Cuts(n, 1, up[:], down[:])
		for i := range min(last-n, len(up)) {
			p *= up[i] / down[i]
			mass = append(mass, p)
		}
	}
	l.head.mass = mass
	return len(mass) < maxSteadyLevels
}

// modeOf is the first level from which deaths outweigh births, or last or farLevel if that comes sooner.
func modeOf(q *model.Queue, last int) int {
	last = min(last, farLevel)
	if q.Plain() && q.Impatience > 0 {
		if q.Slack() > 0 {
			return min(int(q.Lambda/q.Mu), last)
		}
		return min(q.Working()+roundUp(math.Floor(-q.Slack()/q.Impatience)), last)
	}
	falls := func(n int) bool { return balance(q, n) <= 1 }
	high := 1
	for high < last && !falls(high) {
		high *= 4
	}
	return sort.Search(min(high, last), falls)
}

// balanceFromZero is balanceFromMode for any number of humps. It keeps each level's
// power of 2 apart, since the valley between two humps may be far below float64's range.
func (l *Law) balanceFromZero(last int) bool {
	const negligible = -1020 // as a power of 2
	mass, powers, highest := append(l.head.mass, 1), []int{0}, 0
	for n := 0; n < last && (n < l.Servers || powers[n]-highest > negligible || balance(&l.Queue, n) > 1); n++ {
		if n == maxSteadyLevels {
			return false
		}
		fraction, power := math.Frexp(mass[n] * min(max(balance(&l.Queue, n), smallest), 1/smallest))
		mass, powers = append(mass, fraction), append(powers, powers[n]+power)
		highest = max(highest, powers[n+1])
	}
	for n := range mass {
		mass[n] = math.Ldexp(mass[n], powers[n]-highest)
	}
	l.head.mass = mass
	return true
}

// everEmpties solves the gambler's ruin. With g(n) the product of the ratios of death to
// birth rates up to n, the chance from a level is the share of the sum of g that lies there or above.
func (birthDeath) everEmpties(q *model.Queue, level int) float64 {
	ratio, constant := farBalance(q)
	logRatio := math.Log(ratio)
	if q.Supports(model.ErlangRates) {
		logRatio = q.LogLoad() // which keeps its digits near 0
	}
	if q.Top() != unlimited || !boundedDeaths(q) || logRatio <= 0 {
		return 1
	}
	load, g := q.Lambda/q.Mu, []float64{1}
	for n := 1; (n <= q.Servers || !constant) && g[n-1] > smallest; n++ {
		g = append(g, g[n-1]*deathsOverMu(q, n)/(q.At(n).Admitted*load))
	}
	last := len(g) - 1
	g[last] /= -math.Expm1(-logRatio)
	for n := last - 1; n >= 0; n-- {
		g[n] += g[n+1]
	}
	return g[min(level, last)] / g[0] * math.Exp(-logRatio*float64(max(level-last, 0)))
}

// Unstable reports whether a queue would grow without end, if its rates stayed as they are.
func Unstable(q *model.Queue) bool {
	if q.Lambda == 0 || q.Ramp > 0 || !boundedDeaths(q) || q.Top() != unlimited {
		return false
	}
	if q.Plain() {
		return overloaded(q)
	}
	ratio, _ := farBalance(q)
	return ratio >= 1
}

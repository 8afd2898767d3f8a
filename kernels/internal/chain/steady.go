package chain

import "math"

// smallest is where a steady state's terms end, at the edge of float64.
const smallest = 1e-305

// begin empties the law, keeping its memory.
func (l *Law) begin(m Model, ceiling int) {
	*l = Law{Model: m, ceiling: ceiling, head: vector{mass: l.head.mass[:0]}, poisson: l.poisson}
}

// setSteady makes l the limit of a queue that has a constant arrival rate, and some rate above 0.
func (l *Law) setSteady(m Model) {
	l.begin(m, m.Capacity)
	l.steady = true
	switch {
	case m.Lambda == 0:
		l.head.mass, l.ceiling = append(l.head.mass, 1), 0
	case m.Capacity == Unlimited && m.slack() <= 0:
		l.escaped, l.phases.departures = 1, m.Mu
	case m.phased():
		l.setPhasedSteady()
	default:
		l.setBalanced()
	}
}

// setBalanced solves detailed balance: a Poisson law up to Servers, and a geometric one above.
// Each is scaled from its largest term, so there are no factorials or large powers.
func (l *Law) setBalanced() {
	const depth = Depth(705) // of smallest
	load := l.Lambda / l.Mu
	mode := min(load, float64(l.Servers))
	l.head.reset(level(max(mode-depth.reach(mode), 0)), min(level(depth.most(mode)), l.Servers))
	l.head.set(l.head.fillPoisson(load, smallest))

	if l.head.last() == l.Servers && l.Capacity > l.Servers {
		l.tail = geometric{first: l.Servers + 1, last: l.Capacity, logRatio: l.logLoad()}
		one := geometric{logRatio: l.tail.logRatio}
		l.tail.mass = l.head.mass[len(l.head.mass)-1] * (l.tail.total() / one.total())
		if l.tail.logRatio > 0 {
			scale(l.head.mass, math.Exp(-l.tail.logRatio*float64(l.Capacity-l.Servers)))
		} else {
			l.tail.mass *= load / float64(l.Servers)
		}
	}
	total := sum(l.head.mass) + l.tail.mass
	for i := range l.head.mass {
		l.head.mass[i] /= total
	}
	l.tail.mass /= total
}

// everEmpties is the chance that a queue which starts as v, by level, ever empties.
// The arrival rate must be constant, and the service rate above 0.
func (m Model) everEmpties(v vector) float64 {
	if m.Capacity != Unlimited || m.slack() >= 0 {
		return 1
	}
	if m.phased() {
		return math.Exp(float64(v.first) * newService(m).logBusyPeriodEnds(m.Lambda))
	}
	// This is the gambler's ruin. With g(n) the product of the ratios of service to arrival
	// rates up to n, the chance from i is the share of the sum of g that lies at i or above.
	load, logLoad := m.Lambda/m.Mu, m.logLoad()
	g := []float64{1}
	for n := 1; n <= m.Servers && g[n-1] > smallest; n++ {
		g = append(g, g[n-1]*float64(n)/load)
	}
	last := len(g) - 1
	g[last] /= -math.Expm1(-logLoad)
	for n := last - 1; n >= 0; n-- {
		g[n] += g[n+1]
	}
	chance := 0.0
	for i, p := range v.mass {
		n := v.first + i
		chance += p * g[min(n, last)] / g[0] * math.Exp(-logLoad*float64(max(n-last, 0)))
	}
	return chance
}

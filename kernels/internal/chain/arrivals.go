package chain

// arrivals is what arriving customers find. They see each level in proportion to the rate at which they come in it.
type arrivals struct {
	offered        float64 // their rate, as a multiple of Lambda
	admitted, lost float64 // shares of them

	// Those who are admitted find the levels of law up to high, which together have the mass chance.
	// If nobody can be admitted now, it is what the next one to be admitted finds.
	law    *Law
	high   int
	chance float64
}

// lineMemory is what a Law reuses to describe waits.
type lineMemory struct {
	found  arrivals
	seen   Law
	line   queueLine
	counts vector
}

func (l *Law) arrivals() *arrivals {
	if l.found != nil {
		return l.found
	}
	if l.memory == nil {
		l.memory = new(lineMemory)
	}
	a := &l.memory.found
	l.found, *a = a, arrivals{offered: 1, law: l, high: l.Top()}
	if a.high != unlimited {
		a.high--
	}
	if l.Plain() && l.intensity == nil {
		a.chance, a.lost = 1, 0
		if a.high != unlimited {
			a.chance, a.lost = l.within(0, a.high), l.within(a.high+1, unlimited)
		}
		a.admitted, a.lost = share(a.chance, a.lost), share(a.lost, a.chance)
	} else {
		l.weigh(a)
	}
	if !(a.chance > 0) {
		a.high, a.chance, a.law = max(a.high, 0), 1, &l.memory.seen
		a.law.begin(&l.Queue, l.family, a.high, l.depth)
		a.law.head.first, a.law.head.mass = a.high, append(a.law.head.mass, 1)
	}
	return a
}

// weigh serves an arrival rate that depends on the level or the phase. It does not vary within a geometric tail.
func (l *Law) weigh(a *arrivals) {
	seen := &l.memory.seen
	seen.begin(&l.Queue, l.family, l.ceiling, l.depth)
	seen.steady = l.steady
	seen.head.set(l.head)
	intensity := func(i int) float64 {
		if l.intensity == nil {
			return 1
		}
		return l.intensity[i]
	}
	lost := 0.0
	for i, p := range l.head.mass {
		r := l.At(l.head.first + i)
		p *= intensity(i)
		seen.head.mass[i], lost = p*r.Admitted, lost+p*(r.Offered-r.Admitted)
	}
	if l.tail.mass > 0 || l.escaped > 0 {
		r, rest := l.At(min(a.high, farLevel)), intensity(len(l.head.mass))
		seen.tail = l.tail.over(0, a.high)
		lost += rest * ((seen.tail.mass+l.escaped)*(r.Offered-r.Admitted) + l.tail.over(a.high+1, unlimited).mass*l.At(a.high+1).Offered)
		seen.tail.mass, seen.escaped = seen.tail.mass*rest*r.Admitted, l.escaped*rest*r.Admitted
	}
	admitted, lost := max(sum(seen.head.mass)+seen.tail.mass+seen.escaped, 0), max(lost, 0)
	a.law, a.offered = seen, admitted+lost
	a.admitted, a.lost = share(admitted, lost), share(lost, admitted)
	if admitted > 0 {
		scale(seen.head.mass, 1/admitted)
		seen.tail.mass, seen.escaped, a.chance = seen.tail.mass/admitted, seen.escaped/admitted, 1
	}
}

package chain

import "math"

// A queueLine is the line for exponential servers. A customer who finds k others waiting moves up
// k+1 times, each when a service ends or one of those ahead gives up: see stages.
type queueLine struct {
	*arrivals
	of      *Law
	servers int // that are working
	stages
	mu float64
}

func (birthDeath) line(l *Law) line { return l.queueLine() }

func (l *Law) queueLine() *queueLine {
	a := l.arrivals()
	l.memory.line = queueLine{a, l, l.Working(), stages{l.lineRate(), l.Impatience}, l.Mu}
	return &l.memory.line
}

// lineRate is the rate of services while anybody waits.
func (l *Law) lineRate() float64 { return l.At(l.Servers).Serving * l.Mu }

// atOnce is the chance of finding a free server, and waiting that of finding none.
func (q *queueLine) atOnce() float64  { return q.law.within(0, min(q.servers-1, q.high)) / q.chance }
func (q *queueLine) waiting() float64 { return q.law.within(q.servers, q.high) / q.chance }

// endless reports whether those who wait do so for ever.
func (q *queueLine) endless() bool {
	return q.law.escaped > 0 && q.servers != unlimited || q.rate+q.theta == 0
}

// most is the longest line that can be found, or less than 0.
func (q *queueLine) most() int {
	top := q.law.head.last()
	if q.law.tail.mass > 0 {
		top = q.law.tail.last
	}
	return min(top, q.high) - q.servers
}

// lengths returns the chances of finding each number waiting, times q.chance. Impatience leaves no tail beyond them.
func (q *queueLine) lengths() vector {
	first, mass := q.law.head.over(q.servers, q.high)
	return vector{first - q.servers, mass}
}

// erlangDecay is the rate of the wait if that is exponential, as it is behind a geometric line, and else 0.
func (q *queueLine) erlangDecay() float64 {
	switch l := q.law; {
	case !l.steady || l.tail.mass == 0 || l.tail.last != unlimited || l.tail.first != q.servers+1 || q.of.intensity != nil:
		return 0
	case l.Plain():
		return l.Slack()
	default:
		return q.rate * -math.Expm1(l.tail.logRatio)
	}
}

func (q *queueLine) meanWait() float64 {
	switch {
	case q.endless():
		return math.Inf(1)
	case q.servers == unlimited:
		return 0
	case q.theta == 0:
		return q.law.power(q.servers-1, q.high, 1) / q.chance / q.rate
	}
	total := 0.0
	line := q.lengths()
	for i, p := range line.mass {
		moves := float64(line.first + i + 1)
		total += p * moves / (q.rate + moves*q.theta)
	}
	return max(total, 0) / q.chance
}

func (q *queueLine) outcomes() (served, abandoned, waitIfServed float64) {
	if q.theta == 0 {
		return 1, 0, q.meanWait()
	}
	served, abandoned, waitIfServed = q.stages.outcomes(q.lengths())
	return q.atOnce() + served/q.chance, abandoned / q.chance, waitIfServed / q.chance
}

func (q *queueLine) meanSojourn() float64 {
	if l := q.of; l.Slowed && l.Mu > 0 { // Little's law, in the steady state
		if admissions := l.Lambda * q.offered * q.admitted; admissions > 0 && l.Ramp == 0 {
			return l.Mean(0) / admissions
		}
		return 1 / l.Mu
	}
	served, _, _ := q.outcomes()
	if q.mu == 0 {
		return q.meanWait()
	}
	return q.meanWait() + served/q.mu
}

// behindMoves is the chance that the line found is longer than the moves made by time w.
func (q *queueLine) behindMoves(w float64) float64 {
	most := q.most()
	counts, whole := q.counts(&q.of.memory.counts, w, most)
	total, fewer := 0.0, 0.0
	_, mass := counts.over(0, most)
	for i, p := range mass {
		fewer += p
		total += fewer * q.law.at(q.servers+counts.first+i)
	}
	if whole {
		total += q.law.within(q.servers+counts.last()+1, q.high)
	}
	return total / q.chance
}

func (q *queueLine) waitOver(w float64) float64 {
	waiting := q.waiting()
	switch decay := q.erlangDecay(); {
	case w == 0 || q.endless() || waiting == 0:
		return waiting
	case math.IsInf(w, 1) || q.theta*w > longestPatience:
		return 0
	case decay > 0:
		return waiting * math.Exp(-decay*w)
	}
	return math.Exp(-q.theta*w) * q.behindMoves(w)
}

func (q *queueLine) servedWithin(w float64) float64 {
	if q.theta == 0 {
		return 1 - q.waitOver(w)
	}
	return q.atOnce() + q.stages.servedWithin(&q.of.memory.counts, q.lengths(), w)/q.chance
}

func (q *queueLine) sojournOver(w float64) float64 {
	switch decay := q.erlangDecay(); {
	case w == 0 || q.endless():
		return 1
	case math.IsInf(w, 1):
		return 0
	case decay > 0: // the sum of two exponential times
		slower, gap := min(decay, q.mu), math.Abs(decay-q.mu)*w
		spread := 1.0
		if gap > 0 {
			spread = -math.Expm1(-gap) / gap
		}
		return q.atOnce()*math.Exp(-q.mu*w) + q.waiting()*math.Exp(-slower*w)*(1+slower*w*spread)
	}
	over := q.atOnce()*math.Exp(-q.mu*w) + q.waitOver(w)
	if q.mu > 0 && q.most() >= 0 {
		over += q.inService(w)
	}
	return over
}

// inService is the chance of having waited, and being in service at time w.
//
// From behind k others, and given that the service starts, call that H(k). With a(j) the chance of
// j moves by then and r(j) the rate of the jth stage, H(k) = a(k+1) + (1 − μ/r(k+1))·H(k+1).
func (q *queueLine) inService(w float64) float64 {
	s, k, h := q.ifServed(), q.most(), 0.0
	// Weighing each time by e^μ· that time slows every stage by μ, which gives H outright if that does not cancel.
	slowed := stages{max(s.rate-q.mu, 0), s.theta}
	if k < unlimited/2 && slowed.rate > 0 {
		counts, _ := slowed.counts(&q.of.memory.counts, w, k)
		if _, fewer := counts.over(0, k); sum(fewer) < 0.9 {
			gain := smoothSum(func(j float64) float64 { return math.Log1p(q.mu / slowed.at(j)) }, k+1)
			h = math.Exp(gain-q.mu*w) * (1 - sum(fewer))
			counts, _ = s.counts(&q.of.memory.counts, w, k)
			return q.sumInService(s, counts, k, h)
		}
	}
	if s.theta == 0 && slowed.rate == 0 && s.rate*w > 2*Ordinary.most(float64(k)) {
		return 0
	}
	counts, _ := s.counts(&q.of.memory.counts, w, unlimited)
	return q.sumInService(s, counts, counts.last(), h)
}

// sumInService runs that recurrence down from H(k) = h.
func (q *queueLine) sumInService(s stages, counts vector, k int, h float64) (total float64) {
	most, least := q.most(), max(q.law.head.first-q.servers, 0)
	for ; k >= least && (h > 1e-300 || len(counts.mass) > 0 && k >= counts.first); k-- {
		if k <= most {
			total += h * q.served(k) * q.law.at(q.servers+k)
		}
		h *= max(1-q.mu/s.at(float64(k)), 0)
		if i := k - counts.first; i >= 0 && i < len(counts.mass) {
			h += counts.mass[i]
		}
	}
	return total / q.chance
}

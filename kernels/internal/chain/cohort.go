package chain

import (
	"math"
	"slices"

	"mm1filter/kernels/internal/lanes"
)

// A cohort is customers who have arrived in one stretch of time, as expected shares of an interval's arrivals.
// Those who still wait make a pure death process on the number ahead of them. Its vectors are never changed in place.
type cohort struct {
	served, waited float64 // those whose service has started, and the sum of their waits
	// By the number ahead in the system: those who still wait, and the sum of their waits so far. aged may be left out.
	waiting, aged vector
}

// leastShare is the share of an interval's arrivals that is not worth following.
const leastShare = 1e-14

// entering takes the cohort across a shift's start.
func (c cohort) entering(s Shift) cohort {
	served, waiting := s.enter(c.waiting)
	waited, aged := s.enter(c.aged)
	return cohort{c.served + served, c.waited + waited, waiting, aged}
}

// ending returns what becomes of a cohort that is in a shift which lasts for ever.
func (c cohort) ending(s Shift) cohort {
	if s.rate+s.theta == 0 && sum(c.waiting.mass) > leastShare {
		return cohort{served: c.served + sum(c.waiting.mass), waited: math.Inf(1)}
	}
	served, _, toCome := s.outcomes(s.line(c.waiting))
	soFar, _, _ := s.outcomes(s.line(c.aged))
	return cohort{served: c.served + served, waited: c.waited + soFar + toCome}
}

// cohortDepth is that of a cohort's Poisson weights: 2e-16.
const cohortDepth Depth = 36

// A follower steps cohorts by uniformization, and counts its work.
type follower struct {
	weights
	work, maxWork      float64
	origin, cells      int
	law, waiting, aged history   // the queue's own, if it feeds the cohort, and the cohort's two
	stay, down         []float64 // the chances of a waiting customer's moves
	faint              []float64 // a constant, whose square keeps the arrays clear of subnormal numbers
	aging              []float64 // a constant, the time of a step
	feed               feed
}

// A history is one vector after the last three steps, and its weighted sum.
type history struct{ before, now, next, sum []float64 }

func (t *history) lay(cells, origin int, v vector) {
	t.before, t.now, t.next, t.sum = zeros(t.before, cells), zeros(t.now, cells), zeros(t.next, cells), zeros(t.sum, cells)
	if len(v.mass) > 0 {
		copy(t.now[v.first-origin:], v.mass)
	}
}

func (t *history) turn() { t.before, t.now, t.next = t.now, t.next, t.before }

// result returns a copy of the sum over the levels from low to high.
func (t *history) result(origin, low, high int) vector {
	return vector{low, slices.Clone(t.sum[low-origin : high+1-origin])}
}

func (f *follower) spend(work float64) error {
	if f.work += work; !(f.work <= f.maxWork) {
		return WorkError(f.work)
	}
	return nil
}

// wait moves a cohort on by a time within a shift.
func (f *follower) wait(c cohort, s Shift, time float64) (cohort, error) {
	for time > 0 && len(c.waiting.mass) > 0 {
		rate := s.at(float64(c.waiting.last() - s.servers + 1))
		if rate == 0 { // nothing happens but that they age
			if c.aged.mass != nil {
				var aged vector
				aged.mix(c.aged, 1, c.waiting, time)
				c.aged = aged
			}
			break
		}
		length := min(time, maxEvents/rate)
		f.set(rate*length, 0, cohortDepth, c.aged.mass != nil, 0)
		low, high := max(s.servers, c.waiting.first-len(f.end)), c.waiting.last()
		if err := f.spend(float64(len(f.end) * (high - low + narrowest))); err != nil {
			return c, err
		}
		f.lay(c, s, rate, low, high)
		c, time = f.run(c, s, length, low, high, false), time-length
	}
	return c, nil
}

// lay sets the arrays up over the levels from low to high, for steps at a rate.
func (f *follower) lay(c cohort, s Shift, rate float64, low, high int) {
	f.origin = low - 1
	f.cells = high - f.origin + 2 + lanes.MaxGroup
	f.waiting.lay(f.cells, f.origin, c.waiting)
	f.aged.lay(f.cells, f.origin, c.aged)
	f.stay, f.down, f.faint, f.aging = zeros(f.stay, f.cells), zeros(f.down, f.cells), zeros(f.faint, f.cells), zeros(f.aging, f.cells)
	for n := max(low, s.servers); n <= high; n++ {
		cell, move := n-f.origin, s.at(float64(n-s.servers))
		f.down[cell], f.stay[cell] = move/rate, (rate-move-s.theta)/rate
		f.faint[cell], f.aging[cell] = 1e-75, 1/rate
	}
}

// run takes the steps of one piece of time. If fed, the queue's own distribution is stepped too, and its arrivals join the cohort.
func (f *follower) run(c cohort, s Shift, length float64, low, high int, fed bool) cohort {
	tier, p, q, m := lanes.Active, &f.law, &f.waiting, &f.aged
	front := max(low, s.servers)
	at, n, aged := front-f.origin, high+1-front, c.aged.mass != nil
	if !aged { // then those served are all that is wanted, and they have a closed form
		c.served += s.servedWithin(&f.feed.counts, s.line(c.waiting), length)
	}
	atFront, agedAtFront := 0.0, 0.0
	for k, weight := range f.end {
		joining, from := f.faint, f.faint
		if fed {
			joining, from = f.feed.up, p.now
		}
		tier.Step(0, n, q.next[at:], q.sum[at:], weight, f.stay[at:], q.now[at:], f.down[at+1:], q.now[at+1:], joining[at:], from[at:])
		if aged {
			tier.Step(0, n, m.next[at:], m.sum[at:], weight, f.stay[at:], m.now[at:], f.down[at+1:], m.now[at+1:], f.aging[at:], q.now[at:])
			atFront, agedAtFront = atFront+f.average[k]*q.now[at], agedAtFront+f.average[k]*m.now[at]
		}
		if fed {
			f.stepFeed(k, at, high+1-f.origin)
		}
		q.turn()
		m.turn()
	}
	if front == s.servers {
		c.served, c.waited = c.served+s.rate*length*atFront, c.waited+s.rate*length*agedAtFront
	}
	// What is dropped is small beside those served, whose mean wait it must not change.
	floor := leastShare / 100 * min(max(c.served, leastShare), 1)
	c.waiting = q.result(f.origin, front, high).trimmed(floor)
	if aged {
		c.aged = m.result(f.origin, c.waiting.first, c.waiting.last())
	}
	if len(c.waiting.mass) == 1 && c.waiting.mass[0] < floor {
		c.waiting, c.aged = vector{}, vector{}
	}
	return c
}

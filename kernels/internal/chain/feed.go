package chain

import (
	"math"

	"mm1filter/kernels/internal/lanes"
	"mm1filter/kernels/internal/model"
)

// A feed is the queue's own chain, stepped beside the cohort that its arrivals make.
type feed struct {
	rates           []model.Rates
	stay, up, down  []float64 // the chances of a step
	arrive, blocked []float64 // those of an arrival alone, for a ramp
	rising          bool
	counts          vector
}

// gather returns the expected numbers who arrive from one time to another and have to wait, as a cohort at the
// second time. p is the queue's law at the first, which stays within the levels from low to high.
func (f *follower) gather(q *model.Queue, s Shift, p vector, from, to float64, low, high int) (cohort, error) {
	d := &f.feed
	d.rates = d.rates[:0]
	mostAdmitted, fastest := 0.0, s.at(float64(high-s.servers+1))
	for n := low; n <= high; n++ {
		r := q.At(n)
		if n == high {
			r.Admitted = 0
		}
		if n == low {
			r.Serving, r.Leaving = 0, 0
		}
		d.rates, mostAdmitted, fastest = append(d.rates, r), max(mostAdmitted, r.Admitted), max(fastest, r.Serving*q.Mu+r.Leaving)
	}
	c := cohort{waiting: vector{max(low, s.servers), []float64{0}}, aged: vector{max(low, s.servers), []float64{0}}}
	if mostAdmitted == 0 {
		return cohort{}, nil
	}
	events := (q.ArrivalRate(to)*mostAdmitted + fastest) * (to - from)
	if err := f.spend(2 * events * float64(high-low+narrowest)); err != nil {
		return c, err
	}
	pieces := math.Ceil(events / maxEvents)
	length := (to - from) / pieces
	for piece := range int(pieces) {
		lambda, rise := q.ArrivalRate(from+float64(piece)*length), 0.0
		if d.rising = q.Ramp > 0; d.rising {
			rise = q.Lambda * mostAdmitted * length * (length / q.Ramp)
		}
		rate := lambda*mostAdmitted + fastest
		f.set(rate*length, rise, cohortDepth, true, 0)
		f.lay(c, s, rate, low, high)
		f.law.lay(f.cells, f.origin, p)
		for _, array := range []*[]float64{&d.stay, &d.up, &d.down, &d.arrive, &d.blocked} {
			*array = zeros(*array, f.cells)
		}
		for i, r := range d.rates {
			birth, death := r.Admitted*lambda, r.Serving*q.Mu+r.Leaving
			d.up[i+1], d.down[i+1], d.stay[i+1] = birth/rate, death/rate, max(rate-birth-death, 0)/rate
			d.arrive[i+1], d.blocked[i+1] = r.Admitted/mostAdmitted, 1-r.Admitted/mostAdmitted
		}
		if c = f.run(c, s, length, low, high, true); c.aged.mass == nil {
			c.aged = vector{max(low, s.servers), []float64{0}}
		}
		p = f.law.result(f.origin, low, high)
	}
	return c, nil
}

// stepFeed takes the queue's kth step, over the cells from 1 to end. The cohort's start at the cell front.
// Under a ramp, a step is by some chance replaced by an arrival after the step before: see weights.
func (f *follower) stepFeed(k, front, end int) {
	tier, d, p, q, m := lanes.Active, &f.feed, &f.law, &f.waiting, &f.aged
	tier.Step(0, end-1, p.next[1:], p.sum[1:], f.end[k], d.stay[1:], p.now[1:], d.up, p.now, d.down[2:], p.now[2:])
	if d.rising && k < len(f.keep) {
		keep := f.keep[k]
		tier.Blend(0, end-1, p.next[1:], keep, 1-keep, d.arrive, p.before, d.blocked[1:], p.before[1:])
		for i := front; i < end; i++ {
			q.next[i] = keep*q.next[i] + (1-keep)*(q.before[i]+d.arrive[i]*p.before[i])
			m.next[i] = keep*m.next[i] + (1-keep)*m.before[i]
		}
	}
	p.turn()
}

package chain

import (
	"math"
	"slices"

	"mm1filter/kernels/internal/model"
)

// bursty is the family whose arrival rate has two phases. The state is 2·level + phase, with the calm phase first.
// Each phase is a birth-death chain, with the queue's births times the phase's intensity.
type bursty struct {
	birthDeath
	share     [2]float64 // of all time
	intensity [2]float64 // the arrival rate, as a multiple of Lambda
	ends      [2]float64 // the rate at which the phase ends
}

func newBursty(q *model.Queue) *bursty {
	b := new(bursty)
	for phase, rate := range q.Bursts.Rate {
		b.share[phase], b.intensity[phase], b.ends[phase] = q.Bursts.Share(phase), rate/q.Lambda, 1/q.Bursts.Time[phase]
	}
	return b
}

var burstyOffsets = []int{0, 2, -2, 1, -1}

func (*bursty) phases() int              { return 2 }
func (*bursty) offsets() []int           { return burstyOffsets }
func (b *bursty) start(level int) vector { return vector{2 * level, []float64{b.share[0], b.share[1]}} }

func (b *bursty) fill(p *process, bands []band, from, to, first int, lambda float64) {
	rate, most := lambda*p.most.Admitted+p.fastestDeath, p.most
	arrival, service, fastestEnd := lambda/rate, p.Mu/rate, max(b.ends[0], b.ends[1])
	for cell := from; cell < to; cell++ {
		state := first + cell - from
		r, phase := p.rates(state/2), state%2
		admitted := r.Admitted * b.intensity[phase]
		bands[0].chance[cell] = (most.Serving-r.Serving)*service + (most.Admitted-admitted)*arrival +
			((most.Leaving-r.Leaving)+(fastestEnd-b.ends[phase]))/rate
		bands[1].chance[cell], bands[2].chance[cell] = admitted*arrival, r.Serving*service+r.Leaving/rate
		bands[3+phase].chance[cell] = b.ends[phase] / rate
	}
}

// bound is that of a queue whose arrivals always come at the higher rate.
func (b *bursty) bound(p *process, top int) {
	mean, peak := p.Lambda, p.Peak()
	p.Lambda *= peak
	b.birthDeath.bound(p, top)
	p.Lambda = mean
	p.most.Admitted *= peak
	p.fastestDeath += max(b.ends[0], b.ends[1])
}

// swing is what the phases add to the rate at which the variance of the arrivals grows, in the long run, at a mean rate.
func (b *bursty) swing(mean float64) float64 {
	gap := (b.intensity[1] - b.intensity[0]) * mean
	return 2 * b.share[0] * b.share[1] * gap * (gap / (b.ends[0] + b.ends[1]))
}

// width takes the phases to pull the mass apart until they are forgotten, and a stable queue to stop at its steady state's width.
func (b *bursty) width(p *process, low, high int, t float64) float64 {
	mean, services := p.Lambda*p.most.Admitted/p.Peak(), p.most.Serving*p.Mu+p.most.Leaving
	gap, depth := math.Abs(b.intensity[1]-b.intensity[0])*mean, float64(p.depth)
	burst := gap / b.ends[b.busier()] // the extra arrivals of one
	apart := min(gap*t/2, math.Sqrt(depth*b.swing(mean)*t)+depth*burst)
	width := min(float64(high-low)+2*p.depth.reach((mean+services)*t/2)+apart, float64(max(p.top(), high)+1))
	if slack := services - mean; slack > 0 {
		width = min(width, float64(max(high, p.Servers))+depth*(1+(mean+b.swing(mean)/2)/slack))
	}
	return width
}

// busier is the phase with the higher arrival rate.
func (b *bursty) busier() int {
	if b.intensity[0] > b.intensity[1] {
		return 0
	}
	return 1
}

// No time of settling is known. The rational stepper needs none.
func (*bursty) settleCost(*process, int) (states int, noSooner float64) { return 0, math.Inf(1) }
func (*bursty) settleTime(*process, int, int) float64                   { return math.Inf(1) }

func (b *bursty) setLaw(l *Law, v vector) {
	l.head.setLevels(v)
	l.intensity = zeros(l.intensity, len(l.head.mass)+1)
	for i, p := range v.mass {
		state := v.first + i
		l.intensity[state>>1-l.head.first] += p * b.intensity[state&1]
	}
	for i, p := range l.head.mass {
		if p != 0 {
			l.intensity[i] /= p
		}
	}
}

// setLevels makes v the masses of the levels, from those of their two phases.
func (v *vector) setLevels(states vector) {
	levels := states.last()/2 - states.first/2 + 1
	v.first, v.mass = states.first/2, slices.Grow(v.mass[:0], levels)[:levels]
	to, from := v.mass, states.mass
	if states.first&1 == 1 {
		to[0], to, from = from[0], to[1:], from[1:]
	}
	for i := range len(from) / 2 {
		to[i] = from[2*i] + from[2*i+1]
	}
	if len(from)&1 == 1 {
		to[len(to)-1] = from[len(from)-1]
	}
}

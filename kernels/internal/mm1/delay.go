package mm1

import "math"

// A delay is a time that a customer who arrives at T spends. Its value is the least L at which there is any.
type delay float64

const (
	sojourn delay = 0 // until L + 1 services have ended
	wait    delay = 1 // until L have
)

// WaitOver is the probability that a customer who arrives at T waits more than w.
func (b *Batch) WaitOver(w, out []float64) { b.over(wait, w, out) }

// SojournOver is the probability that such a customer is in the system for more than w.
func (b *Batch) SojournOver(w, out []float64) { b.over(sojourn, w, out) }

// A delayLaw is the law of a delay at one time w.
type delayLaw struct{ over, within, density float64 }

func (b *Batch) over(d delay, w, out []float64) {
	laws := b.delays(d, w)
	for row, q := range b.queues {
		switch {
		case q.Mu == 0, d == sojourn && w[row] == 0:
			out[row] = 1
		case q.steady() && q.stable():
			out[row] = math.Exp((q.Lambda - q.Mu) * w[row])
			if d == wait {
				out[row] *= q.Lambda / q.Mu
			}
		case q.steady() && (d == sojourn || !math.IsInf(w[row], 1)):
			out[row] = 1
		case q.outwaited(w[row]):
			out[row] = 0
		default:
			out[row] = probability(laws[row].over)
		}
	}
}

// delays serves the rows that have a finite T and a server, and are not outwaited. The results last until the next call.
// The delay is longer than w if no more than L − d services fit in w, which has the chance
//
//	S(d−i; a, b+μw) + ρᵈ·e^((λ−μ)w)·F(−i−1−d; a+λw, b)
func (b *Batch) delays(d delay, w []float64) []delayLaw {
	laws := b.delayLaws[:len(b.queues)]
	walk := b.walks(func(row int, q Queue) term {
		if q.outwaited(w[row]) {
			return term{}
		}
		arrivals, services, drift := q.steps()
		more := float64(q.Mu * w[row])
		return direct(arrivals, services+more, drift-more, float64(d)-q.I)
	})
	for row, q := range b.queues {
		law, level := &laws[row], float64(d)-q.I
		law.within, law.over = sides(walk, row, level)
		law.density = walk.At[row]
		if law.within -= walk.At[row]; level > 0 {
			law.within = walk.Above[row]
		}
	}
	walk = b.walks(func(row int, q Queue) term { return q.delayImage(d, w[row]) })
	for row, q := range b.queues {
		law, image := &laws[row], walk.Below[row]
		law.over, law.within = law.over+image, law.within-image
		law.density = float64(q.Mu*(law.density+image)) - float64(q.Lambda*(image-walk.At[row]))
	}
	return laws
}

// outwaited reports whether w is so long that a longer delay has a probability below e^−2000.
func (q Queue) outwaited(w float64) bool {
	arrivals, _, _ := q.steps()
	return math.IsInf(w, 1) || q.Mu*w > 2*(q.I+arrivals)+4000
}

// delayImage is the reflected term of delays. For ρ > 1 it is taken on the
// mirrored walk, so that no large exponents cancel.
func (q Queue) delayImage(d delay, w float64) term {
	if q.outwaited(w) {
		return term{}
	}
	a, b, drift := q.steps()
	logRho, k := q.logRho(), q.I+1+float64(d)
	if logRho > 0 {
		more := float64(q.Mu * w)
		return term{a: b + more, b: a, drift: more - drift, k: k, pole: logRho, scale: -(q.I + 1) * logRho}
	}
	more := float64(q.Lambda * w)
	return term{a: a + more, b: b, drift: drift + more, k: k, scale: float64(d)*logRho + float64((q.Lambda-q.Mu)*w)}
}

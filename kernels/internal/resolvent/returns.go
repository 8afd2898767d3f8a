package resolvent

import (
	"math"
	"math/cmplx"
)

// A farWalk is a chain with two phases and the same rates at every level, up without end.
type farWalk struct {
	births, ends [2]float64
	death        float64
}

// returns is how the levels above any level of such a walk act on it, with z read as a rate of being killed.
// These are the rates, in each phase, of rising and being killed, and of rising and coming back in the other phase.
type returns struct{ killed, turned [2]complex128 }

// noReturns is where Newton's method starts for a z near the positive axis. It comes down from there to the walk's own root.
func (w *farWalk) noReturns() returns {
	return returns{killed: [2]complex128{complex(w.births[0], 0), complex(w.births[1], 0)}}
}

// refine moves r by Newton's method to the returns that eliminating one more level would leave as they are, and
// reports whether it got there. With slack = death − birth, and all = z + both phases' killed, turned and ends, each phase has
//
//	killed·(killed + slack + z) + (killed − the other's)·turned = birth·z
//	turned·(all + slack) = ends·(birth − killed)
//
// The rates meet only in the slack, so a small root keeps its digits.
func (w *farWalk) refine(r *returns, z complex128) bool {
	// The error is about the square of the last change. From noReturns, the error first halves at each try.
	const closeEnough, mostTries = 1e-9, 60
	for range mostTries {
		all := z + r.killed[0] + r.killed[1] + r.turned[0] + r.turned[1] + complex(w.ends[0]+w.ends[1], 0)
		// turned falls by miss + byKilled·(the fall in killed) + byAll·(the fall in all).
		var miss, byKilled, byAll [2]complex128
		for j, birth := range w.births {
			out := all + complex(w.death-birth, 0)
			over := inverse(out)
			miss[j] = (r.turned[j]*out - times(w.ends[j], complex(birth, 0)-r.killed[j])) * over
			byKilled[j], byAll[j] = times(-w.ends[j], over), -r.turned[j]*over
		}
		// all falls by allMiss + allBy·(the falls in killed).
		over := inverse(1 - byAll[0] - byAll[1])
		allMiss, allBy := (miss[0]+miss[1])*over, [2]complex128{(1 + byKilled[0]) * over, (1 + byKilled[1]) * over}
		var own, other, excess [2]complex128
		for j, birth := range w.births {
			killed, turned, gap := r.killed[j], r.turned[j], r.killed[j]-r.killed[1-j]
			out, through := killed+complex(w.death-birth, 0)+z, gap*byAll[j]
			own[j], other[j] = out+killed+turned+gap*byKilled[j]+through*allBy[j], through*allBy[1-j]-turned
			excess[j] = killed*out + gap*turned - times(birth, z) - gap*miss[j] - through*allMiss
		}
		over = inverse(own[0]*own[1] - other[0]*other[1])
		falls := [2]complex128{(excess[0]*own[1] - excess[1]*other[0]) * over, (excess[1]*own[0] - excess[0]*other[1]) * over}
		allFall, done := allMiss+allBy[0]*falls[0]+allBy[1]*falls[1], true
		for j, fall := range falls {
			turnedFall := miss[j] + byKilled[j]*fall + byAll[j]*allFall
			r.killed[j], r.turned[j] = r.killed[j]-fall, r.turned[j]-turnedFall
			done = done && size(fall) <= closeEnough*size(r.killed[j]) && size(turnedFall) <= closeEnough*size(r.turned[j])
		}
		if done {
			return true
		}
	}
	return false
}

// A stay is the mean time in one phase of a level, from a start in another, before the level is left for good.
type stay [2][2]complex128

// stayOf takes each phase's rates of leaving for good and of turning into the other. It returns the determinant's inverse too.
func stayOf(leave, turn [2]complex128) (stay, complex128) {
	over := inverse(leave[0]*(leave[1]+turn[1]) + leave[1]*turn[0])
	return stay{{(leave[1] + turn[1]) * over, turn[1] * over}, {turn[0] * over, (leave[0] + turn[0]) * over}}, over
}

func square(a complex128) float64     { return real(a)*real(a) + imag(a)*imag(a) }
func size(a complex128) float64       { return math.Abs(real(a)) + math.Abs(imag(a)) }
func inverse(a complex128) complex128 { return times(1/square(a), cmplx.Conj(a)) }

package resolvent

import (
	"slices"

	"mm1filter/kernels/internal/lanes"
	"mm1filter/kernels/internal/model"
)

// A Phased is a window of the levels of M/G/1, with a cell for each level and phase.
// An empty system is the last cell of its level. Mass that leaves the window is lost.
type Phased struct {
	model.Service
	Lambda float64
	// FromEmpty says that the first level is the empty system. StopFirst and StopLast make that level and the last absorbing.
	FromEmpty, StopFirst, StopLast bool
}

// Phased takes a step of length h from mass. It needs out.Average.
func (w *Workspace) Phased(q *Phased, h float64, mass []float64, out Sums) {
	w.setNodes(h)
	k := len(q.Rate)
	need := len(mass) + 2*(len(mass)/k) + 5*k
	w.cells = slices.Grow(w.cells[:0], need)[:need]
	for node := range lanes.NodeCount {
		s := phasedSolve{Phased: q, z: complex(w.z.Re[node], w.z.Im[node]), mass: mass}
		s.carve(w.cells)
		s.eliminate()
		s.substitute()
		add := func(sum []float64, weight *lanes.Complexes) {
			re, im := weight.Re[node], weight.Im[node]
			for i, x := range s.x {
				sum[i] += re*real(x) + im*imag(x)
			}
		}
		add(out.End, &rule.End)
		add(out.Null, &rule.Null)
		add(out.Average, &rule.Average)
	}
}

// A phasedSolve solves (z − A)x = mass for one z, which it reads as a rate at which the chain is killed.
// Whatever comes down from a higher level starts a new service, so the levels above any
// level act on it only by killing it or restarting its service. Each chance is carried beside
// its complement, so that nothing is subtracted.
type phasedSolve struct {
	*Phased
	z    complex128
	mass []float64

	// For each cell, the chance that a service is restarted from above before it ends. substitute overwrites it with x.
	x []complex128
	// For each level, the flow of the mass that starts above it, and the mean number of services begun for one that is.
	fromAbove, attempts []complex128
	// For each phase: the mean time in it, and the chance that the service ends before anything else happens.
	stay, ends []complex128
	// For each phase of the level last eliminated, the chances of coming down from it and of being killed first.
	descends, killed []complex128
	inflow           []complex128
}

func (s *phasedSolve) carve(cells []complex128) {
	take := func(n int) (part []complex128) {
		part, cells = cells[:n], cells[n:]
		return part
	}
	k, levels := len(s.Rate), len(s.mass)/len(s.Rate)
	s.x, s.fromAbove, s.attempts = take(len(s.mass)), take(levels), take(levels)
	s.stay, s.ends, s.descends, s.killed, s.inflow = take(k), take(k), take(k), take(k), take(k)
}

// busy returns the levels at which services go on, from ≤ level < to.
func (s *phasedSolve) busy() (from, to int) {
	to = len(s.attempts)
	if s.FromEmpty {
		from = 1
	}
	if s.StopLast {
		to--
	}
	return from, to
}

func times(a float64, x complex128) complex128 { return complex(a*real(x), a*imag(x)) }

// eliminate goes down the levels.
func (s *phasedSolve) eliminate() {
	k := len(s.Rate)
	var ends complex128 // for a new service
	for j, rate := range s.Rate {
		s.stay[j] = 1 / (s.z + complex(s.Lambda+rate, 0))
		if s.ends[j] = times(rate, s.stay[j]); !s.Ends(j) {
			s.ends[j] *= s.ends[j-1]
		}
		ends += times(s.Entry[j], s.ends[j])
		s.descends[j], s.killed[j] = 0, 1
	}
	from, to := s.busy()
	var flow complex128
	for n := to - 1; n >= from; n-- {
		restarts := s.x[n*k : (n+1)*k]
		var restart, kill, killNew complex128
		for j, rate := range s.Rate {
			if s.Ends(j) {
				rate = 0
			}
			restart = times(s.Lambda, s.descends[j])*s.stay[j] + times(rate, s.stay[j])*restart
			kill = (s.z+times(s.Lambda, s.killed[j]))*s.stay[j] + times(rate, s.stay[j])*kill
			restarts[j], s.killed[j] = restart, kill
			killNew += times(s.Entry[j], kill)
		}
		s.fromAbove[n], s.attempts[n] = flow, 1/(ends+killNew)
		endsAtLast, killedAtLast := ends*s.attempts[n], killNew*s.attempts[n]
		flow *= endsAtLast
		for j, restart := range restarts {
			s.descends[j] = s.ends[j] + restart*endsAtLast
			s.killed[j] += restart * killedAtLast
			flow += times(s.mass[n*k+j], s.descends[j])
		}
	}
	if s.FromEmpty {
		s.fromAbove[0] = flow
	}
}

// substitute goes back up.
func (s *phasedSolve) substitute() {
	k := len(s.Rate)
	clear(s.inflow)
	if s.FromEmpty {
		lambda, leave := s.Lambda, s.z
		if s.StopFirst {
			lambda = 0
		}
		for j, entry := range s.Entry {
			leave += times(lambda*entry, s.killed[j])
		}
		clear(s.x[:k])
		s.x[k-1] = (s.fromAbove[0] + complex(s.mass[k-1], 0)) / leave
		for j, entry := range s.Entry {
			s.inflow[j] = times(lambda*entry, s.x[k-1])
		}
	}
	from, to := s.busy()
	for n := from; n < to; n++ {
		x, begun := s.x[n*k:(n+1)*k], s.fromAbove[n]
		for j := range x {
			s.inflow[j] += complex(s.mass[n*k+j], 0)
			begun += x[j] * s.inflow[j]
		}
		begun *= s.attempts[n]
		var passed complex128
		for j := k - 1; j >= 0; j-- {
			x[j] = (s.inflow[j] + times(s.Entry[j], begun) + passed) * s.stay[j]
			if s.inflow[j] = times(s.Lambda, x[j]); s.InSeries {
				passed = times(s.Rate[j], x[j])
			}
		}
	}
	for j := range len(s.x) - to*k {
		s.x[to*k+j] = (s.inflow[j] + complex(s.mass[to*k+j], 0)) / s.z
	}
}

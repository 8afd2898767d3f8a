package model

import (
	"math"
	"slices"
)

// An scv other than 1 makes M/G/1, with a service time that passes through exponential phases.

// minSCV bounds the number of phases, which is 1/SCV.
const minSCV = 0.001

var variabilities = Domain{Most: 1e4, Rule: "an scv must be 0 or more", Limit: "the scv is past the limit of 1e4"}

var generalService = Model{
	Name: "M/G/1", Phrase: "an scv other than 1", Supports: Lengths | Flows | MeanWaits | MeanSojourns | RothEstimate | Solving | ErlangRates,
	Apply: func(q *Queue, scv float64) { q.SCV = scv },
	Check: func(q Queue, use Use) Fault {
		if q.SCV < minSCV && use.Needs&^RothEstimate != 0 {
			return Fault{"scv", "exact measures need an scv of at least the limit of 0.001; mean_q_approx takes any"}
		}
		return Fault{}
	},
}

// A Service is the phases of a service time.
type Service struct {
	Entry, Rate []float64 // of each phase: the chance of starting in it, and the rate of leaving it
	InSeries    bool      // each phase leads to the one below it; otherwise all end the service
}

// Service returns the usual two-moment fit, or nil if services are exponential or never end.
// Below an SCV of 1 it mixes Erlang k−1 and k at one rate; above, two exponentials of balanced means.
func (q *Queue) Service() *Service {
	switch {
	case q.SCV == 1 || q.Mu == 0:
		return nil
	case q.SCV > 1:
		root := math.Sqrt((q.SCV - 1) / (q.SCV + 1))
		slow, fast := 1/((q.SCV+1)*(1+root)), (1+root)/2
		return &Service{Entry: []float64{slow, fast}, Rate: []float64{2 * slow * q.Mu, 2 * fast * q.Mu}}
	}
	k := max(math.Ceil(1/q.SCV), 2)
	short := (k*q.SCV - math.Sqrt(max(k*math.FMA(1-k, q.SCV, 1), 0))) / (1 + q.SCV)
	short = min(max(short, 0), 1)
	return &Service{
		Entry:    append(make([]float64, int(k)-2), short, 1-short),
		Rate:     slices.Repeat([]float64{(k - short) * q.Mu}, int(k)),
		InSeries: true,
	}
}

// Ends reports whether leaving a phase ends the service.
func (s *Service) Ends(phase int) bool { return !s.InSeries || phase == 0 }

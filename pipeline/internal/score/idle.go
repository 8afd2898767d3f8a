package score

import (
	"math"
	"slices"

	"mm1filter/pipeline/internal/bind"
)

// A servicePast is what a queue's rows so far tell of its service.
type servicePast struct {
	serviceTime float64 // the latest that was given, or 0
	occupied    bool    // whether anybody can have been in the system
}

// fillIdleRows fills the cells that a report leaves blank or zero where nobody arrives or nobody serves.
func (s *scorer) fillIdleRows() {
	if input, ok := s.InputOf("rho"); ok && s.Scheduled {
		s.fillClosedLoads(input)
	}
	if input, ok := s.InputOf("service_time"); ok && s.Inputs[input].Column != bind.NoColumn {
		s.fillServiceTimes(input)
	}
}

// fillClosedLoads lets the load be blank where there are no servers, since any load of none is no arrivals.
func (s *scorer) fillClosedLoads(input int) {
	s.loads = append(s.loads[:0], s.values[input]...)
	for row, servers := range s.given("servers") {
		if servers != 0 || s.loads[row] == 0 {
			continue
		}
		s.remarks[row] |= closed
		if math.IsNaN(s.loads[row]) { // a bad cell keeps its fault
			s.loads[row], s.values[input] = 0, s.loads
		}
	}
}

// fillServiceTimes gives an idle row that lacks a service time that of its queue's row before.
// With none before, the row is scored only if no service can happen in it.
func (s *scorer) fillServiceTimes(input int) {
	lacks := func(x float64) bool { return x == 0 || math.IsNaN(x) }
	times := s.values[input]
	if !s.Scheduled && !slices.ContainsFunc(times, lacks) {
		return
	}
	s.serviceTimes = append(s.serviceTimes[:0], times...)
	s.values[input] = s.serviceTimes
	lambda, bursts, servers, start := s.given("lambda"), s.given("burst_lambda"), s.given("servers"), s.given("i")
	// Only an interval's may be blank. In any other row, a blank cell is a missing value.
	blankServes := s.Duration != bind.NoInput || s.Scheduled
	standInServes := !slices.ContainsFunc(s.Targets, bind.Measure.ShowsServiceTime)
	var alone servicePast
	for row, time := range times {
		past := &alone
		if alone = (servicePast{}); s.Scheduled {
			past = &s.schedule.ofRow[row].past
		}
		quiet := lambda != nil && lambda[row] == 0 && !(bursts != nil && bursts[row] > 0)
		unstaffed := servers != nil && servers[row] == 0
		past.occupied = past.occupied || !quiet && s.remarks[row]&closed == 0 || start != nil && start[row] != 0
		switch {
		case !lacks(time):
			past.serviceTime = time
		case !quiet && !unstaffed, time != 0 && !blankServes:
		case past.serviceTime > 0:
			s.serviceTimes[row] = past.serviceTime
			s.remarks[row] |= untimed
		case unstaffed:
			s.serviceTimes[row] = s.standIn(row)
			s.remarks[row] |= untimed
		case !past.occupied && standInServes:
			s.serviceTimes[row] = s.standIn(row)
			s.remarks[row] |= untimed | standIn
		case time == 0 && past.occupied:
			// First in the list, so that it is the reason given.
			s.faults = slices.Insert(s.faults, 0, fault{row: row, input: input, reason: "customers may be present, and no earlier row says how long their service takes"})
		}
	}
	// A cell that cannot be read is NaN, and keeps its fault.
	s.faults = slices.DeleteFunc(s.faults, func(f fault) bool {
		return f.input == input && times[f.row] == 0 && s.remarks[f.row]&untimed != 0
	})
}

// standIn is a service time for a row in which no service happens. It is on the scale of the row's own times, and
// shorter than its patience, so that it brings the row to none of the kernels' limits.
func (s *scorer) standIn(row int) float64 {
	time := 1.0
	if t := s.given("t")[row]; t > 1 && !math.IsInf(t, 1) {
		time = t
	}
	if patience := s.given("patience"); patience != nil && patience[row] > 0 {
		time = min(time, patience[row]/2)
	}
	if rate := s.given("abandon_rate"); rate != nil && rate[row] > 0 && !math.IsInf(rate[row], 1) {
		time = min(time, 0.5/rate[row])
	}
	return time
}

// given returns the values that the user gave for one of the kernels' parameters, or for what it is derived from, or nil.
func (s *scorer) given(parameter string) []float64 {
	if b, ok := s.BindingOf(parameter); ok {
		return s.values[b.Input]
	}
	return nil
}

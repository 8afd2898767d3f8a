package score

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mm1filter/columnar"
	"mm1filter/internal/units"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/usage"
)

// slack is the share of a duration by which the next start may miss its end, as when 20 minutes are written 0.333333 h.
const slack = 1e-5

// applyStarts finds the gap before each row, and the durations if the starts give them.
func (s *scorer) applyStarts(batch columnar.Batch) error {
	unit := cmp.Or(s.scale.unit, units.Second)
	if s.scale.bare.Load() {
		unit = s.NotedUnit()
	}
	if unit == units.None {
		return usage.Errorf("--start gives real times, but other times or rates have no unit: %s", bind.UnitAdvice)
	}
	inUnit := func(seconds float64) float64 { return units.Second.Convert(seconds, unit) }
	if s.Start.Step != bind.NoInput {
		s.steps = resize(s.steps, len(s.marks))
		for row, m := range s.marks {
			s.steps[row] = inUnit(m.step)
		}
		s.values[s.Start.Step] = s.steps
	} else if slices.ContainsFunc(s.marks, func(m mark) bool { return m.totals }) {
		b, _ := s.BindingOf("t")
		s.steps = append(s.steps[:0], s.values[b.Input]...)
		s.values[b.Input] = s.steps
	}
	durations, gaps := s.given("t"), zeroed(s.evaluation.gaps, len(s.marks))
	for row, m := range s.marks {
		if m.totals { // it is left unscored, in a queue of its own, so that the day's callers do not depend on it
			alone := &queue{number: s.schedule.ofRow[row].number}
			s.schedule.ofRow[row], s.evaluation.rows.State[row] = alone, &alone.State
			durations[row] = math.NaN()
			continue
		}
		q, reason := s.schedule.ofRow[row], m.fault
		switch gap := m.since - q.duration; {
		case reason != "":
		case s.Start.Step != bind.NoInput && math.IsNaN(m.step):
			reason = m.noStep
		case gap < -slack*q.duration:
			reason = fmt.Sprintf("%s is %s: it starts %.6g %s before the row before it ends",
				s.Start.Name, usage.Quote(batch.Text(s.Start.Column, row)), inUnit(-gap), unit)
		case gap > slack*q.duration:
			if gaps[row] = inUnit(gap); m.nextDay {
				s.remarks[row] |= overnight
			}
		}
		if q.duration = unit.Convert(durations[row], units.Second); reason != "" {
			s.faults = append(s.faults, fault{row: row, input: bind.NoInput, reason: reason})
		}
	}
	s.evaluation.gaps, s.evaluation.queues = gaps, s.schedule.ofRow
	return nil
}

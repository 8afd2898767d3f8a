package kernels

import (
	"fmt"
	"math"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/mm1"
)

// A State is one queue of a schedule: the whole distribution of L at the end of its latest
// interval. The zero value has had none. See [Scenarios].
type State struct {
	start *chain.Start
	lost  bool
}

// Known is false once one of the queue's intervals could not be scored. Its later intervals are then NaN, without an error.
func (s *State) Known() bool { return !s.lost }

// CheckSchedule is [Evaluator.Check] for rows that have a State.
func (e *Evaluator) CheckSchedule(measures ...string) error {
	if err := e.Check(measures...); err != nil {
		return err
	}
	if e.rule != nil {
		return fmt.Errorf("the %s method cannot start from a distribution, as a schedule does: use the method auto", e.Method)
	}
	for _, name := range measures {
		if find(name).law == nil {
			return fmt.Errorf("%s cannot start from a distribution, as a schedule does", name)
		}
	}
	return nil
}

// schedule scores intervals in order. Unless the request is a trial, it moves their queues on.
func (e *Evaluator) schedule(r *request) {
	for row, state := range r.State {
		if row%mm1.Rows == 0 {
			e.blocks.check(r, row, min(row+mm1.Rows, len(r.State)))
		}
		var next *chain.Start
		if !state.lost && !e.blocks.outside[row%mm1.Rows] {
			next = e.interval(r, row, state.start)
		}
		if next == nil {
			r.blank(row)
		}
		if !r.trial {
			*state = State{next, next == nil}
		}
	}
}

// interval scores a row, and returns where it ends, or nil if it could not.
func (e *Evaluator) interval(r *request, row int, from *chain.Start) *chain.Start {
	q, i := chainRow{Model: r.model(row), from: from, row: row, t: cell(r.T, row, 0)}, 0.0
	if from == nil {
		i = cell(r.I, row, 0)
	}
	parameter, reason := conflict(q.Model, int(i))
	switch {
	case math.IsNaN(i):
		return nil
	case !level.holds(i):
		parameter, reason = "i", level.fault(i)
	case math.IsInf(q.t, 1):
		parameter, reason = "t", "an interval must have a finite duration"
	case q.SCV != 1:
		parameter, reason = "scv", "an scv other than 1 is not supported in a schedule"
	}
	if reason != "" {
		r.refuse(row, parameter, reason)
		return nil
	}
	q.i = int(i)
	return e.chains.scoreInterval(r, q)
}

package kernels

import (
	"fmt"
	"math"
	"sync/atomic"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/mm1"
	"mm1filter/kernels/internal/model"
)

// A State is one queue of a schedule: the whole distribution of L at the end of its latest
// interval. The zero value has had none. See [Scenarios].
type State struct {
	start    *chain.Start
	lost     bool
	call     uint64 // the call of Evaluate or Solve that made start
	staffing staffing
}

// calls numbers the calls of Evaluate and Solve on schedules.
var calls atomic.Uint64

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
		if m := find(name); m.law == nil || m.ofCallers() {
			return fmt.Errorf("%s cannot start from a distribution, as a schedule does", name)
		}
	}
	return nil
}

// schedule scores intervals in order. Unless the request is a trial, it moves their queues on.
func (e *Evaluator) schedule(r *request) {
	for row, state := range r.states {
		if row%mm1.Rows == 0 {
			e.blocks.check(r, row, min(row+mm1.Rows, len(r.states)))
		}
		var next *chain.Start
		if !state.lost && !e.blocks.outside[row%mm1.Rows] {
			next = e.interval(r, row, state)
		}
		if next == nil {
			r.blank(row)
		}
		if !r.trial {
			state.start, state.lost, state.call = next, next == nil, r.call
		}
	}
}

// interval scores a row, and returns where it ends, or nil if it could not.
func (e *Evaluator) interval(r *request, row int, state *State) *chain.Start {
	c, from, i := e.chains, state.start, 0.0
	if from == nil {
		i = r.values.Value(model.I, row)
	}
	r.values.Read(&c.Queue, row)
	c.i, c.from = int(i), from
	var fault model.Fault
	switch {
	case math.IsNaN(i):
		return nil
	case !model.Customers.Holds(i):
		fault = model.Fault{Parameter: "i", Reason: model.Customers.Fault(i)}
	case math.IsInf(r.values.Value(model.T, row), 1):
		fault = model.Fault{Parameter: "t", Reason: "an interval must have a finite duration"}
	default:
		fault = r.unserved(&c.Queue, row, c.i, false)
	}
	if fault.Reason != "" {
		r.refuse(row, fault)
		return nil
	}
	if state.call == r.call { // the caller has had no chance to copy the State, so its memory can be used again
		return c.scoreInterval(r, row, from)
	}
	return c.scoreInterval(r, row, nil)
}

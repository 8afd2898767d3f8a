package kernels

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"mm1filter/kernels/internal/chain"
	"mm1filter/kernels/internal/model"
)

// solveRows is how many rows search together.
const solveRows = 2048

// Solve finds the goal's unknown for each row, and fills the columns at that value.
// Rows with no answer get NaN without an error. Otherwise it is like [Evaluator.Evaluate].
// The intervals of a schedule are solved in turn, each from the state that the earlier answers leave.
func (e *Evaluator) Solve(rows Scenarios, goal Goal, columns ...Column) error {
	s := &solver{Evaluator: e, Goal: goal, columns: columns, purpose: purposeOf(rows)}
	s.rows = rows
	s.rows.Named = maps.Clone(rows.Named)
	s.rows.SetColumn(goal.Unknown, goal.Out)
	if err := s.check(); err != nil {
		return err
	}
	s.outliner, s.values = s.newOutliner(), make([]float64, len(goal.Targets))
	step := solveRows
	if rows.State != nil {
		step = 1
	}
	for from := 0; from < len(goal.Out); from += step {
		s.solve(from, min(from+step, len(goal.Out)))
	}
	for _, refusal := range s.refused {
		goal.Out[refusal.Row] = nan
	}
	return s.refused.sorted()
}

// noCallers is a trial's value of a measure of callers where none are expected. No measure is negative.
const noCallers = -1

// A solver is one call of Solve.
type solver struct {
	*Evaluator
	Goal
	rows       Scenarios // with Out for the unknown
	columns    []Column
	targets    []Column
	refused    RowErrors
	purpose    purpose
	wait       []float64 // the argument of a target on a wait, if there is one
	shares     []bool    // for each target, whether it is on one
	binding    []bool    // for each target, see binds
	forCallers bool      // whether any is on a measure of callers

	outliner *outliner // or nil
	seekers  []seeker
	unscored []int
	values   []float64 // of the targets, in the trial being judged
	// The rows being evaluated, with their copies of the scenarios and columns.
	budgets                 []budget
	picked                  []int
	part                    Scenarios
	partTargets, partScores []Column
}

// A seeker is one row's search.
type seeker struct {
	search
	row     int
	spent   float64   // state updates, in all its trials
	allHold bool      // at search.holds, the targets that do not bind are met too
	refusal *RowError // of the probe at search.fails, which so is not known to fail
}

func (s *solver) check() error {
	if err := s.Goal.Check(); err != nil {
		return err
	}
	if len(s.Out) != len(s.rows.T) {
		return fmt.Errorf("the goal has room for %d rows, not %d", len(s.Out), len(s.rows.T))
	}
	for _, t := range s.Targets {
		s.targets = append(s.targets, Column{t.Measure, t.Arg, s.Out})
	}
	if err := s.prepare(s.rows, slices.Concat(s.targets, s.columns)); err != nil {
		return err
	}
	if s.rule != nil {
		return fmt.Errorf("the %s method has too few digits to solve with: use the method auto", s.Method)
	}
	for _, m := range s.request.measures {
		s.purpose.averages = s.purpose.averages || s.rows.State != nil && m.view != nil && m.view(0).average
	}
	// A rate is sought to 12 digits, so it needs more of the measure's than a count does.
	least := fewDigitsBelow
	if !model.Parameters[model.Find(s.Unknown)].Domain.Whole {
		least = 1e-3
	}
	s.purpose.unknown = s.Unknown
	for _, t := range s.Targets {
		m := find(t.Measure)
		s.purpose.subjects, s.forCallers = s.purpose.subjects|m.subject, s.forCallers || m.ofCallers()
		if m.arg == &wait {
			s.wait = t.Arg
		}
		s.binding, s.shares = append(s.binding, s.binds(t)), append(s.shares, m.scale == share)
		if m.scale != count && (t.Bound < least || m.scale == share && 1-t.Bound < least) {
			s.purpose.precision = chain.Tails
		}
	}
	return nil
}

// solve answers the rows from ≤ row < to, and scores them.
func (s *solver) solve(from, to int) {
	s.seekers, s.unscored = s.seekers[:0], s.unscored[:0]
	for row := from; row < to; row++ {
		k := seeker{search: s.begin(row), row: row}
		if quick := k; s.outliner == nil || !s.searchOutlines(s.outliner, &quick) {
			s.seekers = append(s.seekers, k)
		} else if s.scoreOutline(s.outliner, row) {
			continue
		}
		s.unscored = append(s.unscored, row)
	}
	for len(s.seekers) > 0 {
		s.probe()
		s.seekers = slices.DeleteFunc(s.seekers, func(k seeker) bool { return math.IsNaN(k.next) })
	}

	s.picked = append(s.picked[:0], s.unscored...)
	s.pick(&s.partScores, s.columns)
	for i, row := range s.picked {
		if math.IsNaN(s.Out[row]) {
			s.part.T[i] = nan // since a capacity of NaN would be scored
		}
	}
	for _, refusal := range s.run(s.partScores, false) {
		refusal.Row = s.picked[refusal.Row]
		s.refused = append(s.refused, refusal)
	}
	for i, c := range s.columns {
		for j, row := range s.picked {
			c.Out[row] = s.partScores[i].Out[j]
		}
	}
}

// probe evaluates the targets at each seeker's next value.
func (s *solver) probe() {
	s.picked, s.budgets = s.picked[:0], s.budgets[:0]
	for _, k := range s.seekers {
		s.picked, s.budgets, s.Out[k.row] = append(s.picked, k.row), append(s.budgets, budget{before: k.spent}), k.next
	}
	s.pick(&s.partTargets, s.targets)
	refused := s.run(s.partTargets, true)
	for i := range s.seekers {
		k := &s.seekers[i]
		k.spent += s.budgets[i].now
		var refusal *RowError
		if len(refused) > 0 && refused[0].Row == i {
			refusal, refused = &refused[0], refused[1:]
		}
		switch {
		case refusal != nil && refusal.Parameter == "t": // past a limit, which another value may be within
			k.refusal = refusal
			k.record(false, nan)
		case refusal != nil || math.IsNaN(s.partTargets[0].Out[i]):
			k.refusal, k.allHold, k.next = refusal, false, nan
		default:
			for j := range s.values {
				s.values[j] = s.partTargets[j].Out[i]
			}
			s.judge(k)
		}
		if math.IsNaN(k.next) {
			s.conclude(k)
		}
	}
}

// judge records the values of a trial.
func (s *solver) judge(k *seeker) {
	held, allHold, miss := true, true, math.Inf(-1)
	for j, t := range s.Targets {
		value := s.values[j]
		if value == noCallers {
			continue
		}
		met, ratio := value <= t.Bound, value/t.Bound
		if t.AtLeast {
			met, ratio = value >= t.Bound, t.Bound/value
			if s.shares[j] { // what is left of a share falls about geometrically
				ratio = (1 - value) / (1 - t.Bound)
			}
		}
		allHold = allHold && met
		if s.binding[j] {
			held, miss = held && met, max(miss, math.Log(ratio))
		}
	}
	if held {
		k.allHold = allHold
	} else {
		k.refusal = nil
	}
	k.record(held, miss)
}

func (s *solver) conclude(k *seeker) {
	s.Out[k.row] = nan
	unbounded := math.IsNaN(k.fails.x) && k.toward < 0
	switch {
	case k.refusal != nil:
		refusal := *k.refusal
		if refusal.Row = k.row; refusal.Column >= 0 {
			refusal.Column += len(s.columns)
		}
		s.refused = append(s.refused, refusal)
	case k.allHold && !unbounded:
		s.Out[k.row] = k.holds.x
		s.learn(k)
	}
}

// pick copies the picked rows of the scenarios and of some columns' arguments.
func (s *solver) pick(part *[]Column, columns []Column) {
	for i := range model.Parameters {
		name := model.Parameters[i].Name
		values := s.part.Column(name)
		gather(&values, s.rows.Column(name), s.picked)
		s.part.SetColumn(name, values)
	}
	gather(&s.part.State, s.rows.State, s.picked)
	if *part == nil {
		*part = make([]Column, len(columns))
	}
	for i, from := range columns {
		to := &(*part)[i]
		to.Measure, to.Out = from.Measure, slices.Grow(to.Out[:0], len(s.picked))[:len(s.picked)]
		if find(from.Measure).arg != nil {
			gather(&to.Arg, from.Arg, s.picked)
		}
	}
}

// run evaluates the picked rows. check has ruled out every error but their refusal.
func (s *solver) run(columns []Column, trial bool) RowErrors {
	p := s.purpose
	if trial {
		p.trial, p.budgets = true, s.budgets
	}
	refused, _ := errors.AsType[RowErrors](s.evaluate(s.part, columns, p))
	return refused
}

func gather[T any](to *[]T, from []T, rows []int) {
	if from == nil {
		return
	}
	*to = slices.Grow((*to)[:0], len(rows))
	for _, row := range rows {
		*to = append(*to, from[row])
	}
}

package kernels

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mm1filter/kernels/internal/model"
)

// A Goal asks how much is enough: the least servers, capacity or mu, or the greatest lambda, that meets every target.
type Goal struct {
	Unknown string // "servers", "capacity", "mu" or "lambda"; that column of the scenarios is not read
	Targets []Target
	// Out gets the answer for each row, or NaN if no value is the least (or greatest) that meets the targets.
	// A whole number is exact. A rate meets the targets, and is within 1e-12 of itself from one that does not.
	Out []float64
	// Unstable, if not nil, gets whether each row would grow without end if it stayed at its answer.
	Unstable []bool
}

// Staff is the least number of people who provide so many servers, if the share shrinkage of their paid time is spent away from the queue.
func Staff(servers, shrinkage float64) float64 {
	const rounding = 1e-12 // so that 7 servers at a shrinkage of 0.3 are 10 people, as they are in decimals
	return math.Ceil(servers / (1 - shrinkage) * (1 - rounding))
}

// A Target is a bound on a measure.
type Target struct {
	Measure string
	Arg     []float64 // for each row, if the measure takes an argument
	AtLeast bool      // the measure must be at least Bound; otherwise at most
	Bound   float64
	Bounds  []float64 // if not nil, a bound for each row in place of Bound; NaN is missing
}

// A trend is the sign of a measure's slope in each unknown. It has no entry where that can be either.
type trend map[string]int

var (
	withCrowding    = trend{"lambda": 1, "mu": -1, "servers": -1, "capacity": 1}
	againstCrowding = trend{"lambda": -1, "mu": 1, "servers": 1, "capacity": -1}
	withLosses      = trend{"lambda": 1, "mu": -1, "servers": -1, "capacity": -1}
	// More room loses fewer, but makes the others wait longer.
	withService = trend{"lambda": -1, "mu": 1, "servers": 1}
	// Faster service can lower the departure rate at t, by having cleared a backlog.
	withTraffic = trend{"lambda": 1, "capacity": 1}
)

// unknowns lists the parameters that can be solved for.
func unknowns() (names []string) {
	for _, p := range model.Parameters {
		if p.Solvable {
			names = append(names, p.Name)
		}
	}
	return names
}

// toward is the direction in which the answer's neighbours meet the targets.
func (g *Goal) toward() int {
	if g.Unknown == "lambda" {
		return -1
	}
	return 1
}

// binds reports whether a target fails on the side that the search pushes against.
// The others are met there if anywhere, and can only rule the answer out.
func (g *Goal) binds(t Target) bool {
	return t.AtLeast == (find(t.Measure).trend[g.Unknown]*g.toward() > 0)
}

// leastBound is where a probability of the chains has too few digits left to solve for.
const leastBound = 1e-18

// Check reports why the goal cannot be solved for any row. It does not look at Arg, Out or the values in Bounds.
func (g Goal) Check() error {
	if !slices.Contains(unknowns(), g.Unknown) {
		return fmt.Errorf("cannot solve for %q: choose from %s", g.Unknown, strings.Join(unknowns(), ", "))
	}
	if len(g.Targets) == 0 {
		return errors.New("there is no target to solve for")
	}
	for _, t := range g.Targets {
		if err := g.checkTarget(t); err != nil {
			return err
		}
	}
	if g.Unknown == "lambda" && !slices.ContainsFunc(g.Targets, g.binds) {
		return errors.New("no target limits lambda from above, so it has no greatest value: turn a target round, or add one")
	}
	return nil
}

func (g *Goal) checkTarget(t Target) error {
	m := find(t.Measure)
	switch {
	case m == nil:
		return fmt.Errorf("there is no measure %q", t.Measure)
	case m.trend[g.Unknown] == 0:
		return fmt.Errorf("%s is not monotone in %s, so a target on it has no single answer", m.name, g.Unknown)
	case t.Bounds != nil:
		return nil
	}
	return t.checkBound(m)
}

// checkBound refuses a bound that a value could only round to, which would look like an answer.
func (t Target) checkBound(m *measure) error {
	switch {
	case math.IsNaN(t.Bound) || math.IsInf(t.Bound, 0):
		return fmt.Errorf("the bound on %s must be a finite number", m.name)
	case m.scale == share && t.Bound > 1:
		return fmt.Errorf("the bound on %s is above 1: write 20%% as 0.2", m.name)
	case m.scale == share && t.Bound == 1 && t.AtLeast:
		return fmt.Errorf("%s nears 1 without reaching it: give a bound below 1", m.name)
	case t.Bound >= 0 && t.Bound < leastBound && !t.AtLeast && m.scale != count:
		return fmt.Errorf("%s nears 0 without reaching it: give a bound no less than the limit of 1e-18", m.name)
	}
	return nil
}

// inRow returns the target with a row's own bound.
func (t Target) inRow(row int) Target {
	if t.Bounds != nil {
		t.Bound = t.Bounds[row]
	}
	return t
}

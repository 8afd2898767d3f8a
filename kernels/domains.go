package kernels

import (
	"errors"
	"fmt"
	"math"

	"mm1filter/kernels/internal/chain"
)

// The limits within which results keep their promised accuracy.
const (
	maxLevel   = 1e9
	maxEvents  = 1e12
	maxServers = 1e6
	maxSCV     = 1e4

	tooManyEvents = "(lambda + mu)·t is past the limit of 1e12; t = inf gives the steady state"
	tooRegular    = "exact measures need an scv of at least the limit of 0.001; mean_q_approx takes any"
)

// A domain is the values that a parameter or an argument may take.
type domain struct {
	letter      string // how an argument is shown
	least, most float64
	whole       bool
	optional    bool   // NaN and +Inf mean that there is none
	rule        string // what a value below least, or a fraction, is told
	limit       string // what a value above most is told
}

var (
	rate = domain{most: math.MaxFloat64, rule: "a rate must be 0 or more", limit: "a rate must be finite"}
	span = domain{most: math.Inf(1), rule: "a time must be 0 or more, or inf for the steady state"}

	level = domain{
		letter: "N", most: maxLevel, whole: true,
		rule:  "a number of customers must be a whole number, 0 or more",
		limit: "a number of customers is past the limit of 1e9",
	}
	staff = domain{
		least: 1, most: maxServers, whole: true,
		rule:  "the number of servers must be a whole number, 1 or more (for no service, set mu to 0)",
		limit: "the number of servers is past the limit of 1e6",
	}
	room = domain{
		least: 1, most: maxLevel, whole: true, optional: true,
		rule:  "a capacity must be a whole number, no less than the number of servers; empty or inf means none",
		limit: "the capacity is past the limit of 1e9; empty or inf means none",
	}
	rise = domain{
		least: math.SmallestNonzeroFloat64, most: math.MaxFloat64, optional: true,
		rule: "a ramp must last more than 0; empty or inf means none",
	}
	variability = domain{most: maxSCV, rule: "an scv must be 0 or more", limit: "the scv is past the limit of 1e4"}

	position = domain{
		letter: "N", least: -maxLevel, most: maxLevel, whole: true,
		rule:  "a position must be a whole number, no less than the limit of -1e9",
		limit: "a position is past the limit of 1e9",
	}
	order = domain{
		letter: "K", most: chain.MaxMoment, whole: true,
		rule:  "a moment's order must be a whole number, 0 or more",
		limit: "a moment's order is past the limit of 20",
	}
	chance = domain{
		letter: "P", most: 1,
		rule: "a probability must be from 0 to 1", limit: "a probability must be from 0 to 1, so 95% is 0.95",
	}
	wait = domain{letter: "W", most: math.Inf(1), rule: "a waiting time must be 0 or more"}
)

// parameters gives each parameter's domain, in the order that faults are reported.
var parameters = []struct {
	name   string
	domain *domain
	column func(*Scenarios) *[]float64
}{
	{"lambda", &rate, func(s *Scenarios) *[]float64 { return &s.Lambda }},
	{"mu", &rate, func(s *Scenarios) *[]float64 { return &s.Mu }},
	{"t", &span, func(s *Scenarios) *[]float64 { return &s.T }},
	{"i", &level, func(s *Scenarios) *[]float64 { return &s.I }},
	{"servers", &staff, func(s *Scenarios) *[]float64 { return &s.Servers }},
	{"capacity", &room, func(s *Scenarios) *[]float64 { return &s.Capacity }},
	{"ramp", &rise, func(s *Scenarios) *[]float64 { return &s.Ramp }},
	{"scv", &variability, func(s *Scenarios) *[]float64 { return &s.SCV }},
}

// requiredParameters counts the leading parameters that have no default.
const requiredParameters = 3

// holds is false for NaN.
func (d *domain) holds(x float64) bool {
	return x >= d.least && x <= d.most && (!d.whole || x == math.Floor(x))
}

// holdsAll is a quick test, which may be false for values that do hold.
// Floats that are not negative are ordered as their bits are, and all others come after them.
func (d *domain) holdsAll(values []float64) bool {
	const noFraction = 1 << 52 // the least float64 that has none
	least := math.Float64bits(max(d.least, 0))
	span, outside := math.Float64bits(d.most)-least, uint64(0)
	for _, x := range values {
		if math.Float64bits(x)-least > span {
			return false
		}
	}
	if d.whole {
		for _, x := range values {
			outside |= math.Float64bits(x + noFraction - noFraction - x)
		}
	}
	return outside == 0
}

// none reports whether x says that an optional parameter is absent.
func (d *domain) none(x float64) bool { return d.optional && !(x <= math.MaxFloat64) }

// fault says what is wrong with x, or "". NaN is missing, which is no fault.
func (d *domain) fault(x float64) string {
	switch {
	case d.holds(x) || d.none(x) || math.IsNaN(x):
		return ""
	case x > d.most:
		return d.limit
	}
	return d.rule
}

// CheckParameter reports why a value cannot be that of the named parameter, or nil if it can.
// The names are those of the fields of [Scenarios], in lower case.
func CheckParameter(name string, value float64) error {
	for _, p := range parameters {
		if p.name != name {
			continue
		}
		if reason := p.domain.fault(value); reason != "" {
			return errors.New(reason)
		}
		return nil
	}
	return fmt.Errorf("there is no parameter %q", name)
}

package kernels

import (
	"errors"
	"fmt"
	"math"
)

// The limits within which results keep their promised accuracy.
const (
	maxLevel  = 1e9
	maxEvents = 1e12

	tooManyEvents = "(lambda + mu)·t is past the limit of 1e12; t = inf gives the steady state"
)

// A domain is the values that a parameter or an argument may take.
type domain struct {
	letter      string // how an argument is shown
	least, most float64
	whole       bool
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
)

// parameters gives each parameter's domain, in the order that faults are reported.
var parameters = []struct {
	name   string
	domain *domain
	column func(*Scenarios) []float64
}{
	{"lambda", &rate, func(s *Scenarios) []float64 { return s.Lambda }},
	{"mu", &rate, func(s *Scenarios) []float64 { return s.Mu }},
	{"t", &span, func(s *Scenarios) []float64 { return s.T }},
	{"i", &level, func(s *Scenarios) []float64 { return s.I }},
}

// requiredParameters counts the leading parameters that have no default.
const requiredParameters = 3

// holds is false for NaN.
func (d *domain) holds(x float64) bool {
	return x >= d.least && x <= d.most && (!d.whole || x == math.Floor(x))
}

// fault says what is wrong with x, or "". NaN is missing, which is no fault.
func (d *domain) fault(x float64) string {
	switch {
	case d.holds(x) || math.IsNaN(x):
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

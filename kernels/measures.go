package kernels

import (
	"errors"
	"fmt"
	"slices"

	"mm1filter/kernels/internal/mm1"
)

// A Measure describes something that can be computed of a queue.
type Measure struct {
	Name    string
	Arg     string // the argument's letter, such as "N", or "" if it takes none
	Meaning string
	Models  string // the models that it serves, for display
}

// A measure is one entry of the table.
type measure struct {
	name, meaning string
	arg           *domain
	mm1           func(b *mm1.Batch, arg, out []float64)
}

// table is the one list of measures. Help, completion and validation all come from it.
var table = []measure{
	{name: "mean", meaning: "the mean of L, the number in the system at t", mm1: (*mm1.Batch).Mean},
	{name: "var", meaning: "the variance of L", mm1: (*mm1.Batch).Var},
	{name: "sd", meaning: "the standard deviation of L", mm1: (*mm1.Batch).SD},
	{name: "mean_q", meaning: "the mean number waiting", mm1: (*mm1.Batch).MeanQ},
	{name: "var_q", meaning: "the variance of the number waiting", mm1: (*mm1.Batch).VarQ},
	{name: "sd_q", meaning: "the standard deviation of the number waiting", mm1: (*mm1.Batch).SDQ},
	{name: "p_empty", meaning: "P(L = 0)", mm1: (*mm1.Batch).Empty},
	{name: "p_eq", arg: &level, meaning: "P(L = N)", mm1: (*mm1.Batch).Equal},
	{name: "p_le", arg: &level, meaning: "P(L ≤ N)", mm1: (*mm1.Batch).AtMost},
	{name: "p_ge", arg: &level, meaning: "P(L ≥ N)", mm1: (*mm1.Batch).AtLeast},
	{name: "mean_avg", meaning: "the average of the mean of L over [0, t]", mm1: (*mm1.Batch).MeanAvg},
	{name: "p_emptied", meaning: "P(the system has been empty by t)", mm1: (*mm1.Batch).Emptied},
}

func find(name string) *measure {
	i := slices.IndexFunc(table, func(m measure) bool { return m.name == name })
	if i < 0 {
		return nil
	}
	return &table[i]
}

func (m *measure) describe() Measure {
	out := Measure{Name: m.name, Meaning: m.meaning, Models: "M/M/1"}
	if m.arg != nil {
		out.Arg = m.arg.letter
	}
	return out
}

// Measures lists every measure.
func Measures() []Measure {
	all := make([]Measure, len(table))
	for i := range table {
		all[i] = table[i].describe()
	}
	return all
}

// Lookup finds a measure by its name.
func Lookup(name string) (Measure, bool) {
	if m := find(name); m != nil {
		return m.describe(), true
	}
	return Measure{}, false
}

// CheckArg reports why a value cannot be the measure's argument, or nil if it can.
func (m Measure) CheckArg(value float64) error {
	entry := find(m.Name)
	if entry == nil || entry.arg == nil {
		return fmt.Errorf("%s takes no argument", m.Name)
	}
	if reason := entry.arg.fault(value); reason != "" {
		return errors.New(reason)
	}
	return nil
}

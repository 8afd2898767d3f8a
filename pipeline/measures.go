package pipeline

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"mm1filter/kernels"
)

// A measure is one entry of --measures.
type measure struct {
	name     string
	argument string // as typed, or "" for none
	constant bool   // whether the argument is a number, and not a column's name
	value    float64
	whole    bool // whether the argument is a count
}

func (m measure) String() string {
	if m.argument == "" {
		return m.name
	}
	return m.name + ":" + m.argument
}

// column is the name of the measure's output column, before any prefix.
func (m measure) column() string { return strings.ReplaceAll(m.String(), ":", "_") }

func parseMeasures(specs []string) ([]measure, error) {
	if specs == nil {
		specs = strings.Split(DefaultMeasures, ",")
	}
	if len(specs) == 0 {
		return nil, usagef("--measures is empty: 'mm1filter measures' lists them")
	}
	var measures []measure
	for _, spec := range specs {
		m, err := parseMeasure(spec)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(measures, func(other measure) bool { return other.column() == m.column() }) {
			return nil, usagef("--measures asks for %s twice", m.column())
		}
		measures = append(measures, m)
	}
	return measures, nil
}

func parseMeasure(spec string) (measure, error) {
	name, argument, hasColon := strings.Cut(spec, ":")
	m := measure{name: strings.TrimSpace(name), argument: strings.TrimSpace(argument)}
	entry, ok := kernels.Lookup(m.name)
	m.whole = entry.Whole
	switch {
	case !ok:
		return m, usagef("unknown measure %q: choose from %s ('mm1filter measures' explains them)", m.name, measureList())
	case entry.Arg == "" && hasColon:
		return m, usagef("measure %s: %s takes no argument", spec, m.name)
	case entry.Arg == "":
		return m, nil
	case m.argument == "":
		return m, usagef("measure %s needs an argument: write %s, where %s is a number or a column's name",
			m.name, synopsis(entry), entry.Arg)
	}
	if value, err := parseConstant(m.argument, false); err == nil {
		if err := entry.CheckArg(value); err != nil {
			return m, usagef("measure %s: %w", m, err)
		}
		m.constant, m.value = true, value
	}
	return m, nil
}

func synopsis(m kernels.Measure) string {
	if m.Arg == "" {
		return m.Name
	}
	return m.Name + ":" + m.Arg
}

func measureList() string {
	var names []string
	for _, m := range kernels.Measures() {
		names = append(names, synopsis(m))
	}
	return strings.Join(names, ", ")
}

// WriteMeasures writes a table of every measure, its meaning and the models it serves.
func WriteMeasures(w io.Writer) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "MEASURE\tMEANING\tMODELS")
	for _, m := range kernels.Measures() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", synopsis(m), m.Meaning, m.Models)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "%s\nL is the number in the system at time t, those in service included.\n"+
		"The models are M/M/1, M/M/c/K (servers, capacity), ramp, and M/G/1 (scv).\n"+
		"An argument is a number or a column's name: -m p_ge:10,p_eq:j\nThe default is -m %s\n", &text, DefaultMeasures)
	return err
}

package pipeline

import (
	"fmt"
	"slices"
	"strings"
)

// errorColumn is the column in which --on-error keep says what is wrong with a row.
const errorColumn = "error"

// layOut settles the output's columns.
func (p *plan) layOut() (err error) {
	if p.layout.Keep, err = keptColumns(p.header, p.keep); err != nil {
		return err
	}
	if p.goal != nil {
		p.layout.Numbers = []string{p.prefix + solvedPrefix + p.goal.Unknown}
	}
	for _, m := range p.measures {
		p.layout.Numbers = append(p.layout.Numbers, p.prefix+m.column())
	}
	p.declareNumbers()
	added := p.layout.Numbers
	if p.onError == keepBadRows {
		p.layout.Note = p.prefix + errorColumn
		added = append(slices.Clip(added), p.layout.Note)
	}
	for _, column := range p.layout.Keep {
		if name := strings.TrimSpace(p.header[column]); slices.Contains(added, name) {
			return fmt.Errorf("the input already has a column %s: name the added columns apart with --prefix %s, or leave it out with --keep",
				quote(name), shellWord("new_"+p.prefix))
		}
	}
	return nil
}

// declareNumbers tells the sink which columns hold parameters, so that one
// whose first values are whole is not stored as integers unless it is a count.
func (p *plan) declareNumbers() {
	for _, in := range p.inputs {
		switch {
		case in.column == noColumn:
		case in.count:
			p.layout.Counts = append(p.layout.Counts, in.column)
		default:
			p.layout.Numeric = append(p.layout.Numeric, in.column)
		}
	}
}

// keptColumns returns the columns that --keep names, in the order it names them.
func keptColumns(h header, keep []string) ([]int, error) {
	switch {
	case slices.Equal(keep, []string{"none"}):
		return []int{}, nil
	case keep == nil, slices.Equal(keep, []string{"all"}) && h.named("all") == nil:
		return h.all(), nil
	}
	var kept []int
	for _, name := range keep {
		found := h.named(name)
		if found == nil {
			return nil, h.noSuchColumn(name, "--keep")
		}
		for _, column := range found {
			if slices.Contains(kept, column) {
				return nil, usagef("--keep names %s twice", quote(h[column]))
			}
			kept = append(kept, column)
		}
	}
	return kept, nil
}

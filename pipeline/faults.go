package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"mm1filter/columnar"
	"mm1filter/internal/floats"
	"mm1filter/kernels"
)

// A fault is why one row cannot be scored.
type fault struct {
	row    int
	input  int // the input to blame, or noInput
	reason string
}

// blame traces a kernel's refusal back to what the user wrote.
func (p *plan) blame(e kernels.RowError) fault {
	f := fault{row: e.Row, input: noInput, reason: e.Reason}
	if e.Parameter == "t" && p.scheduled {
		e.Parameter = "duration"
	}
	if b, ok := p.bindingOf(e.Parameter); ok {
		f.input = b.input
		if b.via != nil {
			f.reason = fmt.Sprintf("%s = %s, and %s", b.name, b.via.formula, e.Reason)
		}
	} else if e.Parameter == "" && e.Column >= 0 {
		f.input = p.arguments[e.Column]
	}
	return f
}

// describe gives a fault's column, its value as typed, and the reason.
func (p *plan) describe(f fault, batch columnar.Batch) string {
	if f.input == noInput {
		return f.reason
	}
	in := p.inputs[f.input]
	text := in.text
	if in.column != noColumn {
		text = batch.Text(in.column, f.row)
	}
	return in.name + " is " + quote(text) + ": " + f.reason
}

// settle deals with the rows that have no measures, each for its first cause. When a
// bad row stops the run, it returns the rows before it along with the error.
func (s *scorer) settle(batch columnar.Batch) (columnar.Rows, tally, error) {
	s.explained, s.notes = zeroed(s.explained, batch.Len()), s.notes[:0]
	counts := tally{totals: s.totalsRow(batch)}
	counts.bad = s.markFaults(batch)
	if !slices.ContainsFunc(s.results, floats.AnyNaN) {
		return columnar.Rows{Batch: batch, Numbers: s.results}, counts, nil
	}
	counts.missing = s.markMissing(batch)
	if s.schedule != nil {
		counts.unknown = s.markUnknown(batch)
	}
	if s.goal != nil {
		counts.unreachable = s.markEmpty(batch, 0, 1)
	}
	counts.unanswered = s.markEmpty(batch, 0, len(s.results))

	rows := columnar.Rows{Batch: batch, Numbers: s.results}
	if len(s.notes) > 0 {
		rows.Notes = s.notes
	}
	if len(s.faults) == 0 || s.onError == keepBadRows {
		return rows, counts, nil
	}
	s.drop = zeroed(s.drop, batch.Len())
	rows.Drop = s.drop
	if s.onError == skipBadRows {
		for _, f := range s.faults {
			s.drop[f.row] = true
		}
		return rows, counts, nil
	}
	for row := s.faults[0].row; row < len(s.drop); row++ {
		s.drop[row] = true
	}
	return rows, counts, fmt.Errorf("%s (--on-error keep marks such rows and goes on)", counts.bad.first)
}

// note fills a row's cell of the error column, if there is one.
func (s *scorer) note(row int, text string) {
	if s.onError != keepBadRows {
		return
	}
	if len(s.notes) == 0 {
		s.notes = zeroed(s.notes, len(s.explained))
	}
	s.notes[row] = text
}

// blank empties all of a row's results, for a cause that is then known.
func (s *scorer) blank(row int) {
	s.explained[row] = true
	for _, result := range s.results {
		result[row] = math.NaN()
	}
}

func (s *scorer) markFaults(batch columnar.Batch) (c count) {
	// A row keeps its first fault: a cell's own comes before whatever it led to in the kernels.
	slices.SortStableFunc(s.faults, func(a, b fault) int { return cmp.Compare(a.row, b.row) })
	s.faults = slices.CompactFunc(s.faults, func(a, b fault) bool { return a.row == b.row })
	for _, f := range s.faults {
		s.blank(f.row)
		c.note(func() string { return batch.Where(f.row) + ": " + s.describe(f, batch) })
		if s.onError == keepBadRows {
			s.note(f.row, s.describe(f, batch))
		}
	}
	return c
}

// markMissing finds the rows with a missing cell. The kernels give those no results, so it looks at no others.
func (s *scorer) markMissing(batch columnar.Batch) (c count) {
	for row, result := range s.results[0] {
		if !math.IsNaN(result) || s.explained[row] {
			continue
		}
		for i, in := range s.inputs {
			if !in.optional && math.IsNaN(s.values[i][row]) {
				s.blank(row)
				c.note(func() string { return batch.Where(row) + ": " + in.name + " is missing" })
				break
			}
		}
	}
	return c
}

// markEmpty counts the rows that lack one of some results for no cause found so far.
func (s *scorer) markEmpty(batch columnar.Batch, from, to int) (c count) {
	first := batch.Len()
	for i := from; i < to; i++ {
		for row, value := range s.results[i] {
			if !math.IsNaN(value) || s.explained[row] {
				continue
			}
			s.explained[row] = true
			if c.rows++; row < first {
				first, c.first = row, batch.Where(row)+": "+s.layout.Numbers[i]
			}
		}
	}
	return c
}

// totalsRow returns the place of a batch's last row if that looks like a spreadsheet's totals, or "".
func (s *scorer) totalsRow(batch columnar.Batch) string {
	last := batch.Len() - 1
	if last < 0 || len(s.header) == 0 || !containsName(totalsLabels, strings.TrimRight(batch.Text(0, last), ": ")) {
		return ""
	}
	return batch.Where(last)
}

var totalsLabels = []string{"total", "totals", "sum", "grand total"}

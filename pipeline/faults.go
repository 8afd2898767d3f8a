package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"mm1filter/columnar"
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
	if b, ok := p.bindingOf(e.Parameter); ok {
		f.input = b.input
		if b.derived {
			f.reason = fmt.Sprintf("%s = %s, and %s", b.name, b.formula, e.Reason)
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

// settle deals with the rows that have no measures. When a bad row stops the run,
// it returns the rows before it along with the error.
func (s *scorer) settle(batch columnar.Batch) (columnar.Rows, tally, error) {
	// A row keeps its first fault: a cell's own comes before whatever it led to in the kernels.
	slices.SortStableFunc(s.faults, func(a, b fault) int { return cmp.Compare(a.row, b.row) })
	s.faults = slices.CompactFunc(s.faults, func(a, b fault) bool { return a.row == b.row })

	rows := columnar.Rows{Batch: batch, Numbers: s.results}
	counts := tally{missing: s.blankMissing(batch), totals: s.totalsRow(batch)}
	counts.unanswered = s.countUnanswered(batch)
	if len(s.faults) == 0 {
		return rows, counts, nil
	}
	first := s.faults[0]
	counts.bad = count{int64(len(s.faults)), batch.Where(first.row) + ": " + s.describe(first, batch)}

	if s.onError == keepBadRows {
		s.notes = zeroed(s.notes, batch.Len())
		for _, f := range s.faults {
			s.blank(f.row)
			s.notes[f.row] = s.describe(f, batch)
		}
		rows.Notes = s.notes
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
	for row := first.row; row < len(s.drop); row++ {
		s.drop[row] = true
	}
	return rows, counts, fmt.Errorf("%s (--on-error keep marks such rows and goes on)", counts.bad.first)
}

// blankMissing empties the measures of rows with a missing cell, and counts those
// that are not also bad.
func (s *scorer) blankMissing(batch columnar.Batch) count {
	s.missing = zeroed(s.missing, batch.Len())
	for i, values := range s.values {
		if s.inputs[i].optional {
			continue
		}
		for row, value := range values {
			if math.IsNaN(value) {
				s.missing[row] = true
			}
		}
	}
	for _, f := range s.faults {
		s.missing[f.row] = false
	}
	var c count
	for row, missing := range s.missing {
		if !missing {
			continue
		}
		if c.rows == 0 {
			c.first = batch.Where(row) + ": " + s.firstMissing(row) + " is missing"
		}
		c.rows++
		s.blank(row)
	}
	return c
}

func (s *scorer) firstMissing(row int) string {
	for i, in := range s.inputs {
		if !in.optional && math.IsNaN(s.values[i][row]) {
			return in.name
		}
	}
	return "a value"
}

// countUnanswered counts the good rows that lack a result, which is an approximation outside its assumptions.
func (s *scorer) countUnanswered(batch columnar.Batch) (c count) {
	explained := s.missing
	for _, f := range s.faults {
		explained[f.row] = true
	}
	first := batch.Len()
	for i, result := range s.results {
		for row, value := range result {
			if !math.IsNaN(value) || explained[row] {
				continue
			}
			explained[row] = true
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

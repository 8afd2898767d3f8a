package score

import (
	"math"
	"slices"
	"strings"

	"mm1filter/columnar"
	"mm1filter/internal/floats"
	"mm1filter/pipeline/internal/bind"
	"mm1filter/pipeline/internal/header"
)

// explain finds the first cause for each row that lacks a result, and counts the rows by cause.
func (s *scorer) explain(batch columnar.Batch) tally {
	s.explained, s.notes = zeroed(s.explained, batch.Len()), s.notes[:0]
	counts := tally{totals: s.totalsRow(batch)}
	counts.bad = s.markFaults(batch)
	if !slices.ContainsFunc(s.results, floats.AnyNaN) {
		return counts
	}
	counts.missing = s.markMissing(batch)
	if s.schedule != nil {
		counts.unknown = s.markUnknown(batch)
	}
	if s.Goal != nil {
		counts.unreachable = s.markEmpty(batch, 0, 1) // the solved value is the first result
	}
	counts.unanswered = s.markEmpty(batch, 0, len(s.results))
	return counts
}

// setNote fills a row's cell of the error column, if there is one.
func (s *scorer) setNote(row int, text string) {
	if s.OnError != bind.KeepBadRows {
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

// markFaults empties and counts the bad rows.
func (s *scorer) markFaults(batch columnar.Batch) (c count) {
	for _, f := range s.faults {
		s.blank(f.row)
		c.addRow(func() string { return batch.Where(f.row) + ": " + s.describe(f, batch) })
		if s.OnError == bind.KeepBadRows {
			s.setNote(f.row, s.describe(f, batch))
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
		for i, in := range s.Inputs {
			if !in.Optional && math.IsNaN(s.values[i][row]) {
				s.blank(row)
				c.addRow(func() string { return batch.Where(row) + ": " + in.Name + " is missing" })
				break
			}
		}
	}
	return c
}

// markUnknown explains the rows that follow one of their queue's that was not scored.
func (s *scorer) markUnknown(batch columnar.Batch) (c count) {
	for row, q := range s.schedule.ofRow {
		switch {
		case q.unscoredAt == "" && math.IsNaN(s.results[0][row]):
			q.unscoredAt = batch.Where(row)
		case q.unscoredAt != "" && !s.explained[row]:
			reason := "the queue is unknown, since its interval at " + q.unscoredAt + " was not scored"
			s.explained[row] = true
			s.setNote(row, reason)
			c.addRow(func() string { return batch.Where(row) + ": " + reason })
		}
	}
	return c
}

// markEmpty counts the rows that lack a result in s.results[from:to] for no cause found so far.
func (s *scorer) markEmpty(batch columnar.Batch, from, to int) (c count) {
	first := batch.Len()
	for i := from; i < to; i++ {
		for row, value := range s.results[i] {
			if !math.IsNaN(value) || s.explained[row] {
				continue
			}
			s.explained[row] = true
			if c.rows++; row < first {
				first, c.first = row, batch.Where(row)+": "+s.Layout.Numbers[i]
			}
		}
	}
	return c
}

// totalsRow returns the place of a batch's last row if that looks like a spreadsheet's totals, or "".
func (s *scorer) totalsRow(batch columnar.Batch) string {
	last := batch.Len() - 1
	if last < 0 || len(s.Header) == 0 || !header.Contains(totalsLabels, strings.TrimRight(batch.Text(0, last), ": ")) {
		return ""
	}
	return batch.Where(last)
}

var totalsLabels = []string{"total", "totals", "sum", "grand total"}

package score

import (
	"math"
	"slices"

	"mm1filter/columnar"
	"mm1filter/internal/floats"
	"mm1filter/pipeline/internal/bind"
)

// explain finds the first cause for each row that lacks a result, and counts the rows by cause.
func (p *part) explain(batch columnar.Batch) tally {
	p.explained, p.notes = zeroed(p.explained, batch.Len()), p.notes[:0]
	counts := tally{bad: p.markFaults(batch)}
	if !slices.ContainsFunc(p.results, floats.AnyNaN) {
		return counts
	}
	counts.missing = p.markMissing(batch)
	if p.schedule != nil {
		counts.unknown = p.markUnknown(batch)
	}
	if p.Goal != nil {
		counts.unreachable = p.markEmpty(batch, 0, 1) // the solved value is the first result
	}
	counts.unanswered = p.markEmpty(batch, 0, len(p.results))
	return counts
}

// setNote fills a row's cell of the error column, if there is one.
func (p *part) setNote(row int, text string) {
	if p.OnError != bind.KeepBadRows {
		return
	}
	if len(p.notes) == 0 {
		p.notes = zeroed(p.notes, len(p.explained))
	}
	p.notes[row] = text
}

// blank empties all of a row's results, for a cause that is then known.
func (p *part) blank(row int) {
	p.explained[row] = true
	for _, result := range p.results {
		result[row] = math.NaN()
	}
}

// markFaults empties and counts the bad rows.
func (p *part) markFaults(batch columnar.Batch) (c count) {
	for _, f := range p.faults {
		p.blank(f.row)
		c.addRow(func() string { return batch.Where(f.row) + ": " + p.describe(f, batch) })
		if p.OnError == bind.KeepBadRows {
			p.setNote(f.row, p.describe(f, batch))
		}
	}
	return c
}

// markMissing finds the rows with a missing cell. The kernels give those no results, so it looks at no others.
func (p *part) markMissing(batch columnar.Batch) (c count) {
	for row, result := range p.results[0] {
		if !math.IsNaN(result) || p.explained[row] {
			continue
		}
		for i, in := range p.Inputs {
			if !in.Optional && math.IsNaN(p.values[i][row]) {
				p.blank(row)
				c.addRow(func() string { return batch.Where(row) + ": " + in.Name + " is missing" })
				break
			}
		}
	}
	return c
}

// markUnknown explains the rows that follow one of their queue's that was not scored.
func (p *part) markUnknown(batch columnar.Batch) (c count) {
	for row, q := range p.queues {
		switch {
		case q.unscoredAt == "" && (p.explained[row] || math.IsNaN(p.results[0][row]) && !p.ofCallers(0)):
			q.unscoredAt = batch.Where(row)
		case q.unscoredAt != "" && !p.explained[row]:
			reason := "the queue is unknown, since its interval at " + q.unscoredAt + " was not scored"
			p.explained[row] = true
			p.setNote(row, reason)
			c.addRow(func() string { return batch.Where(row) + ": " + reason })
		}
	}
	return c
}

// markEmpty counts the rows that lack a result in p.results[from:to] for no cause found so far.
func (p *part) markEmpty(batch columnar.Batch, from, to int) (c count) {
	first := batch.Len()
	for i := from; i < to; i++ {
		if p.ofCallers(i) {
			continue
		}
		for row, value := range p.results[i] {
			if !math.IsNaN(value) || p.explained[row] {
				continue
			}
			p.explained[row] = true
			if c.rows++; row < first {
				first, c.first = row, batch.Where(row)+": "+p.Layout.Numbers[i]
			}
		}
	}
	return c
}

// ofCallers reports whether the i-th result is empty, by no fault, where no arrivals are expected.
func (p *part) ofCallers(i int) bool {
	i -= len(p.results) - len(p.Measures)
	return i >= 0 && p.Measures[i].OfCallers
}

// countLossless counts the rows whose servers were solved for a target on losses, though their room is unlimited.
// If no row can have a limit, the plan has already said so.
func (p *part) countLossless(batch columnar.Batch) (c count) {
	if p.LossTarget() == "" || !p.LimitsRoom() {
		return c
	}
	for row, servers := range p.results[0] {
		limits := func(name string) bool {
			b, ok := p.BindingOf(name)
			return ok && p.values[b.Input][row] < math.Inf(1)
		}
		if !math.IsNaN(servers) && !slices.ContainsFunc(bind.RoomParameters, limits) {
			c.addRow(func() string { return batch.Where(row) })
		}
	}
	return c
}

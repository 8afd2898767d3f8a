package score

import (
	"mm1filter/columnar"
	"mm1filter/kernels"
	"mm1filter/pipeline/internal/stream"
)

// A part is neighbouring rows of a batch that the kernels have finished with: usually
// all of it. Rows are counted from the part's start. Its slices are reused from part to part.
type part struct {
	*Run
	values, results [][]float64 // the scorer's, cut to these rows
	queues          []*queue    // of each row, in a schedule
	faults          []fault
	remarks         []remark
	explained       []bool   // rows whose lack of results has a known cause
	notes           []string // the error column; empty until a row has a note
	drop            []bool   // rows left out of the output
}

// slicer is the method that columnar documents for the batches of its own sources.
type slicer interface {
	Slice(from, to int) columnar.Batch
}

// finish makes the rows from ≤ row < to ready to write. When a bad row stops the run,
// it returns the rows before it along with the error.
func (s *scorer) finish(batch columnar.Batch, from, to int, refused kernels.RowErrors) (stream.Result, error) {
	p, scored := &s.part, stream.Scored{Rows: to, Of: batch.Len()}
	if to-from < batch.Len() {
		batch = batch.(slicer).Slice(from, to)
	}
	p.values, p.results = cut(p.values, s.values, from, to), cut(p.results, s.results, from, to)
	if s.schedule != nil {
		p.queues = s.schedule.ofRow[from:to]
	}
	p.remarks = s.remarksOn(from, to)

	p.fillStaff()

	// Find out why any row has no results (faults.go, explain.go).
	p.collectFaults(s.faults, refused, from, to)
	counts := p.explain(batch)
	counts.lossless = p.countLossless(batch)
	p.applyRemarks(batch, &counts)
	counts.totals = p.countTotals(batch)

	// Keep, skip or stop at the bad rows (policy.go).
	rows, err := p.applyPolicy(batch, counts.bad)
	return stream.Result{Rows: rows, BadRows: counts.bad.rows, Scored: scored, Written: func() { s.total.add(counts) }}, err
}

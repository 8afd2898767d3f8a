package score

import (
	"bytes"
	"slices"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/bind"
)

// totalsLabels are what a spreadsheet puts first in a row that sums up others.
var totalsLabels = []string{"total", "totals", "sum", "grand total", "grand_total", "grand-total", "grandtotal", "subtotal", "sub-total", "sub total", "average", "avg"}

// A peeker is a batch that can show the text of a column's cells without a copy. It gives nil for a column that holds no text.
type peeker interface {
	Peek(column int) func(row int) []byte
}

// countTotals counts the rows that look like a spreadsheet's totals.
func (p *part) countTotals(batch columnar.Batch) (c count) {
	if len(p.Header) == 0 || len(p.faults) == 0 && slices.ContainsFunc(p.Inputs, func(in bind.Input) bool { return in.Column == 0 }) {
		return c // a label among numbers would be a fault
	}
	first := func(row int) []byte { return []byte(batch.Text(0, row)) }
	if b, ok := batch.(peeker); ok {
		if first = b.Peek(0); first == nil {
			return c
		}
	}
	for row := range batch.Len() {
		if isTotalsLabel(first(row)) {
			c.addRow(func() string { return batch.Where(row) })
		}
	}
	return c
}

func isTotalsLabel(cell []byte) bool {
	if len(cell) < len("sum") || '0' <= cell[len(cell)-1] && cell[len(cell)-1] <= '9' {
		return false
	}
	cell = bytes.TrimSpace(bytes.TrimRight(cell, ": "))
	return slices.ContainsFunc(totalsLabels, func(label string) bool { return len(label) == len(cell) && bytes.EqualFold(cell, []byte(label)) })
}

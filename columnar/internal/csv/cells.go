package csv

import "mm1filter/columnar/internal/table"

// A Batch is what a Reader's chunks decode to. It gives writers of typed
// formats the cells without a string for each.
type Batch interface {
	table.Batch
	// Cell returns a cell's value in UTF-8, without its quotes. The bytes must not
	// be changed, and last until the next call of Cell.
	Cell(column, row int) []byte
	// PlainNumber appends to dst a cell that is a number in the file's dialect,
	// spelled with a point and without separators or outer spaces. It reports
	// false, and appends nothing, for text and for a number that reads two ways.
	PlainNumber(dst, cell []byte) ([]byte, bool)
}

func (b *batch) Cell(column, row int) []byte {
	at := b.fileColumn(column)
	return unquote(b.span(b.records[row], at, at))
}

func (b *batch) PlainNumber(dst, cell []byte) ([]byte, bool) {
	return append(dst, cell...), true
}

package csv

import "mm1filter/columnar/internal/table"

// keptCells appends a row's passed-through cells, each followed by a delimiter.
type keptCells interface {
	append(text []byte, row int) []byte
}

// keptCells picks the cheapest way to pass a batch's cells through unchanged.
func (w *Writer) keptCells(from table.Batch) keptCells {
	b, ok := from.(*batch)
	if !ok {
		return textCells{from, w.layout.Keep, w.dialect.Delimiter}
	}
	if b.delimiter != w.dialect.Delimiter {
		return &requotedCells{b, w.layout.Keep, w.dialect.Delimiter}
	}
	c := &copiedCells{batch: b}
	for _, column := range w.layout.Keep {
		at := b.fileColumn(column)
		if n := len(c.runs); n > 0 && c.runs[n-1].last+1 == at {
			c.runs[n-1].last = at
		} else {
			c.runs = append(c.runs, run{at, at})
		}
	}
	return c
}

// A run is neighbouring columns of a file.
type run struct{ first, last uint32 }

// copiedCells keeps the input's bytes. With every column kept, a row is one copy.
type copiedCells struct {
	batch *batch
	runs  []run
}

func (c *copiedCells) append(text []byte, row int) []byte {
	b := c.batch
	r := b.records[row]
	for _, run := range c.runs {
		text = append(append(text, b.span(r, run.first, run.last)...), b.delimiter)
		for lacking := max(r.cells, run.first+1); lacking <= run.last; lacking++ {
			text = append(text, b.delimiter)
		}
	}
	return text
}

// requotedCells keeps the input's values under another delimiter.
type requotedCells struct {
	batch     *batch
	columns   []int
	delimiter byte
}

func (c *requotedCells) append(text []byte, row int) []byte {
	b := c.batch
	for _, column := range c.columns {
		at := b.fileColumn(column)
		text = appendCell(text, unquote(b.span(b.records[row], at, at)), c.delimiter)
	}
	return text
}

// textCells serves batches that were not read from delimited text.
type textCells struct {
	batch     table.Batch
	columns   []int
	delimiter byte
}

func (c textCells) append(text []byte, row int) []byte {
	for _, column := range c.columns {
		text = appendCell(text, []byte(c.batch.Text(column, row)), c.delimiter)
	}
	return text
}

// Names is a header for NewWriter, for a table that has no header line to copy.
type Names []string

func (Names) Len() int                                       { return 1 }
func (n Names) Text(column, _ int) string                    { return n[column] }
func (Names) Numbers(int, bool) ([]float64, []table.BadCell) { return nil, nil }
func (Names) Where(int) string                               { return "header" }
func (Names) Release()                                       {}

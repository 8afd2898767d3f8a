package csv

import (
	"bytes"
	"io"
	"slices"
	"sync"

	"mm1filter/columnar/internal/number"
	"mm1filter/columnar/internal/table"
)

// A Writer is a table.Sink for delimited text.
type Writer struct {
	out     io.Writer
	dialect Dialect
	layout  table.Layout
	digits  int
}

type block struct{ text []byte }

var blockPool = sync.Pool{New: func() any { return new(block) }}

// NewWriter writes the header at once. The one row of header names the input's
// columns. Numbers get the given significant digits, or with 0 the fewest that are exact.
func NewWriter(out io.Writer, header table.Batch, layout table.Layout, d Dialect, digits int) (*Writer, error) {
	w := &Writer{out: out, dialect: d, layout: layout, digits: digits}
	var text []byte
	if d.BOM {
		text = append(text, byteOrderMark...)
	}
	start := len(text)
	text = w.keptCells(header).append(text, 0)
	for _, name := range layout.Numbers {
		text = appendCell(text, []byte(name), d.Delimiter)
	}
	if layout.Note != "" {
		text = appendCell(text, []byte(layout.Note), d.Delimiter)
	}
	if _, err := out.Write(w.endRow(text, start)); err != nil {
		return nil, err
	}
	return w, nil
}

// Encode follows every cell with a delimiter, and endRow takes back the last.
func (w *Writer) Encode(rows table.Rows) (table.Block, error) {
	b := blockPool.Get().(*block)
	text, kept := b.text[:0], w.keptCells(rows.Batch)
	for row := range rows.Batch.Len() {
		if rows.Drop != nil && rows.Drop[row] {
			continue
		}
		start := len(text)
		text = w.appendNumbers(kept.append(text, row), rows.Numbers, row)
		if w.layout.Note != "" {
			var note []byte
			if rows.Notes != nil {
				note = []byte(rows.Notes[row])
			}
			text = appendCell(text, note, w.dialect.Delimiter)
		}
		text = w.endRow(text, start)
	}
	b.text = text
	return b, nil
}

func (w *Writer) appendNumbers(text []byte, columns [][]float64, row int) []byte {
	n, room := len(text), len(columns)*number.Room
	if cap(text)-n < room {
		text = slices.Grow(text, max(n, room)) // doubling leaves less garbage than append's steps
	}
	text = text[:n+room]
	for _, column := range columns {
		n += number.Put((*[number.Room]byte)(text[n:]), column[row], w.digits)
		text[n] = w.dialect.Delimiter
		n++
	}
	return text[:n]
}

// endRow completes the row that began at start.
func (w *Writer) endRow(text []byte, start int) []byte {
	text = text[:max(start, len(text)-1)]
	if len(text) == start { // readers would skip an empty line, and lose the row
		text = append(text, `""`...)
	}
	if w.dialect.CRLF {
		text = append(text, '\r')
	}
	return append(text, '\n')
}

func (w *Writer) Write(encoded table.Block) (err error) {
	b := encoded.(*block)
	if len(b.text) > 0 {
		_, err = w.out.Write(b.text)
	}
	blockPool.Put(b)
	return err
}

// Close has nothing to do, since nothing is held back.
func (w *Writer) Close() error { return nil }

// appendCell appends a value, in quotes if it needs them, and a delimiter.
func appendCell(text, value []byte, delimiter byte) []byte {
	if !needsQuotes(value, delimiter) {
		return append(append(text, value...), delimiter)
	}
	text = append(text, '"')
	for {
		i := bytes.IndexByte(value, '"')
		if i < 0 {
			return append(append(text, value...), '"', delimiter)
		}
		text = append(append(text, value[:i+1]...), '"')
		value = value[i+1:]
	}
}

func needsQuotes(value []byte, delimiter byte) bool {
	for _, c := range value {
		if c == delimiter || c == '"' || c == '\n' || c == '\r' {
			return true
		}
	}
	return false
}

package csv

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"mm1filter/columnar/internal/number"
	"mm1filter/columnar/internal/table"
)

// A shape is what the chunks of one input have in common.
type shape struct {
	name      string
	delimiter byte
	width     int   // cells in the header
	order     []int // the file's column for each of the table's; nil if they agree
}

// maxRows bounds a chunk's rows, since very short ones take far more memory
// once they are split, padded and scored than they did as text.
func (s shape) maxRows() int {
	return max(1, min(16<<10, (512<<10)/s.width))
}

type chunk struct {
	piece
	shape
}

// A record is a row's place in batch.starts and batch.data.
type record struct {
	first, cells uint32
	end          uint32 // where the last cell stops, before the line ending
}

// A batch is a chunk and the offsets of its cells, which are never copied.
type batch struct {
	chunk
	starts  []uint32 // of each cell, and then the end of the data
	records []record
	values  [][]float64 // lent out by Numbers, or spare
	lent    int
	// Newlines before the offset that Where last looked up, to go on from there.
	counted struct{ offset, lines int }
}

var batchPool = sync.Pool{New: func() any { return new(batch) }}

func (c *chunk) Decode() (table.Batch, error) {
	b, err := c.split()
	if err != nil && b.Len() == 0 {
		b.Release()
		return nil, err
	}
	return b, err
}

// split always returns a batch, with the rows before the fault if there is one.
func (c *chunk) split() (*batch, error) {
	b := batchPool.Get().(*batch)
	*b = batch{chunk: *c, starts: b.starts[:0], records: b.records[:0], values: b.values}

	// An empty line takes an entry too. Text that needs more has a row that is too wide.
	room := min(len(c.data), min(c.lines, c.maxRows())*c.width) + 2*blockBytes
	b.starts = slices.Grow(b.starts, room+1)[:room+1]
	b.starts[0] = 0
	split := splitPlain
	if bytes.IndexByte(c.data, '"') >= 0 {
		split = splitQuoted
	}
	b.starts = b.starts[:1+split(b.starts[1:], c.data, c.delimiter)]
	return b, b.findRecords()
}

// findRecords groups the cells into rows.
func (b *batch) findRecords() error {
	data, starts, first := b.data, b.starts, 0
	for i := 1; i < len(starts); i++ {
		end := starts[i] - 1
		if data[end] != '\n' {
			if i-first >= b.width {
				return &wideRowError{b.place(starts[first]), b.width}
			}
			continue
		}
		if end > starts[i-1] && data[end-1] == '\r' {
			end--
		}
		if end > starts[first] {
			b.records = append(b.records, record{uint32(first), uint32(i - first), end})
		}
		first = i
	}
	if stop := starts[len(starts)-1]; int(stop) < len(data) {
		return fmt.Errorf(`%s: a quote opens here and is not closed at the end of a cell: close it, and write a quote inside a quoted cell as ""`, b.place(stop))
	}
	return nil
}

type wideRowError struct {
	place string
	width int
}

func (e *wideRowError) Error() string {
	return fmt.Sprintf("%s: this row has more cells than the header's %d: put quotes around a cell that contains the delimiter", e.place, e.width)
}

func (b *batch) Len() int { return len(b.records) }

// fileColumn translates a column of the table to one of this batch's file.
func (b *batch) fileColumn(column int) uint32 {
	if b.order != nil {
		column = b.order[column]
	}
	return uint32(column)
}

// span returns the file's columns first to last as they were written,
// or as many of them as the record has.
func (b *batch) span(r record, first, last uint32) []byte {
	if first >= r.cells {
		return nil
	}
	end := r.end
	if last+1 < r.cells {
		end = b.starts[r.first+last+1] - 1
	}
	return b.data[b.starts[r.first+first]:end]
}

func (b *batch) Numbers(column int, percent bool) (values []float64, bad []table.BadCell) {
	values = b.lend()
	at := b.fileColumn(column)
	for row, r := range b.records {
		cell := b.span(r, at, at)
		v, ok := number.ParseShort(cell)
		if !ok {
			var err error
			if v, err = number.Parse(unquote(cell), percent); err != nil {
				bad = append(bad, table.BadCell{Row: row, Reason: err.Error()})
			}
		}
		values[row] = v
	}
	return values, bad
}

// lend returns room for a column, which is the caller's until Release.
func (b *batch) lend() []float64 {
	if b.lent == len(b.values) {
		b.values = append(b.values, nil)
	}
	values := slices.Grow(b.values[b.lent][:0], b.Len())[:b.Len()]
	b.values[b.lent] = values
	b.lent++
	return values
}

func (b *batch) Text(column, row int) string {
	at := b.fileColumn(column)
	return string(unquote(b.span(b.records[row], at, at)))
}

func (b *batch) Where(row int) string {
	return b.place(b.starts[b.records[row].first])
}

// place names the physical line that holds an offset.
func (b *batch) place(offset uint32) string {
	c, to := &b.counted, int(offset)
	if to >= c.offset {
		c.lines += bytes.Count(b.data[c.offset:to], newline)
	} else {
		c.lines -= bytes.Count(b.data[to:c.offset], newline)
	}
	c.offset = to
	return fmt.Sprintf("%s:%d", b.name, b.line+c.lines)
}

func (b *batch) Release() {
	inputPool.Put(b.pooled)
	b.chunk = chunk{}
	batchPool.Put(b)
}

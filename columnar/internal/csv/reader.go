package csv

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"mm1filter/columnar/internal/table"
)

// Options says what is known of an input before it is read.
type Options struct {
	Name      string // for messages
	Delimiter byte   // 0 to detect it
	Likely    byte   // the delimiter that the file's name suggests, or 0
}

// A Reader reads one input.
type Reader struct {
	cutter  *cutter
	shape   shape
	dialect Dialect
	header  *batch // kept so that a Writer can repeat it as it was written
	names   []string
}

// NewReader reads in as far as the end of its header.
func NewReader(in io.Reader, o Options) (*Reader, error) {
	c := newCutter(in, o.Name)
	r := &Reader{cutter: c, dialect: Dialect{Delimiter: o.Delimiter}}
	r.dialect.BOM = c.skipPrefix(byteOrderMark)
	if o.Delimiter == 0 {
		// A fault found here is found again below, if it is one under the chosen delimiter.
		end, err := c.peek()
		if err == nil {
			end, _ = c.firstLines(1)
		}
		r.dialect.Delimiter = detectDelimiter(c.rest.data[:end], o.Likely)
	}
	c.delimiter = r.dialect.Delimiter
	r.shape = shape{name: o.Name, delimiter: c.delimiter, width: maxColumns}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) readHeader() error {
	name := r.shape.name
	p, err := r.cutter.next(1)
	if err == io.EOF {
		return fmt.Errorf("%s is empty: the first line must name the columns", name)
	} else if err != nil {
		return err
	}
	if bytes.IndexByte(p.data, 0) >= 0 {
		return fmt.Errorf("%s is not UTF-8 text: save it as CSV in UTF-8", name)
	}
	r.header, err = (&chunk{p, r.shape}).split()
	if wide, ok := errors.AsType[*wideRowError](err); ok {
		return fmt.Errorf("%s: the header has more than the limit of %d columns", wide.place, maxColumns)
	} else if err != nil {
		return err
	}
	record := r.header.records[0]
	for i := range record.cells {
		cell := r.header.span(record, i, i)
		if bytes.IndexByte(cell[quotedLength(cell):], '\r') >= 0 {
			return fmt.Errorf("%s: lines end with a bare CR: save the file with LF or CRLF line endings", name)
		}
		r.names = append(r.names, string(unquote(cell)))
	}
	r.shape.width = len(r.names)
	r.dialect.CRLF = p.data[record.end] == '\r'
	return nil
}

// Names returns the column names in the file's order.
func (r *Reader) Names() []string { return r.names }

// Header returns the header as a batch of one row, which must not be released.
func (r *Reader) Header() table.Batch { return r.header }

// Dialect returns what was given or detected.
func (r *Reader) Dialect() Dialect { return r.dialect }

// Reorder makes column i of later batches the file's column order[i].
func (r *Reader) Reorder(order []int) { r.shape.order = order }

// Next returns the next run of rows, or io.EOF after the last.
func (r *Reader) Next() (table.Chunk, error) {
	p, err := r.cutter.next(r.shape.maxRows())
	if err != nil {
		return nil, err
	}
	return &chunk{p, r.shape}, nil
}

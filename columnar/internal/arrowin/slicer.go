package arrowin

import (
	"fmt"
	"slices"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"mm1filter/columnar/internal/reshape"
)

// A slicer cuts record batches of any size into pieces, without copying.
type slicer struct {
	records interface {
		read() (arrow.RecordBatch, error) // the caller releases it
		done() float64
	}
	record       arrow.RecordBatch // nil between record batches
	check        func() error      // of record, run by whichever piece is loaded first
	sizers       []reshape.Sizer   // of record's columns; nil if every row has the same width
	offset, step int64
	before       float64 // what records.done was before record
}

func (s *slicer) done() float64 {
	if s.record == nil {
		return s.records.done()
	}
	return s.before + (s.records.done()-s.before)*float64(s.offset)/float64(s.record.NumRows())
}

func (s *slicer) next() (piece, error) {
	for s.record == nil {
		if err := s.advance(); err != nil {
			return piece{}, err
		}
	}
	record, check := s.record, s.check
	start, end := s.offset, s.cut()
	if s.offset = end; end < record.NumRows() {
		record.Retain()
	} else {
		s.record = nil // the last piece takes over the slicer's reference
	}
	return piece{rows: end - start, load: func() ([]arrow.Array, error) {
		defer record.Release()
		if err := check(); err != nil {
			return nil, err
		}
		columns := make([]arrow.Array, record.NumCols())
		for i, column := range record.Columns() {
			columns[i] = array.NewSlice(column, start, end)
		}
		return columns, nil
	}}, nil
}

// cut returns where the next piece ends. The step suits the stored width of the average row. It is
// kept unless these rows decode to far more, as long values that are stored once and repeated do.
func (s *slicer) cut() int64 {
	end := min(s.offset+s.step, s.record.NumRows())
	if s.sizers == nil {
		return end
	}
	cut, err := guarded(func() (int64, error) {
		if s.fit(end, 2*maxBytes) == end {
			return end, nil
		}
		return max(s.offset+1, s.fit(end, maxBytes)), nil
	})
	if err != nil {
		return end // the record is malformed, and check will say how
	}
	return cut
}

// fit returns where, up to end, the rows from offset stop fitting in room bytes once decoded.
// Its stride doubles and halves, so that it measures few more rows than fit.
func (s *slicer) fit(end int64, room int) int64 {
	at := s.offset
	for stride := int64(64); at < end && stride > 0; {
		to, size := min(at+stride, end), 0
		for _, sizer := range s.sizers {
			size += sizer(int(at), int(to))
		}
		if size > room {
			stride = (to - at) / 2
		} else {
			at, room, stride = to, room-size, 2*stride
		}
	}
	return at
}

// sizersOf returns nil for a record whose rows all have one width.
func sizersOf(record arrow.RecordBatch) (sizers []reshape.Sizer) {
	if !slices.ContainsFunc(record.Columns(), func(a arrow.Array) bool {
		_, fixed := a.DataType().(arrow.FixedWidthDataType)
		return !fixed || reshape.IsDictionary(a.DataType())
	}) {
		return nil
	}
	for _, column := range record.Columns() {
		sizers = append(sizers, reshape.DecodedSizer(column.Data()))
	}
	return sizers
}

func (s *slicer) advance() error {
	s.before = s.records.done()
	record, err := s.records.read()
	if err != nil {
		return err
	}
	rows := record.NumRows()
	for i, column := range record.Columns() {
		if int64(column.Len()) != rows {
			return fmt.Errorf("column %q has %d rows in a batch of %d", record.ColumnName(i), column.Len(), rows)
		}
		completeNulls(column.Data())
	}
	if rows <= 0 || record.NumCols() == 0 {
		record.Release()
		return nil
	}
	s.record, s.offset, s.step = record, 0, batchRows(rows, recordBytes(record))
	s.check = sync.OnceValue(func() error { return validateRecord(record) })
	// If the record is too malformed to measure, check will say how.
	s.sizers, _ = guarded(func() ([]reshape.Sizer, error) { return sizersOf(record), nil })
	return nil
}

// recordBytes leaves out dictionaries, which the batches share.
func recordBytes(record arrow.RecordBatch) (size int64) {
	for _, column := range record.Columns() {
		size += dataBytes(column.Data())
	}
	return size
}

func dataBytes(data arrow.ArrayData) (size int64) {
	for _, buffer := range data.Buffers() {
		if buffer != nil {
			size += int64(buffer.Len())
		}
	}
	for _, child := range data.Children() {
		size += dataBytes(child)
	}
	return size
}

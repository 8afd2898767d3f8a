package arrowin

import (
	"fmt"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// A slicer cuts record batches of any size into pieces, without copying.
type slicer struct {
	records interface {
		read() (arrow.RecordBatch, error) // the caller releases it
		done() float64
	}
	record       arrow.RecordBatch // nil between record batches
	check        func() error      // of record, run by whichever piece is loaded first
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
	start, end := s.offset, min(s.offset+s.step, record.NumRows())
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

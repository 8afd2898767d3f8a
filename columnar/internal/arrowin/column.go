package arrowin

import (
	"context"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"mm1filter/columnar/internal/arena"
	"mm1filter/columnar/internal/parquetfile"
)

// A columnReader decodes one column of one row group, in order.
type columnReader interface {
	// read returns fewer rows only at the column's end. The caller releases them.
	read(rows int64) (arrow.Array, error)
	close()
}

func (p *parquetFile) openColumn(group *parquetfile.Group, column int) (columnReader, error) {
	for _, c := range group.Chunks(column) {
		if err := c.Verify(); err != nil {
			return nil, err
		}
	}
	reader, err := p.reader.GetFieldReader(context.Background(), column, p.leaves, []int{group.Index})
	if err != nil {
		return nil, err
	}
	return libraryColumn{reader}, nil
}

// A libraryColumn is a column of any type, decoded by arrow-go.
type libraryColumn struct{ *pqarrow.ColumnReader }

func (c libraryColumn) close() { c.Release() }

func (c libraryColumn) read(rows int64) (a arrow.Array, err error) {
	chunks, err := c.NextBatch(rows)
	if err != nil {
		return nil, err
	}
	defer chunks.Release()
	switch len(chunks.Chunks()) {
	case 0:
		return array.NewNull(0), nil
	case 1:
		a = chunks.Chunk(0)
		a.Retain()
	default:
		if a, err = array.Concatenate(chunks.Chunks(), arena.Allocator); err != nil {
			return nil, err
		}
	}
	if err := validateDecoded(a.Data()); err != nil {
		a.Release()
		return nil, err
	}
	return a, nil
}

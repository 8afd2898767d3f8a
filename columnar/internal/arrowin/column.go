package arrowin

import (
	"context"
	"encoding/binary"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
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
	field := p.reader.Manifest.Fields[column].Field
	for _, c := range group.Chunks(column) {
		simple, err := c.Verify()
		if err != nil {
			return nil, err
		}
		switch id := field.Type.ID(); {
		case simple && (id == arrow.FLOAT64 || id == arrow.INT64):
			return numberColumn[uint64]{parquetfile.NewNumbers[uint64](c), field.Type}, nil
		case simple && (id == arrow.FLOAT32 || id == arrow.INT32):
			return numberColumn[uint32]{parquetfile.NewNumbers[uint32](c), field.Type}, nil
		}
	}
	reader, err := p.reader.GetFieldReader(context.Background(), column, p.leaves, []int{group.Index})
	if err != nil {
		return nil, err
	}
	return libraryColumn{reader}, nil
}

// A numberColumn is a column whose values Arrow lays out as Parquet stores them.
type numberColumn[T uint32 | uint64] struct {
	*parquetfile.Numbers[T]
	kind arrow.DataType
}

func (c numberColumn[T]) close() { c.Close() }

func (c numberColumn[T]) read(most int64) (arrow.Array, error) {
	valid := memory.NewBufferWithAllocator(arena.Allocator.Allocate(int(most+7)/8), arena.Allocator)
	defer valid.Release()
	values := memory.NewBufferWithAllocator(arena.Unzeroed(int(most)*binary.Size(T(0))), arena.Allocator)
	defer values.Release()
	rows, nulls, err := c.Read(arrow.GetData[T](values.Bytes()), valid.Bytes())
	if err != nil {
		return nil, err
	}
	buffers := []*memory.Buffer{nil, values}
	if nulls > 0 {
		buffers[0] = valid
	}
	data := array.NewData(c.kind, rows, buffers, nil, nulls, 0)
	defer data.Release()
	return array.MakeFromData(data), nil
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

package parquetout

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"mm1filter/columnar/internal/arena"
	"mm1filter/columnar/internal/freelist"
	"mm1filter/columnar/internal/reshape"
)

const (
	pageBytes = 256 << 10 // a page and its copies stay in the processor's cache
	// This many parts in a row, each with fewer rows than this, are joined into one.
	smallPart = 128
)

// A column is one column of one row group.
type column struct {
	field   arrow.Field
	plain   bool // a dictionary is not worth trying
	unifier *reshape.Unifier
	parts   []arrow.Array // without their dictionaries
	small   int           // how many of the last parts are small
	bytes   int           // of the parts

	// What encode leaves: the pages, and a footer that says where in file they are.
	file *bytes.Buffer
	meta *metadata.FileMetaData
	err  error
}

var filePool freelist.List[bytes.Buffer]

// add takes rows of values, and returns their size.
func (c *column) add(values arrow.Array, from, to int) int {
	slice := array.NewSliceData(values.Data(), int64(from), int64(to))
	defer slice.Release()
	part := reshape.Array(c.unifier.Strip(slice))
	size := reshape.Size(part.Data())
	c.parts, c.bytes = append(c.parts, part), c.bytes+size
	if c.small++; part.Len() >= smallPart {
		c.small = 0
	} else if c.small == smallPart {
		c.joinSmallParts()
	}
	return size
}

// joinSmallParts keeps a trickle of rows from costing an array for each.
func (c *column) joinSmallParts() {
	first := len(c.parts) - c.small
	c.small = 0
	joined, err := array.Concatenate(c.parts[first:], arena.Allocator)
	if err != nil {
		return // they can be written as they are
	}
	for _, part := range c.parts[first:] {
		part.Release()
	}
	c.parts = append(c.parts[:first], joined)
}

// encode writes and releases the parts. It may run beside other columns' encode.
func (c *column) encode(codec compress.Compression) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	field, values := c.stored()
	defer values.Release()
	if !field.Nullable && values.NullN() > 0 {
		return errors.New("it has nulls, though its schema says that it has none")
	}
	encode, dictionary := encodeAny, !c.plain
	switch field.Type.ID() {
	case arrow.FLOAT64:
		encode = encodeWords[float64]
	case arrow.INT64:
		encode = encodeWords[int64]
	default:
		dictionary = reshape.Contains(field.Type, reshape.IsDictionary) || dictionary && repetitive(values)
	}
	props := parquet.NewWriterProperties(
		parquet.WithAllocator(arena.Allocator),
		parquet.WithCompression(codec),
		parquet.WithDataPageSize(pageBytes),
		parquet.WithDictionaryDefault(dictionary),
	)
	c.file = filePool.Get()
	c.file.Reset()
	c.file.Grow(c.bytes + c.bytes/16)
	c.meta, err = encode(c.file, field, values, props)
	return err
}

// encodeAny writes a column's pages to out, within a file of their own, and describes them.
func encodeAny(out *bytes.Buffer, field arrow.Field, values *arrow.Chunked, props *parquet.WriterProperties) (*metadata.FileMetaData, error) {
	w, err := pqarrow.NewFileWriter(arrow.NewSchema([]arrow.Field{field}, nil), out, props,
		pqarrow.NewArrowWriterProperties(pqarrow.WithAllocator(arena.Allocator)))
	if err != nil {
		return nil, err
	}
	if err := w.NewRowGroupChecked(); err != nil {
		return nil, err
	}
	if err := w.WriteColumnChunked(values, 0, int64(values.Len())); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return w.FileMetadata()
}

// stored trades the parts for arrays that pqarrow can write.
func (c *column) stored() (arrow.Field, *arrow.Chunked) {
	wide := c.unifier.Widen(c.field)
	field := storable(wide)
	for i, part := range c.parts {
		restored := c.unifier.Restore(part.Data(), wide.Type)
		c.parts[i] = reshape.Array(reshape.Simplify(restored, field.Type))
		restored.Release()
		part.Release()
	}
	values := arrow.NewChunked(field.Type, c.parts)
	for _, part := range c.parts {
		part.Release()
	}
	c.parts = nil
	return field, values
}

// repetitive reports whether half of a sample from all over a column are repeats.
// Filling a dictionary only to give it up costs more than the rest of the encoding.
func repetitive(values *arrow.Chunked) bool {
	const sampleSize = 1024
	step := values.Len()/sampleSize | 1
	distinct, seen, row := make(map[string]struct{}), 0, 0
	for _, part := range values.Chunks() {
		value := reshape.RawValues(part.Data())
		if value == nil {
			return false
		}
		for ; row < part.Len(); row += step {
			if part.IsValid(row) {
				distinct[string(value(row))] = struct{}{}
				seen++
			}
		}
		row -= part.Len()
	}
	return 2*len(distinct) < seen
}

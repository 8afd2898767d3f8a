package parquetcopy

import (
	"cmp"
	"context"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	apache "github.com/apache/thrift/lib/go/thrift"

	"mm1filter/columnar/internal/arena"
	"mm1filter/columnar/internal/parquetfile"
	"mm1filter/columnar/internal/thrift"
)

// A selection is the rows of a row group that have come, and were not dropped.
type selection struct {
	seen, drops int64
	dropped     []uint64 // a bit for each row, up to the last that is dropped
}

// add takes the next rows, and those among them that are dropped, in order.
func (s *selection) add(rows int64, dropped []int) {
	for _, at := range dropped {
		row := s.seen + int64(at)
		for int64(len(s.dropped)) <= row/64 {
			s.dropped = append(s.dropped, 0)
		}
		s.dropped[row/64] |= 1 << (row % 64)
	}
	s.seen, s.drops = s.seen+rows, s.drops+int64(len(dropped))
}

func (s *selection) kept() int64 { return s.seen - s.drops }

func (s *selection) has(row int64) bool {
	return row < s.seen && (row/64 >= int64(len(s.dropped)) || s.dropped[row/64]>>(row%64)&1 == 0)
}

// filteredChunk has only the rows that came and were not dropped. Their levels and stored values
// are encoded again without being understood, so the schema still describes them.
func filteredChunk(c parquetfile.Chunk, g *group, codec compress.Compression, room *store) (chunk, error) {
	if _, err := c.Verify(); err != nil {
		return chunk{}, err
	}
	categories := categoriesOf(c)
	defer categories.Release()
	props := parquet.NewWriterProperties(
		parquet.WithAllocator(arena.Allocator),
		parquet.WithCompression(codec),
		parquet.WithDictionaryDefault(c.HasDictionary()),
		parquet.WithDictionaryPageSizeLimit(int64(len(categories.ValueBytes())+4*categories.Len())+parquet.DefaultDictionaryPageSizeLimit),
		parquet.WithDictionaryCostFallbackFor(c.Leaf.Path(), false),
		parquet.WithStats(plainlyOrdered(c)),
	)
	builder, out := metadata.NewColumnChunkMetaDataBuilder(props, c.Leaf), &pageSink{spool: spool{store: room}, open: true}
	pager, err := file.NewPageWriter(out, codec, props.CompressionLevel(), builder, 0, 0, arena.Allocator, false, nil, nil)
	if err != nil {
		return chunk{}, err
	}
	w := file.NewColumnChunkWriter(builder, closingPager{pager, out}, props)
	if categories.Len() > 0 {
		err = w.CurrentEncoder().(interface{ PutDictionary(arrow.Array) error }).PutDictionary(categories)
	}
	if err := cmp.Or(err, filters[c.Leaf.PhysicalType()](c, g, w), w.Close()); err != nil {
		return chunk{}, err
	}
	encoded := apache.NewTMemoryBuffer()
	if err := builder.Contents().MetaData.Write(context.Background(), apache.NewTCompactProtocolConf(encoded, nil)); err != nil {
		return chunk{}, err
	}
	meta, _, err := thrift.Parse(encoded.Bytes())
	meta = meta.Without(parquetfile.MetaEncodingCounts) // which come in the order of a map, so that two runs would differ
	for _, id := range []int16{parquetfile.MetaPath, parquetfile.MetaKeyValues} {
		meta = meta.With(id, c.Meta.Get(id))
	}
	out.plainSize = builder.TotalUncompressedSize()
	return spooledChunk(meta, &out.spool, codec, meta.Get(parquetfile.MetaDataOffset).Int()-firstOffset), err
}

// categoriesOf returns a dictionary of text, which has to stay as it is: pandas and R
// take a factor's levels from it, with their order and those that no row has.
func categoriesOf(c parquetfile.Chunk) *array.Binary {
	b, seen := array.NewBinaryBuilder(arena.Allocator, arrow.BinaryTypes.Binary), map[string]bool{}
	defer b.Release()
	for entry := range c.DictionaryTexts {
		if !seen[string(entry)] {
			seen[string(entry)] = true
			b.Append(entry)
		}
	}
	return b.NewBinaryArray()
}

// plainlyOrdered reports whether the leaf's values sort as integers. Other types get no statistics:
// readers differ on NaN, and arrow-go's bounds are wrong for float16 and for empty text.
func plainlyOrdered(c parquetfile.Chunk) bool {
	isInteger := c.Leaf.PhysicalType() == parquet.Types.Int32 || c.Leaf.PhysicalType() == parquet.Types.Int64
	return isInteger && c.Column().Loss.Extent < parquetfile.Unknown
}

var filters = map[parquet.Type]func(parquetfile.Chunk, *group, file.ColumnChunkWriter) error{
	parquet.Types.Boolean:           filter[bool],
	parquet.Types.Int32:             filter[int32],
	parquet.Types.Int64:             filter[int64],
	parquet.Types.Int96:             filter[parquet.Int96],
	parquet.Types.Float:             filter[float32],
	parquet.Types.Double:            filter[float64],
	parquet.Types.ByteArray:         filter[parquet.ByteArray],
	parquet.Types.FixedLenByteArray: filter[parquet.FixedLenByteArray],
}

func filter[T any](c parquetfile.Chunk, g *group, w file.ColumnChunkWriter) error {
	const run = 256 // entries between two looks at the page's size
	writer := w.(interface {
		WriteBatch(values []T, definition, repetition []int16) (int64, error)
	})
	var kept parquetfile.Entries[T]
	var writeErr error
	row, keep, present := int64(-1), false, c.Leaf.MaxDefinitionLevel()
	err := parquetfile.EachRun(c, run, func(e parquetfile.Entries[T]) bool {
		kept = parquetfile.Entries[T]{Definition: kept.Definition[:0], Repetition: kept.Repetition[:0], Values: kept.Values[:0]}
		for i, level := range e.Definition {
			if e.Repetition[i] == 0 {
				row++
				keep = g.rows.has(row)
			}
			if keep {
				kept.Definition, kept.Repetition = append(kept.Definition, level), append(kept.Repetition, e.Repetition[i])
			}
			if level == present {
				if keep {
					kept.Values = append(kept.Values, e.Values[0])
				}
				e.Values = e.Values[1:]
			}
		}
		if len(kept.Definition) > 0 {
			_, writeErr = writer.WriteBatch(kept.Values, kept.Definition, kept.Repetition)
		}
		return writeErr == nil && row < g.rows.seen
	})
	if err == nil && writeErr == nil && (row+1 < g.rows.seen || row >= g.Rows) {
		err = fmt.Errorf("it does not have the %d rows that row group %d counts", g.Rows, g.Index+1)
	}
	return cmp.Or(err, writeErr)
}

// firstOffset is where arrow-go is told that a chunk starts, since it takes an offset of 0 for none.
const firstOffset = 1

// A pageSink takes the pages that arrow-go writes.
type pageSink struct {
	spool
	open bool
}

func (s *pageSink) Tell() int64 { return firstOffset + s.size }

func (s *pageSink) Write(data []byte) (int, error) {
	if !s.open {
		return len(data), nil
	}
	owned := arena.Unzeroed(len(data))
	copy(owned, data)
	s.add(owned)
	return len(data), nil
}

// A closingPager leaves out the copy of the chunk's description that arrow-go may write after the pages.
type closingPager struct {
	file.PageWriter
	sink *pageSink
}

func (p closingPager) Close(hasDictionary, fellBack bool) error {
	p.sink.open = false
	return p.PageWriter.Close(hasDictionary, fellBack)
}

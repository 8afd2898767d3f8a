package parquetcopy

import (
	"io"
	"runtime"
	"slices"
	"sync"

	"github.com/apache/arrow-go/v18/parquet/compress"

	"mm1filter/columnar/internal/parquetfile"
	"mm1filter/columnar/internal/thrift"
)

// A chunk is ready to be written.
type chunk struct {
	meta  thrift.Struct // its ColumnMetaData, with offsets from its first page
	pages func(*output) error
	bloom *io.SectionReader // nil for none
}

// spooledChunk completes meta from the pages, which start with a dictionary of the given size.
func spooledChunk(meta thrift.Struct, pages *spool, codec compress.Compression, dictionarySize int64) chunk {
	meta = meta.With(parquetfile.MetaCodec, thrift.I32(codec)).
		With(parquetfile.MetaPlainSize, thrift.I64(pages.plainSize)).
		With(parquetfile.MetaStoredSize, thrift.I64(pages.size)).
		With(parquetfile.MetaDataOffset, thrift.I64(dictionarySize)).
		Without(parquetfile.MetaDictionaryOffset)
	if dictionarySize > 0 {
		meta = meta.With(parquetfile.MetaDictionaryOffset, thrift.I64(0))
	}
	return chunk{meta: meta, pages: pages.drain}
}

// copiedChunk has the input's bytes.
func copiedChunk(c parquetfile.Chunk) (chunk, error) {
	pages, err := c.Stored()
	if err != nil {
		return chunk{}, err
	}
	meta := c.Meta.With(parquetfile.MetaStoredSize, thrift.I64(pages.Size()))
	if meta.Get(parquetfile.MetaDictionaryOffset).Int() != c.Start() {
		meta = meta.Without(parquetfile.MetaDictionaryOffset)
	}
	if meta.Get(parquetfile.MetaDataOffset).Int() == 0 {
		meta = meta.With(parquetfile.MetaDataOffset, thrift.I64(c.Start()))
	}
	return chunk{meta: moved(meta, -c.Start()), pages: func(out *output) error { return out.copy(pages) }}, nil
}

// moved shifts the offsets of a chunk's pages.
func moved(meta thrift.Struct, by int64) thrift.Struct {
	for _, id := range []int16{parquetfile.MetaDataOffset, parquetfile.MetaDictionaryOffset} {
		if offset := meta.Get(id); offset.IsSet() {
			meta = meta.With(id, thrift.I64(offset.Int()+by))
		}
	}
	return meta
}

// keptChunk changes a chunk no more than it must.
func (s *Sink) keptChunk(g *group, c parquetfile.Chunk) (kept chunk, err error) {
	defer parquetfile.Recover(&err)
	codec := c.Codec()
	if _, unwritable := compress.GetCodec(codec); s.Recompress || unwritable != nil && g.written() < g.Rows {
		codec = s.Codec
	}
	switch {
	case g.written() < g.Rows:
		kept, err = filteredChunk(c, g, codec, &s.rewritten)
	case codec != c.Codec():
		kept, err = recompressedChunk(c, codec, &s.rewritten)
	default:
		kept, err = copiedChunk(c)
	}
	kept.bloom = c.Bloom() // it may match rows that were dropped, as any Bloom filter may match what is not there
	return kept, err
}

// chunkMakers returns a function that makes each of the output's chunks.
func (s *Sink) chunkMakers(g *group) (makers []func() (chunk, error)) {
	for i, origin := range g.kept {
		if origin.Constant != nil {
			makers = append(makers, func() (chunk, error) {
				return constantChunk(s.footer.fields[i], origin.Constant, g.written(), s.Codec, &s.rewritten)
			})
			continue
		}
		for leaf := range origin.Column.Leaves {
			makers = append(makers, func() (chunk, error) {
				c, err := s.keptChunk(g, g.Chunk(origin.Column.FirstLeaf+leaf))
				if err != nil {
					err = g.reader.ColumnFailure(origin.Column.Name, g.before, err)
				}
				return c, err
			})
		}
	}
	for i := range g.added {
		makers = append(makers, func() (chunk, error) { return g.added[i].chunk(g.written(), s.Codec), nil })
	}
	return makers
}

// writeGroup makes the chunks, one on each core, writes them, and adds the row group to the footer.
func (s *Sink) writeGroup(g *group) error {
	var chunks []chunk
	var starts []int64
	for makers := range slices.Chunk(s.chunkMakers(g), runtime.GOMAXPROCS(0)) {
		made, errs := make([]chunk, len(makers)), make([]error, len(makers))
		var making sync.WaitGroup
		for i, maker := range makers {
			making.Go(func() { made[i], errs[i] = maker() })
		}
		making.Wait()
		for i, c := range made {
			if errs[i] != nil {
				return errs[i]
			}
			chunks, starts = append(chunks, c), append(starts, s.out.size)
			if err := c.pages(s.out); err != nil {
				return err
			}
		}
	}
	entry := groupEntry{rows: g.written(), start: starts[0], size: s.out.size - starts[0], sorting: g.sorting()}
	for i, c := range chunks {
		// Page indexes are left out, with the rest of the input's ColumnChunk: the added columns have none.
		meta := moved(c.meta, starts[i]).Without(parquetfile.MetaIndexOffset, parquetfile.MetaBloomOffset, parquetfile.MetaBloomSize)
		if c.bloom != nil {
			meta = meta.With(parquetfile.MetaBloomOffset, thrift.I64(s.out.size)).With(parquetfile.MetaBloomSize, thrift.I32(c.bloom.Size()))
			if err := s.out.copy(c.bloom); err != nil {
				return err
			}
		}
		entry.addChunk(starts[i], meta)
	}
	s.footer.addGroup(entry)
	return nil
}

// sorting returns the columns by which the rows are sorted, under their new numbers, as far as they are kept.
func (g *group) sorting() (columns []thrift.Value) {
	sorted := g.Fields.Get(parquetfile.GroupSorting).List()
	if len(sorted) == 0 {
		return nil
	}
	places, next := map[int64]int{}, 0
	for _, origin := range g.kept {
		if origin.Constant != nil {
			next++
			continue
		}
		for leaf := range origin.Column.Leaves {
			places[int64(origin.Column.FirstLeaf+leaf)], next = next, next+1
		}
	}
	for _, column := range sorted {
		place, kept := places[column.Struct().Get(parquetfile.SortingLeaf).Int()]
		if !kept {
			break
		}
		columns = append(columns, column.Struct().With(parquetfile.SortingLeaf, thrift.I32(place)).Value())
	}
	return columns
}

package parquetcopy

import (
	"io"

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
func (s *Sink) keptChunk(g *group, c parquetfile.Chunk, filtered bool) (kept chunk, err error) {
	defer parquetfile.Recover(&err)
	codec := c.Codec()
	if _, unwritable := compress.GetCodec(codec); s.Recompress || unwritable != nil && filtered {
		codec = s.Codec
	}
	switch {
	case filtered:
		kept, err = filteredChunk(c, g, codec, &s.rewritten)
	case codec != c.Codec():
		kept, err = recompressedChunk(c, codec, &s.rewritten)
	default:
		kept, err = copiedChunk(c)
	}
	kept.bloom = c.Bloom() // it may match rows that were dropped, as any Bloom filter may match what is not there
	return kept, err
}

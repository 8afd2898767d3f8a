package parquetout

import (
	"bytes"
	"encoding/binary"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	pqfile "github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"mm1filter/columnar/internal/arena"
)

// A plain page of 64-bit numbers is little more than Arrow's own buffers. They are
// most of what is written, so they are laid out here, and skip the library's general path.

const (
	pageRows = pageBytes / 8
	// levelBytes is room for a page's definition levels: a length, a run's header and a bitmap.
	// It keeps the values after it aligned.
	levelBytes = 16 + pageRows/8
)

// A page gathers rows from any number of arrays.
type page struct {
	rows, nulls int
	valid       [pageRows / 8]byte
	data        []byte // room for the levels, and then the values that are not null
	compressed  bytes.Buffer
}

var pagePool = sync.Pool{New: func() any { return &page{data: make([]byte, levelBytes, levelBytes+pageBytes)} }}

// encodePlain writes a float64 or int64 column's pages to out, and describes them.
func encodePlain[T int64 | float64](out *bytes.Buffer, field arrow.Field, values *arrow.Chunked, props *parquet.WriterProperties) (*metadata.FileMetaData, error) {
	schema, err := pqarrow.ToParquet(arrow.NewSchema([]arrow.Field{field}, nil), props, pqarrow.DefaultWriterProps())
	if err != nil {
		return nil, err
	}
	file := metadata.NewFileMetadataBuilder(schema, props, nil)
	group := file.AppendRowGroup()
	chunk, codec := group.NextColumnChunk(), props.Compression()
	pager, err := pqfile.NewPageWriter(teller{out}, codec, props.CompressionLevel(), chunk, 0, 0, arena.Allocator, false, nil, nil)
	if err != nil {
		return nil, err
	}
	var seen bounds[T]
	p, left := pagePool.Get().(*page), values.Len()
	for _, part := range values.Chunks() {
		for from := 0; from < part.Len(); {
			n := min(part.Len()-from, pageRows-p.rows)
			p.add(part, from, n)
			if from, left = from+n, left-n; p.rows == pageRows || left == 0 {
				seen.add(p.data[levelBytes:])
				if err := p.flush(pager, codec, field.Nullable); err != nil {
					return nil, err
				}
			}
		}
	}
	pagePool.Put(p)
	chunk.SetStats(seen.statistics(values.NullN()))
	if err := pager.Close(false, false); err != nil {
		return nil, err
	}
	group.SetNumRows(values.Len())
	if err := group.Finish(0, 0); err != nil {
		return nil, err
	}
	return file.Snapshot()
}

type teller struct{ *bytes.Buffer }

func (t teller) Tell() int64 { return int64(t.Len()) }

func (p *page) add(part arrow.Array, from, n int) {
	values := part.Data().Buffers()[1].Bytes()[8*(part.Data().Offset()+from):][:8*n]
	if part.NullN() == 0 {
		bitutil.SetBitsTo(p.valid[:], int64(p.rows), int64(n), true)
		p.data = append(p.data, values...)
	} else {
		for i := range n {
			if part.IsNull(from + i) {
				p.nulls++
				continue
			}
			bitutil.SetBit(p.valid[:], p.rows+i)
			p.data = append(p.data, values[8*i:][:8]...)
		}
	}
	p.rows += n
}

// levels returns the definition levels as one run: of repeats, or of packed bits.
func (p *page) levels() []byte {
	levels := make([]byte, 4, 16)
	if p.nulls == 0 {
		levels = append(binary.AppendUvarint(levels, uint64(p.rows)<<1), 1)
	} else {
		bits := p.valid[:(p.rows+7)/8]
		levels = append(binary.AppendUvarint(levels, uint64(len(bits))<<1|1), bits...)
	}
	binary.LittleEndian.PutUint32(levels, uint32(len(levels)-4))
	return levels
}

func (p *page) flush(pager pqfile.PageWriter, codec compress.Compression, nullable bool) error {
	data := p.data[levelBytes:]
	if nullable {
		levels := p.levels()
		data = p.data[levelBytes-len(levels):]
		copy(data, levels)
	}
	size := int32(len(data))
	p.compressed.Reset()
	if codec == compress.Codecs.Snappy {
		data = snappy(&p.compressed, data)
	} else if pager.HasCompressor() {
		data = pager.Compress(&p.compressed, data)
	}
	rle := parquet.Encodings.RLE
	page := pqfile.NewDataPageV1(memory.NewBufferBytes(data), int32(p.rows), parquet.Encodings.Plain, rle, rle, size)
	defer page.Release()
	_, err := pager.WriteDataPage(page)
	p.rows, p.nulls, p.data = 0, 0, p.data[:levelBytes]
	clear(p.valid[:])
	return err
}

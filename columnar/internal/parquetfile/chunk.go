package parquetfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sort"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"mm1filter/columnar/internal/thrift"
)

// A Chunk is one leaf's pages in one row group.
type Chunk struct {
	Meta  thrift.Struct // its ColumnMetaData
	Leaf  *schema.Column
	group *Group
	index int
}

// Chunk returns the chunk of a leaf, counted from 0 over all columns.
func (g *Group) Chunk(leaf int) Chunk {
	return Chunk{g.chunks[leaf].Struct().Get(ChunkMeta).Struct(), g.File.Library.MetaData().Schema.Column(leaf), g, leaf}
}

// Chunks returns the chunks of a column's leaves.
func (g *Group) Chunks(column int) []Chunk {
	c := &g.File.Columns[column]
	chunks := make([]Chunk, c.Leaves)
	for i := range chunks {
		chunks[i] = g.Chunk(c.FirstLeaf + i)
	}
	return chunks
}

// Column returns the column that the chunk's leaf belongs to.
func (c Chunk) Column() *Column {
	columns := c.group.File.Columns
	return &columns[sort.Search(len(columns), func(i int) bool { return columns[i].FirstLeaf > c.index })-1]
}

// HasDictionary reports whether the first page is one.
func (c Chunk) HasDictionary() bool {
	first, err := c.Pages().Next()
	return err == nil && first.IsDictionary()
}

// DictionaryTexts yields the entries of a BYTE_ARRAY chunk's dictionary, each of which lasts until the next.
// It stops at damage, which is for decoding to report.
func (c Chunk) DictionaryTexts(yield func([]byte) bool) {
	pages := c.Pages()
	defer pages.Close()
	first, err := pages.Next()
	if err != nil || !first.IsDictionary() || c.Leaf.PhysicalType() != parquet.Types.ByteArray {
		return
	}
	data, _ := pages.Plain(first)
	for left := first.Values(); left > 0 && len(data) >= 4; left-- {
		end := 4 + int(binary.LittleEndian.Uint32(data))
		if end > len(data) || !yield(data[4:end]) {
			return
		}
		data = data[end:]
	}
}

// Codec returns the compression of the chunk's pages.
func (c Chunk) Codec() compress.Compression { return compress.Compression(c.Meta.Get(MetaCodec).Int()) }

// Values counts the chunk's values, with its nulls and empty lists.
func (c Chunk) Values() int64 { return c.Meta.Get(MetaValues).Int() }

// Start returns the offset of the first page. Some writers give a dictionary that is absent the offset 0.
func (c Chunk) Start() int64 {
	start := c.Meta.Get(MetaDataOffset).Int()
	if dictionary := c.Meta.Get(MetaDictionaryOffset).Int(); dictionary > 0 && (dictionary < start || start == 0) {
		return dictionary
	}
	return start
}

// CheckRows compares the footer's counts for the chunk and its row group, which is all that can be checked without decoding.
func (c Chunk) CheckRows() error {
	if values, rows := c.Values(), c.group.Rows; values < rows || values > rows && c.Leaf.MaxRepetitionLevel() == 0 {
		return fmt.Errorf("it has %d values for the %d rows of row group %d", values, rows, c.group.Index+1)
	}
	return nil
}

// Stored returns the bytes of the chunk's pages.
func (c Chunk) Stored() (*io.SectionReader, error) {
	size := c.Meta.Get(MetaStoredSize).Int()
	if !c.group.File.Footer.Get(FileColumnOrders).IsSet() {
		// Among writers this old is parquet-mr before 1.2.9, whose size leaves out the dictionary's header.
		pages := c.Pages()
		defer pages.Close()
		if err := pages.Each(func(Page) error { return nil }); err != nil {
			return nil, err
		}
		size = max(size, pages.at-c.Start())
	}
	return c.group.File.section(c.Start(), size)
}

// Bloom returns the bytes of the chunk's Bloom filter, or nil if it has none that is sound.
func (c Chunk) Bloom() *io.SectionReader {
	offset := c.Meta.Get(MetaBloomOffset).Int()
	if offset <= 0 {
		return nil
	}
	header, size, err := c.group.File.readStruct(offset, nil)
	if bits := header.Get(bloomBytes).Int(); err == nil && bits > 0 {
		filter, _ := c.group.File.section(offset, int64(size)+bits)
		return filter
	}
	return nil
}

var errOutside = errors.New("its pages lie outside the file")

func (f *File) section(offset, size int64) (*io.SectionReader, error) {
	if offset < int64(len(Magic)) || size < 0 || size > f.data.Size()-offset {
		return nil, errOutside
	}
	return io.NewSectionReader(f.data, offset, size), nil
}

// Verify is called before the chunk is decoded. It checks what arrow-go does not: the pages' checksums, and that
// their codec and encodings are ones that it has. A simple chunk is not nested, and has only plain and dictionary pages.
func (c Chunk) Verify() (simple bool, err error) {
	if _, err := codecFor(c.Codec()); err != nil {
		return false, err
	}
	simple = c.Leaf.MaxRepetitionLevel() == 0 && c.Leaf.MaxDefinitionLevel() <= 1
	pages := c.Pages()
	defer pages.Close()
	err = pages.Each(func(p Page) (err error) {
		simple = simple && p.simple(c.Leaf.MaxDefinitionLevel() > 0)
		if p.Header.Get(pageChecksum).IsSet() {
			_, err = pages.stored(p)
		}
		if err == nil && p.IsData() && !decodable(p.Encoding(), c.Leaf.PhysicalType()) {
			err = Unsupported(fmt.Sprintf("its encoding, %s of %s, is not supported: write it with a plain or dictionary encoding, or leave it out with --keep",
				encodingName(p.Encoding()), c.Leaf.PhysicalType()))
		}
		return err
	})
	return simple, err
}

// decodable lists the pairs that arrow-go has a decoder for.
func decodable(e parquet.Encoding, t parquet.Type) bool {
	encodings, types := parquet.Encodings, parquet.Types
	switch e {
	case encodings.Plain:
		return true
	case encodings.PlainDict, encodings.RLEDict:
		return t != types.Boolean
	case encodings.RLE:
		return t == types.Boolean
	case encodings.DeltaBinaryPacked:
		return t == types.Int32 || t == types.Int64
	case encodings.DeltaLengthByteArray, encodings.DeltaByteArray:
		return t == types.ByteArray
	case encodings.ByteStreamSplit:
		return t != types.Boolean && t != types.Int96 && t != types.ByteArray
	case encodings.ALP:
		return t == types.Float || t == types.Double
	}
	return false
}

func encodingName(e parquet.Encoding) string {
	if name := e.String(); name != "<UNSET>" {
		return name
	}
	return fmt.Sprintf("number %d", e)
}

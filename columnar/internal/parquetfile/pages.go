package parquetfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"

	"mm1filter/columnar/internal/arena"
	"mm1filter/columnar/internal/thrift"
)

// A header is usually some tens of bytes, but its statistics may hold two whole values.
const (
	usualHeaderBytes = 256
	maxHeaderBytes   = 16 << 20
)

// ErrChecksum marks a page whose bytes have changed since they were written.
var ErrChecksum = errors.New("does not match its checksum")

var errPageHeader = errors.New("a page's header is malformed")

// A Page is known by its header, which lasts until the next page is read.
type Page struct {
	Header  thrift.Struct
	details thrift.Struct // the header of its kind
	body    int64         // where its bytes start
}

// IsData reports whether the page holds rows.
func (p Page) IsData() bool { return p.kind() == kindData || p.kind() == kindDataV2 }

// IsDictionary reports whether the page is the chunk's dictionary.
func (p Page) IsDictionary() bool { return p.kind() == kindDictionary }

// Values counts a data page's values with its nulls, or a dictionary's entries.
func (p Page) Values() int { return int(p.details.Get(dataValues).Int()) }

// Encoding returns that of the page's values.
func (p Page) Encoding() parquet.Encoding {
	if p.kind() == kindDataV2 {
		return parquet.Encoding(p.details.Get(v2Encoding).Int())
	}
	return parquet.Encoding(p.details.Get(dataEncoding).Int())
}

func (p Page) kind() int64       { return p.Header.Get(pageKind).Int() }
func (p Page) plainSize() int64  { return p.Header.Get(pagePlainSize).Int() }
func (p Page) storedSize() int64 { return p.Header.Get(pageStoredSize).Int() }

// levelsSize is how much of the page is never compressed: the levels of a version 2 page.
func (p Page) levelsSize() int64 {
	if p.kind() != kindDataV2 {
		return 0
	}
	return p.details.Get(v2RepetitionSize).Int() + p.details.Get(v2DefinitionSize).Int()
}

// Pages reads a chunk's pages in order.
type Pages struct {
	chunk    Chunk
	at, left int64 // the next header's offset, and the values still to come

	header        [usualHeaderBytes]byte
	packed, plain []byte // from the arena
}

// Pages starts at the chunk's first page. The caller closes the result.
func (c Chunk) Pages() *Pages { return &Pages{chunk: c, at: c.Start(), left: c.Values()} }

// Close frees the memory of the bytes that were returned.
func (r *Pages) Close() {
	arena.Allocator.Free(r.packed)
	arena.Allocator.Free(r.plain)
	r.packed, r.plain = nil, nil
}

// Next reads a header. It returns io.EOF once the chunk's values have all come.
func (r *Pages) Next() (Page, error) {
	if r.left <= 0 {
		return Page{}, io.EOF
	}
	f := r.chunk.group.File
	header, size, err := f.readStruct(r.at, r.header[:])
	if err != nil {
		return Page{}, errPageHeader
	}
	p := Page{Header: header, body: r.at + int64(size)}
	switch p.kind() {
	case kindData:
		p.details = header.Get(pageData).Struct()
	case kindDictionary:
		p.details = header.Get(pageDictionary).Struct()
	case kindDataV2:
		p.details = header.Get(pageDataV2).Struct()
	}
	if max(p.plainSize(), p.storedSize()) > maxPageBytes {
		return Page{}, Unsupported(fmt.Sprintf("a page is past the limit of %d GiB: the data is corrupt, or must be written in smaller pages", maxPageBytes>>30))
	}
	if levels := p.levelsSize(); p.Values() < 0 || levels < 0 || levels > min(p.plainSize(), p.storedSize()) || p.IsData() && p.details == nil {
		return Page{}, errPageHeader
	}
	if _, err := f.section(p.body, p.storedSize()); err != nil {
		return Page{}, err
	}
	if r.at = p.body + p.storedSize(); p.IsData() {
		r.left -= int64(p.Values())
	}
	return p, nil
}

// Each calls use on the remaining pages.
func (r *Pages) Each(use func(Page) error) error {
	for {
		p, err := r.Next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = use(p)
		}
		if err != nil {
			return err
		}
	}
}

// readStruct reads a struct of unknown length, into room if that is enough.
func (f *File) readStruct(offset int64, room []byte) (thrift.Struct, int, error) {
	for {
		n, readErr := f.data.ReadAt(room, offset)
		s, size, err := thrift.Parse(room[:n])
		if err != io.ErrUnexpectedEOF || readErr != nil || n >= maxHeaderBytes {
			return s, size, err
		}
		room = make([]byte, max(usualHeaderBytes, 16*n))
	}
}

// padding is the capacity that a page's bytes have past their end, so that a word can be loaded from any of them.
const padding = 8

// resize returns arena memory of the given size, without the old contents.
func resize(room []byte, size int) []byte {
	if size+padding > cap(room) {
		arena.Allocator.Free(room)
		room = arena.Unzeroed(size + padding)
	}
	return room[:size]
}

// stored returns a page's bytes as they are in the file, once they match its checksum, if it has one.
func (r *Pages) stored(p Page) ([]byte, error) {
	r.packed = resize(r.packed, int(p.storedSize()))
	if _, err := r.chunk.group.File.data.ReadAt(r.packed, p.body); err != nil {
		return nil, err
	}
	if sum := p.Header.Get(pageChecksum); sum.IsSet() && uint32(sum.Int()) != crc32.ChecksumIEEE(r.packed) {
		return nil, fmt.Errorf("the page at byte %d %w", p.body, ErrChecksum)
	}
	return r.packed, nil
}

// Plain returns a page's bytes, checked and decompressed. They last until the next call.
func (r *Pages) Plain(p Page) ([]byte, error) {
	codec, err := codecFor(r.chunk.Codec())
	if err != nil {
		return nil, err
	}
	data, err := r.stored(p)
	if err != nil {
		return nil, err
	}
	flag := p.details.Get(v2Compressed)
	if r.chunk.Codec() != compress.Codecs.Uncompressed && (p.kind() != kindDataV2 || !flag.IsSet() || flag.Bool()) {
		r.plain = resize(r.plain, int(p.plainSize()))
		levels := copy(r.plain, data[:p.levelsSize()])
		values, err := compress.Decode(codec, r.plain[levels:], data[levels:])
		if err != nil {
			return nil, fmt.Errorf("a page cannot be decompressed: %w", err)
		}
		if len(values) != len(r.plain)-levels {
			return nil, errPageSize
		}
		if data = r.plain; len(values) > 0 && &values[0] != &data[levels] { // the codec used memory of its own
			copy(data[levels:], values)
		}
	}
	if int64(len(data)) != p.plainSize() {
		return nil, errPageSize
	}
	return data, nil
}

var errPageSize = errors.New("a page is not the size that its header says")

package parquetfile

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/parquet"

	"mm1filter/columnar/internal/arena"
)

// Numbers decodes a chunk of 32-bit or 64-bit values that are not nested, and that Verify found simple.
// Scenario columns are nearly all of this kind. They are decoded straight into the
// caller's memory, without arrow-go's array of levels and array of indices.
type Numbers[T uint32 | uint64] struct {
	pages      *Pages
	optional   bool
	dictionary []byte // from the arena

	left    int // rows of the current page
	levels  runs
	coded   bool
	indices runs   // if coded
	plain   []byte // if not
}

// NewNumbers starts at the chunk's first row. The caller closes the result.
func NewNumbers[T uint32 | uint64](c Chunk) *Numbers[T] {
	return &Numbers[T]{pages: c.Pages(), optional: c.Leaf.MaxDefinitionLevel() > 0}
}

// Close frees the decoder's memory.
func (d *Numbers[T]) Close() {
	d.pages.Close()
	arena.Allocator.Free(d.dictionary)
	d.dictionary = nil
}

// Read fills values, or their start if the chunk ends. A null is 0, and its bit in valid is clear.
// If there are no nulls, valid means nothing.
func (d *Numbers[T]) Read(values []T, valid []byte) (rows, nulls int, err error) {
	for rows < len(values) {
		if d.left == 0 {
			if err := d.nextPage(); err == io.EOF {
				break
			} else if err != nil {
				return 0, 0, err
			}
			continue
		}
		n := min(d.left, len(values)-rows)
		present := n
		if d.optional {
			if present, err = d.levels.readBits(valid, rows, n); err != nil {
				return 0, 0, err
			}
		}
		if err := d.readPresent(values[rows:][:present]); err != nil {
			return 0, 0, err
		}
		spread(values[rows:][:n], present, valid, rows)
		rows, nulls, d.left = rows+n, nulls+n-present, d.left-n
	}
	return rows, nulls, nil
}

func (d *Numbers[T]) readPresent(values []T) error {
	if d.coded {
		return lookUp(&d.indices, arrow.GetData[T](d.dictionary), values)
	}
	room := arrow.GetBytes(values)
	if len(room) > len(d.plain) {
		return errShortPage
	}
	d.plain = d.plain[copy(room, d.plain):]
	return nil
}

// spread moves the first values to the rows whose bits are set, counted from at.
func spread[T any](values []T, present int, valid []byte, at int) {
	for row := len(values) - 1; row >= present; row-- {
		var v T
		if bitutil.BitIsSet(valid, at+row) {
			present--
			v = values[present]
		}
		values[row] = v
	}
}

func (d *Numbers[T]) nextPage() error {
	p, err := d.pages.Next()
	if err != nil || !p.IsData() && !p.IsDictionary() {
		return err
	}
	data, err := d.pages.Plain(p)
	if err != nil {
		return err
	}
	if p.IsDictionary() {
		size := p.Values() * binary.Size(T(0))
		if size > len(data) || d.dictionary != nil {
			return errors.New("its dictionary is malformed")
		}
		d.dictionary = arena.Unzeroed(size)
		copy(d.dictionary, data)
		return nil
	}
	start, end := p.details.Get(v2RepetitionSize).Int(), p.levelsSize()
	if p.kind() == kindData && d.optional {
		if len(data) < 4 {
			return errShortPage
		}
		start, end = 4, 4+int64(binary.LittleEndian.Uint32(data))
	} else if p.kind() == kindData {
		start = 0
	}
	if start < 0 || start > end || end > int64(len(data)) {
		return errShortPage
	}
	d.left, d.levels, d.plain = p.Values(), runs{data: data[start:end], width: 1}, data[end:]
	d.coded, d.indices = p.Encoding() != parquet.Encodings.Plain, runs{}
	if d.coded && len(d.plain) > 0 { // a page of nulls may lack even the width
		if d.indices = (runs{data: d.plain[1:], width: int(d.plain[0])}); d.indices.width > 32 {
			return errIndex
		}
	}
	return nil
}

// simple reports whether Numbers can decode the page.
func (p Page) simple(optional bool) bool {
	e := parquet.Encodings
	if optional && p.kind() == kindData && parquet.Encoding(p.details.Get(dataDefinitionEncoding).Int()) != e.RLE {
		return false
	}
	return !p.IsData() && !p.IsDictionary() || slices.Contains([]parquet.Encoding{e.Plain, e.PlainDict, e.RLEDict}, p.Encoding())
}

package parquetout

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/klauspost/compress/s2"
)

// A general search for matches costs more than all else that is done to a page of numbers.
// Their matches are at whole words, so a page is compressed with one branchless step for each.

// The kinds of Snappy element, in the low bits of its tag.
const (
	shortCopy   = 1       // of 4 to 11 bytes, with one byte of offset
	farCopy     = 2       // with two
	longLiteral = 63 << 2 // its length, less one, follows in four bytes
	leastMatch  = 4
)

// A wordPacker compresses words into room, which has 9 bytes for each and 16 more, and returns the length.
type wordPacker func(room []byte, words []uint64) int

// snappy compresses a page into buffer. The page has 64-bit values from the offset start on.
// If its middle does not shrink, as with computed floats, it is stored as one literal.
func snappy(buffer *bytes.Buffer, page []byte, start int, pack wordPacker) []byte {
	const probeWords = 1 << 10
	buffer.Grow(max(s2.MaxEncodedLen(len(page)), len(page)*9/8) + 64)
	room, words := buffer.AvailableBuffer(), arrow.GetData[uint64](page[start:])
	if len(words) < 4*probeWords {
		return s2.EncodeSnappy(room, page)
	}
	if pack(room[:cap(room)], words[len(words)/2:][:probeWords]) > 8*probeWords*15/16 {
		start, words = len(page), nil
	}
	room = binary.AppendUvarint(room, uint64(len(page)))
	if start > 0 {
		room = append(binary.LittleEndian.AppendUint32(append(room, longLiteral), uint32(start-1)), page[:start]...)
	}
	return room[:len(room)+pack(room[len(room):cap(room)], words)]
}

// packIntegers copies the high bytes that a word shares with the one before it.
func packIntegers(room []byte, words []uint64) (n int) {
	var before uint64
	for i, w := range words {
		shared := bits.LeadingZeros64((w^before)|1) / 8
		shared &= unless((shared - leastMatch) | (i - 1))
		out := (*[16]byte)(room[n:])
		out[0] = byte(7-shared) << 2
		binary.LittleEndian.PutUint64(out[1:], w)
		binary.LittleEndian.PutUint16(out[9-shared&7:], 8<<8|uint16(shared-leastMatch)<<2&0xff|shortCopy)
		n, before = n+9-shared+shared>>1&2, w
	}
	return n
}

// packFloats copies the low bytes that a word shares with an earlier one, as short decimals mostly do.
func packFloats(room []byte, words []uint64) (n int) {
	var latest [1 << 12]uint16 // by a hash of the low half; a page has at most 2¹⁶ words
	for i, w := range words {
		slot := &latest[uint32(w)*0x9e3779b1>>20]
		back := i - int(*slot)
		shared := bits.TrailingZeros64(w^words[*slot]) / 8
		*slot = uint16(i)
		match := unless((shared - leastMatch) | (back - 1) | (1<<13 - 1 - back))
		out, copied := (*[16]byte)(room[n:]), 3&match
		shared &= match
		binary.LittleEndian.PutUint32(out[:], uint32(back)<<11|uint32(shared-1)<<2&0xff|farCopy)
		out[copied&3] = byte(7-shared) << 2
		binary.LittleEndian.PutUint64(out[copied&3+1:], w>>(8*shared&63))
		n += copied + 9 - shared - shared>>3
	}
	return n
}

// unless is all ones unless x is negative, and then 0. Whether a word matches is too erratic to branch on.
func unless(x int) int { return ^x >> 63 }

// fastSnappy replaces the library's encoder, which searches harder than a page is worth.
type fastSnappy struct{ compress.Codec }

func (fastSnappy) Encode(dst, src []byte) []byte { return s2.EncodeSnappy(dst, src) }

func (c fastSnappy) EncodeLevel(dst, src []byte, _ int) []byte { return c.Encode(dst, src) }

func init() {
	if codec, err := compress.GetCodec(compress.Codecs.Snappy); err == nil {
		compress.RegisterCodec(compress.Codecs.Snappy, fastSnappy{codec})
	}
}

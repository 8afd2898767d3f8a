package parquetout

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/klauspost/compress/s2"
)

// A general search for matches costs more than all else that is done to a page of numbers.
// Their matches are at whole words, so a page is compressed with one branchless step for each.

// The kinds of Snappy element, in the low bits of its tag. These are fixed by the format.
const (
	shortCopy   = 1       // of 4 to 11 bytes, with one byte of offset
	farCopy     = 2       // with two
	longLiteral = 63 << 2 // its length, less one, follows in four bytes
	leastMatch  = 4       // the shortest copy that a shortCopy can hold
)

// The settings of the packers. They change a page's size and speed, never its values.
// Those not derived here are round numbers, and no search for better ones is on record.
const (
	// probeWords is the sample that decides whether a page is packed: 8 KiB, or 1/32 of a
	// full page. A page under four samples long is left to the general encoder.
	probeWords = 1 << 10
	// probeLimit is the most bytes that the sample may pack into. A saving under 1/16 is
	// given up, since a literal is written and read as one copy.
	probeLimit = 8 * probeWords * 15 / 16
	// hashBits makes packFloats' table 8 KiB, which leaves most of a 32 KiB L1 cache to the page.
	hashBits = 12
	// hashFactor is the usual multiplier of Fibonacci hashing, a prime next to 2³² over the golden ratio.
	hashFactor = 0x9e3779b1
	// maxWordsBack is as far as a farCopy reaches, with its 16 bits of offset in bytes.
	maxWordsBack = 1<<13 - 1
)

// A wordPacker compresses words into room, and returns the length. The room has 9 bytes for
// each word, which is a literal with its tag, and 16 more, since a packer stores past what it keeps.
type wordPacker func(room []byte, words []uint64) int

// snappy compresses a page into buffer. The page has 64-bit values from the offset start on.
// If its middle does not shrink, as with computed floats, it is stored as one literal.
func snappy(buffer *bytes.Buffer, page []byte, start int, pack wordPacker) []byte {
	// The 64 covers a packer's 16 spare bytes, the page's length and the header of its first literal.
	buffer.Grow(max(s2.MaxEncodedLen(len(page)), len(page)*9/8) + 64)
	room, words := buffer.AvailableBuffer(), arrow.GetData[uint64](page[start:])
	if len(words) < 4*probeWords {
		return s2.EncodeSnappy(room, page)
	}
	if pack(room[:cap(room)], words[len(words)/2:][:probeWords]) > probeLimit {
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
	var latest [1 << hashBits]uint16 // by a hash of the low half; a page has at most 2¹⁶ words
	for i, w := range words {
		slot := &latest[uint32(w)*hashFactor>>(32-hashBits)]
		back := i - int(*slot)
		shared := bits.TrailingZeros64(w^words[*slot]) / 8
		*slot = uint16(i)
		match := unless((shared - leastMatch) | (back - 1) | (maxWordsBack - back))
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

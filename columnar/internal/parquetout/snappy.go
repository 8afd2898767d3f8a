package parquetout

import (
	"bytes"
	"encoding/binary"

	"github.com/klauspost/compress/s2"
)

// snappy compresses a page of numbers into buffer. Computed floats seldom shrink,
// and the search costs more than all else that is done to them. So a page whose
// middle does not shrink is stored as one literal, which also reads back faster.
func snappy(buffer *bytes.Buffer, data []byte) []byte {
	const (
		probeBytes  = 8 << 10
		longLiteral = 63 << 2 // the tag of a literal whose length, less one, follows in four bytes
	)
	buffer.Grow(s2.MaxEncodedLen(len(data)))
	room := buffer.AvailableBuffer()
	if len(data) < 4*probeBytes || len(s2.EncodeSnappy(room, data[len(data)/2:][:probeBytes])) < probeBytes*15/16 {
		return s2.EncodeSnappy(room, data)
	}
	room = append(binary.AppendUvarint(room, uint64(len(data))), longLiteral)
	return append(binary.LittleEndian.AppendUint32(room, uint32(len(data)-1)), data...)
}

package csv

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const (
	blockBytes = 64
	eachByte   = 0x0101010101010101
)

// splitPlain finds the cells of text without quotes. It stores in ends the
// offset just past each delimiter or newline, and returns how many it stored.
// It stops early once ends has less than blockBytes of room.
func splitPlain(ends []uint32, data []byte, delimiter byte) (n int) {
	var last [blockBytes]byte
	for at := 0; at < len(data) && n+blockBytes <= len(ends); at += blockBytes {
		block := &last
		if rest := data[at:]; len(rest) >= blockBytes {
			block = (*[blockBytes]byte)(rest)
		} else {
			copy(last[:], rest)
		}
		for mask := separators(block, delimiter); mask != 0; mask &= mask - 1 {
			ends[n] = uint32(at + bits.TrailingZeros64(mask) + 1)
			n++
		}
	}
	return n
}

// separators has a bit for each byte of block, set for delimiters and newlines.
// It tests eight bytes at a time. The delimiter must be ASCII.
func separators(block *[blockBytes]byte, delimiter byte) (mask uint64) {
	const low7, high = 0x7f * eachByte, 0x80 * eachByte
	delimiters := uint64(delimiter) * eachByte
	for i := 0; i <= blockBytes-8; i += 8 {
		w := binary.LittleEndian.Uint64(block[i : i+8])
		// Adding 0x7f carries into a byte's top bit unless its other bits are all 0.
		low := w & low7
		differs := ((low^delimiters)+low7)&((low^'\n'*eachByte)+low7) | w
		// The product gathers the eight top bits in the top byte.
		mask = mask>>8 | ((^differs&high)*0x0002040810204081)&(0xff<<56)
	}
	return mask
}

// splitQuoted is splitPlain for any text. It also stops at a cell whose quotes
// span lines and are followed by more text. That is the mark of an unclosed
// quote meeting a later cell's, and reading on would swallow the rows between.
func splitQuoted(ends []uint32, data []byte, delimiter byte) (n int) {
	for at := 0; at < len(data) && n < len(ends); n++ {
		for data[at] == ' ' && delimiter != ' ' {
			at++
		}
		if data[at] == '"' {
			start := at
			at += quotedLength(data[at:])
			if !startsWithSeparator(data[at:], delimiter) && bytes.IndexByte(data[start:at], '\n') >= 0 {
				return n
			}
		}
		for data[at] != delimiter && data[at] != '\n' {
			at++
		}
		at++
		ends[n] = uint32(at)
	}
	return n
}

func startsWithSeparator(data []byte, delimiter byte) bool {
	for (data[0] == ' ' || data[0] == '\r') && data[0] != delimiter {
		data = data[1:]
	}
	return data[0] == delimiter || data[0] == '\n'
}

// quotedLength measures from the opening quote that starts data through its
// closing quote, which the cutter has made sure is there.
func quotedLength(data []byte) int {
	n := 0
	for n < len(data) && data[n] == '"' {
		n += bytes.IndexByte(data[n+1:], '"') + 2
	}
	return n
}

// unquote returns a cell's value. A cell that is only partly in quotes, such
// as `"Big" shop`, is taken as it stands.
func unquote(cell []byte) []byte {
	inner, escaped := stripQuotes(cell)
	if escaped {
		return appendUnescaped(nil, inner)
	}
	return inner
}

// stripQuotes returns what is inside a cell's quotes, and whether that has doubled quotes.
func stripQuotes(cell []byte) (inner []byte, escaped bool) {
	inner = bytes.Trim(cell, " ")
	if len(inner) < 2 || inner[0] != '"' || inner[len(inner)-1] != '"' {
		return cell, false
	}
	inner = inner[1 : len(inner)-1]
	for rest := inner; ; escaped = true {
		i := bytes.IndexByte(rest, '"')
		if i < 0 {
			return inner, escaped
		}
		if i+1 == len(rest) || rest[i+1] != '"' {
			return cell, false
		}
		rest = rest[i+2:]
	}
}

func appendUnescaped(dst, inner []byte) []byte {
	for {
		i := bytes.IndexByte(inner, '"')
		if i < 0 {
			return append(dst, inner...)
		}
		dst, inner = append(dst, inner[:i+1]...), inner[i+2:]
	}
}

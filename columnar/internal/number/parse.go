// Package number converts between float64 values and the text of table cells.
package number

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
	"unsafe"
)

// The reasons for refusing a cell. They name neither its place nor its value.
var (
	ErrSyntax  = errors.New("not a number: write it like 0.5, 1e-3 or inf")
	ErrRange   = errors.New("too large: a number must be below 1.8e308, or inf")
	ErrPercent = errors.New("a percentage has no meaning here: write a plain number")
)

const (
	eachByte   = 0x0101010101010101
	asciiZeros = '0' * eachByte
)

// powersOfTen are exact both as integers and as float64 values.
var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
}

var missingWords = []string{"", "NA", "NaN", "null", "#N/A", "N/A"}

// Parse reads a decimal number, inf or a missing-value word, which gives NaN.
// Case and outer spaces do not matter. With percent, 85% reads as 0.85.
// The result is correctly rounded, and is NaN whenever there is an error.
func Parse(cell []byte, percent bool) (float64, error) {
	if v, ok := ParseShort(cell); ok {
		return v, nil
	}
	cell = bytes.TrimSpace(cell)
	if isDecimal(cell) {
		return parseDecimal(cell)
	}
	if body, ok := bytes.CutSuffix(cell, []byte("%")); ok {
		return parsePercent(bytes.TrimSpace(body), percent)
	}
	return parseWord(cell)
}

// NoMark makes ParseShortWith read whole numbers only, since a digit is never taken for the mark.
const NoMark = '0'

// ParseShort is ParseShortWith a point.
func ParseShort(cell []byte) (float64, bool) { return ParseShortWith(cell, '.') }

// ParseShortWith reads up to eight bytes of digits and at most one mark, all at
// once, and reports false for anything else. It needs a capacity of eight bytes.
// The digits and the power of ten are exact, so their quotient is correctly rounded.
func ParseShortWith(cell []byte, mark byte) (float64, bool) {
	n := uint(len(cell))
	if n-1 > 7 || cap(cell) < 8 {
		return 0, false
	}
	w := (binary.LittleEndian.Uint64(cell[:8]) ^ asciiZeros) << ((64 - 8*n) & 63)
	others := ((w + 0x76*eachByte) | w) & (0x80 * eachByte)
	if others == 0 {
		return float64(joinDigits(w)), true
	}
	at := uint(bits.TrailingZeros64(others)) & 56
	if others&(others-1) != 0 || byte(w>>at) != mark^'0' || n == 1 {
		return 0, false
	}
	before := uint64(1)<<at - 1
	w = (w&before)<<8 | w&(^before<<8)
	return float64(joinDigits(w)) / float64(int64(powersOfTen[7-at/8])), true
}

// joinDigits returns the number whose eight digits are w's bytes, lowest byte first.
func joinDigits(w uint64) int64 {
	w = (w * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	w = (w * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return int64(w * (10000<<32 + 1) >> 32)
}

// isDecimal keeps from strconv the forms that only Go would call numbers:
// hexadecimal floats and digits with underscores.
func isDecimal(cell []byte) bool {
	for _, c := range cell {
		if c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return false
		}
	}
	return len(cell) > 0
}

func parseDecimal(cell []byte) (float64, error) {
	v, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(cell), len(cell)), 64)
	switch {
	case err == nil:
		return v, nil
	case errors.Is(err, strconv.ErrRange):
		return math.NaN(), ErrRange
	}
	return math.NaN(), ErrSyntax
}

// parsePercent moves the point in the text. Dividing by 100 would round twice,
// and 0.7% would differ from 0.007.
func parsePercent(body []byte, allowed bool) (float64, error) {
	if _, err := parseDecimal(body); !isDecimal(body) || err == ErrSyntax {
		return math.NaN(), ErrSyntax
	}
	if !allowed {
		return math.NaN(), ErrPercent
	}
	unsigned := bytes.TrimLeft(body, "+-")
	rest := bytes.TrimLeft(unsigned, "0123456789")
	text := append(make([]byte, 0, 32), body[:len(body)-len(unsigned)]...)
	text = append(append(text, "00"...), unsigned[:len(unsigned)-len(rest)]...)
	n := len(text)
	text = append(text[:n-2], '.', text[n-2], text[n-1])
	return parseDecimal(append(text, bytes.TrimPrefix(rest, []byte("."))...))
}

func parseWord(cell []byte) (float64, error) {
	for _, word := range missingWords {
		if isWord(cell, word) {
			return math.NaN(), nil
		}
	}
	sign := 1
	switch cell[0] {
	case '-':
		sign, cell = -1, cell[1:]
	case '+':
		cell = cell[1:]
	}
	if isWord(cell, "inf") || isWord(cell, "infinity") {
		return math.Inf(sign), nil
	}
	return math.NaN(), ErrSyntax
}

func isWord(cell []byte, word string) bool {
	return len(cell) == len(word) && bytes.EqualFold(cell, []byte(word))
}

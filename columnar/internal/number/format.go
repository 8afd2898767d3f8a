package number

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// Room is the space that Put needs. It writes whole words, so it may change
// bytes past the text that it reports.
const Room = 40

const (
	maxDigits    = 17 // enough to tell any two float64 values apart
	infinityBits = 0x7ff << 52
	// Values from 1e-4 to below 1e16 are written without an exponent.
	minPlainExp, maxPlainExp = -4, 15
)

// Put writes v and returns the length of the text, which is empty for NaN.
// It rounds to the given significant digits, 17 at most, or for 0 writes the
// shortest text that reads back exactly. A finite value always has a point or
// an exponent, so that readers infer a float column.
func Put(dst *[Room]byte, v float64, significant int) int {
	float := math.Float64bits(v)
	sign := int(float >> 63)
	float &^= 1 << 63
	dst[0] = '-'
	out := (*[Room - 1]byte)(dst[sign:])
	switch {
	case float > infinityBits:
		return 0
	case float == infinityBits:
		return sign + copy(out[:], "inf")
	case float == 0:
		return sign + copy(out[:], "0.0")
	}
	digits, exp := shortest(float)
	if significant > 0 {
		digits, exp = round(float, digits, exp, min(significant, maxDigits))
	}
	return sign + putDecimal(out, digits, exp)
}

// round cuts the shortest decimal of float to n digits. That agrees with
// rounding the exact value unless the decimal is a tie, or the float has too
// little precision for n digits; strconv settles those cases.
func round(float, digits uint64, exp, n int) (uint64, int) {
	unit := powersOfTen[maxDigits-n]
	rest := digits % unit
	if n > 15 || 2*rest == unit || float < 1<<52 {
		return roundExactly(math.Float64frombits(float), n)
	}
	digits += unit*bit(2*rest > unit) - rest
	if digits == 1e17 {
		return 1e16, exp + 1
	}
	return digits, exp
}

func roundExactly(v float64, n int) (digits uint64, exp int) {
	var buf [32]byte
	text := strconv.AppendFloat(buf[:0], v, 'e', n-1, 64)
	e := bytes.IndexByte(text, 'e')
	for _, c := range text[:e] {
		if c != '.' {
			digits = digits*10 + uint64(c-'0')
		}
	}
	for _, c := range text[e+2:] {
		exp = exp*10 + int(c-'0')
	}
	if text[e+1] == '-' {
		exp = -exp
	}
	return digits * powersOfTen[maxDigits-n], exp
}

// putDecimal lays out 17 digits, the first of which counts 10^exp, without
// their trailing zeros.
func putDecimal(out *[Room - 1]byte, digits uint64, exp int) int {
	top := digits / 1e8
	lead := top / 1e8
	mid, low := splitDigits(top-lead*1e8), splitDigits(digits-top*1e8)
	count := maxDigits - bits.LeadingZeros64(low)/8
	if low == 0 {
		count -= bits.LeadingZeros64(mid) / 8
	}
	first := byte('0' + lead)
	mid, low = mid|asciiZeros, low|asciiZeros
	le := binary.LittleEndian

	switch {
	case exp < minPlainExp || exp > maxPlainExp:
		out[0], out[1] = first, '.'
		le.PutUint64(out[2:], mid)
		le.PutUint64(out[10:], low)
		n := count + int(bit(count > 1))
		return n + putExponent(out[n:], exp)
	case exp < 0:
		le.PutUint64(out[:], asciiZeros^('0'^'.')<<8)
		out[1-exp] = first
		le.PutUint64(out[2-exp:], mid)
		le.PutUint64(out[10-exp:], low)
		return 1 - exp + count
	}
	// Write the digits, then those after the point again, one place further on.
	out[0] = first
	le.PutUint64(out[1:], mid)
	if shift := uint(exp&7) * 8; exp < 8 {
		le.PutUint64(out[exp+2:], mid>>shift)
		le.PutUint64(out[10:], low)
	} else {
		le.PutUint64(out[9:], low)
		le.PutUint64(out[exp+2:], low>>shift)
	}
	out[exp+1] = '.'
	return max(count+1, exp+3)
}

// fourDigits holds the digits of each number below 10⁴ in a byte each, lowest byte first.
var fourDigits [1e4]uint32

func init() {
	for i := range uint32(len(fourDigits)) {
		fourDigits[i] = i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
}

// splitDigits is fourDigits for a number below 10⁸.
func splitDigits(x uint64) uint64 {
	high := x * 109951163 >> 40 // x / 10⁴
	return uint64(fourDigits[high]) | uint64(fourDigits[x-high*1e4])<<32
}

func putExponent(out []byte, exp int) int {
	out[0], out[1] = 'e', '+'
	if exp < 0 {
		out[1], exp = '-', -exp
	}
	n := 2
	if exp >= 100 {
		out[n] = byte('0' + exp/100)
		n++
	}
	out[n], out[n+1] = byte('0'+exp/10%10), byte('0'+exp%10)
	return n + 2
}

package typing

import (
	"bytes"
	"math"
	"strconv"

	"mm1filter/columnar/internal/number"
)

// A kind is a type that text can be given. As bits, they make up sets of types.
type kind uint8

// The first of these that holds every cell of the sample is a column's type.
const (
	integer kind = 1 << iota
	float
	boolean
	text
)

// isMissing reports whether a cell is empty, or a word such as NA. Only among quantities is n/a one: elsewhere it is a label.
func (c *column) isMissing(cell []byte) bool {
	if !c.quantity && bytes.EqualFold(bytes.TrimSpace(cell), []byte("n/a")) {
		return false
	}
	v, err := number.Parse(cell, false)
	return err == nil && math.IsNaN(v)
}

// decorated reports whether a number starts as only labels do, like 007 or +44.
func decorated(plain []byte) bool {
	digits := bytes.TrimPrefix(plain, []byte("-"))
	return len(digits) > 1 && (digits[0] == '+' || digits[0] == '0' && digits[1]-'0' <= 9)
}

// mayBeLabel reports whether a number in groups of digits could as well be a
// telephone number, as 555 123 456 could, or an address such as 192.168.100.200.
func mayBeLabel(cell []byte) bool {
	s, _ := number.Spell(cell)
	points := bytes.Count(cell, []byte("."))
	return s.Grouped && !s.Fraction && bytes.IndexByte(cell, ',') < 0 && (points == 0 || points == 3)
}

// isSimple reports whether a cell needs no respelling: it is digits, with one point if that is allowed.
func isSimple(cell []byte, point bool) bool {
	for i, c := range cell {
		if c-'0' <= 9 {
			continue
		}
		if c != '.' || !point || i == 0 {
			return false
		}
		point = false
	}
	return len(cell) > 0
}

// parseInteger reads a whole number, which may be written 5.0.
func parseInteger(plain []byte) (int64, bool) {
	if point := bytes.IndexByte(plain, '.'); point >= 0 && len(bytes.TrimRight(plain[point:], "0")) == 1 {
		plain = plain[:point]
	}
	v, err := strconv.ParseInt(string(plain), 10, 64)
	return v, err == nil
}

// parseFloat reads a number, and reports whether the result gives its digits back.
func parseFloat(plain []byte) (v float64, exact, ok bool) {
	v, err := number.Parse(plain, false)
	if err != nil || math.IsNaN(v) {
		return 0, false, false
	}
	const safeDigits, leastNormal = 15, 0x1p-1022 // any 15 digits survive, in the normal range
	if math.IsInf(v, 0) || len(plain) <= safeDigits && math.Abs(v) >= leastNormal {
		return v, true, true
	}
	// Past 2^53 only some whole numbers fit, and a column of them is ids, not quantities.
	if math.Abs(v) > 1<<53 && !bytes.ContainsAny(plain, ".eE") {
		return v, false, true
	}
	var given, printed, scratch [40]byte
	digits := significand(given[:0], plain)
	prints := func(precision int) bool {
		return bytes.Equal(digits, significand(printed[:0], strconv.AppendFloat(scratch[:0], v, 'e', precision, 64)))
	}
	// The second form is how %.17g and NumPy's %.18e write a float64.
	return v, prints(-1) || prints(len(digits)-1), true
}

// significand appends a number's digits, without the zeros at either end.
func significand(dst, plain []byte) []byte {
	for _, c := range plain {
		if c|0x20 == 'e' {
			break
		}
		if c-'0' <= 9 && (c != '0' || len(dst) > 0) {
			dst = append(dst, c)
		}
	}
	return bytes.TrimRight(dst, "0")
}

func parseBoolean(cell []byte) (v, ok bool) {
	switch string(bytes.TrimSpace(cell)) {
	case "true", "True", "TRUE":
		return true, true
	case "false", "False", "FALSE":
		return false, true
	}
	return false, false
}

// kindsOf returns the types that hold a cell, which is not missing, without loss.
func kindsOf(cell, plain []byte) kind {
	kinds := text
	if _, ok := parseBoolean(cell); ok {
		return kinds | boolean
	}
	if len(plain) == 0 || decorated(plain) {
		return kinds
	}
	if _, exact, _ := parseFloat(plain); exact {
		kinds |= float
	}
	if bytes.IndexByte(plain, '.') < 0 && string(plain) != "-0" {
		if _, ok := parseInteger(plain); ok {
			kinds |= integer
		}
	}
	return kinds
}

package number

import (
	"bytes"
	"errors"
	"math"
)

// The reasons for refusing a number that its file's Style does not settle.
var (
	ErrAmbiguous = errors.New("its separator may mark decimals or thousands: give the decimal mark with --decimal point or --decimal comma")
	ErrNotPoint  = errors.New("this file's decimal mark is taken to be a point: use one mark throughout, or give --decimal comma")
	ErrNotComma  = errors.New("this file's decimal mark is taken to be a comma: use one mark throughout, or give --decimal point")
)

// A Style is what is known of the way that a file spells numbers.
type Style struct {
	Mark byte // the decimal mark, or 0 if it is unknown
	// Presumed says that Mark is a point for want of evidence, which is enough
	// to read 1.234 but not 1,234.
	Presumed bool
}

// A Spelling is what a number's own text shows.
type Spelling struct {
	Mark      byte // the decimal mark that it has or implies, or 0 if it fits both
	Ambiguous bool // Mark may also separate thousands, as in 1,234
	Grouped   bool // it surely has thousands separators
	Fraction  bool // Mark is written in it
}

// otherSeparators divide thousands whatever the decimal mark.
var otherSeparators = []string{" ", "\u00a0", "\u202f", "\u2009", "'", "’"}

// Spell reports whether cell is a number in some style, such as 1.234,5 or 85,5 %.
func Spell(cell []byte) (s Spelling, ok bool) {
	body, suffix := cutNumber(bytes.TrimSpace(cell))
	if len(body) == 0 || !isSuffix(suffix) {
		return s, false
	}
	last := bytes.LastIndexAny(body, ".,")
	if last < 0 {
		s.Grouped = digitsAt(body) < len(body)
		return s, !s.Grouped || isGrouped(body)
	}
	mark, whole, fraction := body[last], body[:last], body[last+1:]
	switch {
	case bytes.IndexByte(whole, mark) >= 0:
		return Spelling{Mark: otherMark(mark), Grouped: true}, isGrouped(body)
	case digitsAt(fraction) < len(fraction), len(fraction) == 0 && (mark == ',' || len(whole) == 0):
		return s, false
	}
	s = Spelling{Mark: mark, Fraction: true, Grouped: digitsAt(whole) < len(whole)}
	s.Ambiguous = !s.Grouped && isGrouped(body) && (len(suffix) == 0 || suffix[0]|0x20 != 'e')
	return s, !s.Grouped || isGrouped(whole)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func digitsAt(text []byte) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

func trimSign(text []byte) []byte {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// cutNumber drops the sign, and cuts before an exponent or a percent sign.
func cutNumber(cell []byte) (body, suffix []byte) {
	cell = trimSign(cell)
	for i, c := range cell {
		if c == '%' {
			return bytes.TrimSpace(cell[:i]), cell[i:]
		} else if c|0x20 == 'e' {
			return cell[:i], cell[i:]
		}
	}
	return cell, nil
}

func isSuffix(suffix []byte) bool {
	suffix = bytes.TrimSuffix(suffix, []byte("%"))
	if len(suffix) == 0 {
		return true
	}
	exponent := trimSign(suffix[1:])
	return suffix[0] != '%' && len(exponent) > 0 && digitsAt(exponent) == len(exponent)
}

// isGrouped reports whether text is a whole number with one kind of thousands
// separator. Commas may also divide pairs of digits, as they do in India.
func isGrouped(text []byte) bool {
	first := digitsAt(text)
	if first == 0 || first > 3 || first == len(text) || text[0] == '0' {
		return false
	}
	text = text[first:]
	separator := separatorAt(text)
	for size := 0; separator != "" && bytes.HasPrefix(text, []byte(separator)); {
		text = text[len(separator):]
		n := digitsAt(text)
		if n == len(text) {
			return n == 3
		}
		if n != 3 && (n != 2 || separator != "," || first > 2) || size != 0 && n != size {
			return false
		}
		text, size = text[n:], n
	}
	return false
}

func separatorAt(text []byte) string {
	switch text[0] {
	case '.':
		return "."
	case ',':
		return ","
	}
	for _, separator := range otherSeparators {
		if bytes.HasPrefix(text, []byte(separator)) {
			return separator
		}
	}
	return ""
}

// AppendPlain appends cell, whose Spelling is s, with a point and without
// thousands separators or spaces. After an error it has appended nothing.
func (style Style) AppendPlain(dst, cell []byte, s Spelling) ([]byte, error) {
	mark := s.Mark
	switch {
	case s.Ambiguous && (style.Mark == 0 || style.Presumed && mark != style.Mark):
		return dst, ErrAmbiguous
	case s.Ambiguous:
		mark = style.Mark
	case mark == ',' && style.Mark == '.':
		return dst, ErrNotPoint
	case mark == '.' && style.Mark == ',':
		return dst, ErrNotComma
	}
	for _, c := range cell {
		switch {
		case c-'0' <= 9, c == '-', c == '+', c == 'e', c == 'E', c == '%':
			dst = append(dst, c)
		case c == mark:
			dst = append(dst, '.')
		}
	}
	return dst, nil
}

// Parse is the package's Parse for a cell in this style.
func (style Style) Parse(cell []byte, percent bool) (float64, error) {
	if style.Mark == '.' && isDecimal(cell) {
		if v, err := parseDecimal(cell); err != ErrSyntax {
			return v, err
		}
	}
	s, ok := Spell(cell)
	if !ok {
		return Parse(cell, percent)
	}
	var room [48]byte
	plain, err := style.AppendPlain(room[:0], cell, s)
	if err != nil {
		return math.NaN(), err
	}
	return Parse(plain, percent)
}

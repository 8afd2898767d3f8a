package csv

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"mm1filter/columnar/internal/number"
)

// maxEvidenceBytes bounds the text that is searched for a decimal mark, which is serial work.
const maxEvidenceBytes = 4 << 20

// ParseDecimal reads a decimal mark as a user would type it.
func ParseDecimal(text string) (byte, error) {
	switch strings.ToLower(text) {
	case ".", "point", "dot", "period":
		return '.', nil
	case ",", "comma":
		return ',', nil
	}
	return 0, fmt.Errorf(`%q cannot be the decimal mark: give "point" or "comma"`, text)
}

// A markFinder settles a file's decimal mark from its chunks, in their order.
//
// Once a number has been read by a mark the mark is firm, and a number that
// contradicts it is a bad cell. So the borders of the chunks can decide between
// a number and an error, but never between two numbers.
type markFinder struct {
	style    number.Style
	firm     bool
	disputed bool   // the other columns have shown both marks
	wanted   []bool // the file's columns that the caller is expected to read as numbers
	searched int
}

func newMarkFinder(given, delimiter byte, wanted []bool) markFinder {
	f := markFinder{style: number.Style{Mark: given}, firm: given != 0, wanted: wanted}
	if given == 0 && delimiter != ';' {
		f.style = number.Style{Mark: '.', Presumed: true}
	}
	return f
}

// learn takes in a chunk's evidence.
func (f *markFinder) learn(c chunk) {
	comma := byte(',')
	if c.delimiter == ',' {
		comma = '"' // there is none in a cell without one
	}
	if f.firm || bytes.IndexByte(c.data, '.') < 0 && bytes.IndexByte(c.data, comma) < 0 {
		return
	}
	b, _ := c.split() // Decode reports the fault
	defer b.recycle()
	mark, doubtful := f.wantedMark(b)
	if mark != 0 {
		f.style, f.firm = number.Style{Mark: mark}, true
		return
	}
	f.weigh(f.otherMark(b), c.delimiter, doubtful)
	f.searched += len(c.data)
	f.firm = f.searched > maxEvidenceBytes || doubtful != 0 && f.style.Mark != 0
}

// weigh takes in the mark of the columns whose meaning is unknown, given the
// separator of a wanted number that reads two ways, if there is one.
func (f *markFinder) weigh(mark, delimiter, doubtful byte) {
	switch {
	case mark == 0, f.disputed:
	case mark == ',' && delimiter == ',': // between commas, "1,2" is more likely a list
	case f.style.Presumed && mark == ',' && doubtful == '.', // in a chunk of its own, that number would have a point
		!f.style.Presumed && f.style.Mark != 0 && f.style.Mark != mark:
		f.style, f.disputed = number.Style{}, true
	default:
		f.style = number.Style{Mark: mark}
	}
}

// wantedMark returns the mark of the first number in a wanted column that shows
// one, and failing that the separator of the first that reads two ways.
func (f *markFinder) wantedMark(b *batch) (mark, doubtful byte) {
	for _, r := range b.records {
		for column := range r.cells {
			if !f.wanted[column] {
				continue
			}
			s, ok := number.Spell(b.value(r, column))
			switch {
			case !ok || s.Mark == 0:
			case !s.Ambiguous || s.Mark == '.' && b.delimiter == ',':
				return s.Mark, 0
			default:
				doubtful = cmp.Or(doubtful, s.Mark)
			}
		}
	}
	return 0, doubtful
}

// otherMark returns the mark on which the other columns of numbers agree, or 0.
func (f *markFinder) otherMark(b *batch) (mark byte) {
	for column := range uint32(b.width) {
		if m := b.columnMark(column); m != 0 && mark != 0 && m != mark {
			return 0
		} else if m != 0 {
			mark = m
		}
	}
	return mark
}

// columnMark returns the decimal mark written in a column, or 0 unless the
// column is plainly numbers: labels and dates may look like 1.2 or 01.02 too.
func (b *batch) columnMark(column uint32) (mark byte) {
	for _, r := range b.records {
		cell := bytes.TrimSpace(b.value(r, column))
		s, ok := number.Spell(cell)
		if !ok {
			if _, err := number.Parse(cell, false); err == nil { // missing or infinite
				continue
			}
			return 0
		}
		if hasLeadingZero(cell) {
			return 0
		}
		if s.Fraction && !s.Ambiguous {
			if mark != 0 && mark != s.Mark {
				return 0
			}
			mark = s.Mark
		}
	}
	return mark
}

func hasLeadingZero(cell []byte) bool { return len(cell) > 1 && cell[0] == '0' && cell[1]-'0' <= 9 }

package csv

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"mm1filter/columnar/internal/number"
)

// A line is a record near the start of a file, which may be a title, the header or a row.
type line struct {
	start      int    // its offset in the cutter's data
	text       []byte // without its ending
	afterBlank bool

	delimiter byte
	cells     [][]byte // as written
	known     int      // cells that name a column which the caller looks for
	jointly   bool     // the caller looks for the other cells together, though for none of them alone
	filled    int      // cells that are not empty
	numeric   bool     // some cell is a number
}

// cellsOf splits a line. Past the limit on columns, it leaves cells out.
func cellsOf(text []byte, delimiter byte) (cells [][]byte) {
	var quotes quoteTracker
	start := 0
	for i, c := range text {
		if !quotes.inside(c, delimiter) && c == delimiter && len(cells) < maxColumns {
			cells, start = append(cells, text[start:i]), i+1
		}
	}
	return append(cells, text[start:])
}

// splitBy returns the line as it reads with a delimiter.
func (l line) splitBy(delimiter byte, o Options) line {
	l.delimiter, l.cells = delimiter, cellsOf(l.text, delimiter)
	l.known, l.filled, l.numeric = 0, 0, false
	var names []string
	for _, cell := range l.cells {
		value := bytes.TrimSpace(unquote(cell))
		if len(value) == 0 {
			continue
		}
		l.filled++
		if _, ok := number.Spell(value); ok {
			l.numeric = true
		} else if name := string(asUTF8(value)); o.knows(name) {
			l.known++
		} else {
			names = append(names, name)
		}
	}
	l.jointly = !l.numeric && len(names) > 1 && o.Header != nil && o.Header(names)
	return l
}

// split chooses the delimiter that shows the most known names, or else the most cells.
func (l line) split(o Options) line {
	if o.Delimiter != 0 {
		return l.splitBy(o.Delimiter, o)
	}
	best := l.splitBy(cmp.Or(o.Likely, ','), o)
	for _, delimiter := range []byte(delimiters + " ") {
		if delimiter == best.delimiter || bytes.IndexByte(l.text, delimiter) < 0 || delimiter == ' ' && l.text[0] != '"' {
			continue
		}
		// Spaces delimit only as R's write.table has them, between quoted names.
		if other := l.splitBy(delimiter, o); other.beats(best, o.Likely) && (delimiter != ' ' || other.allQuoted()) {
			best = other
		}
	}
	return best
}

func (l line) beats(other line, likely byte) bool {
	switch {
	case l.known != other.known:
		return l.known > other.known
	case l.jointly != other.jointly && l.known == 0:
		return l.jointly
	case other.delimiter == '\t' && likely == '\t' && len(other.cells) > 1:
		return false
	case len(l.cells) != len(other.cells):
		return len(l.cells) > len(other.cells)
	}
	// Names often hold commas and seldom tabs, unless the tab is padding after a comma.
	return other.delimiter == ',' && likely != ',' && len(l.cells) > 1 && !bytes.Contains(l.text, []byte{',', l.delimiter})
}

func isQuoted(cell []byte) bool { return len(unquote(cell)) < len(cell) }

func (l line) allQuoted() bool {
	return !slices.ContainsFunc(l.cells, func(cell []byte) bool { return !isQuoted(cell) })
}

// looksLikeTitle is for files in which no name is known. next is the line after l.
func (l line) looksLikeTitle(next line) bool {
	lone := l.filled == 1 && len(l.cells[0]) > 0
	return lone && (next.afterBlank || len(l.cells) > 2 || l.text[0] == '#') ||
		strings.HasPrefix(string(l.cells[0]), "# ") && l.filled < next.filled
}

// isBlank reports whether text holds only spaces and delimiters, of any usual kind for 0.
func isBlank(text []byte, delimiter byte) bool {
	for _, c := range text {
		if c != ' ' && c != '\t' && c != '\r' && !endsCell(c, delimiter) {
			return false
		}
	}
	return true
}

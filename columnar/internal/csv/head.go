package csv

import (
	"bytes"
	"io"
	"regexp"
	"slices"

	"mm1filter/columnar/internal/number"
)

// The header is looked for in this many lines that are not blank, and about this many bytes.
const (
	maxHeadLines = 100
	maxHeadBytes = 256 << 10
)

// A head is the first lines of an input, which it looks at without consuming them.
//
// It uses all that has come, but waits for more only while there is no likely
// header. So a pause in a pipe can hide a header's better reading, which ends in
// an error about the columns, but it never holds up rows.
type head struct {
	cutter  *cutter
	options Options
	lines   []line
	end     int // of the lines seen, blank ones included
}

// readLine adds the next line that is not blank, if it has come or if wait is set.
// It leaves faults in the input for the cutter to report in their turn.
func (h *head) readLine(wait bool) bool {
	if len(h.lines) >= maxHeadLines || len(h.lines) > 2 && h.end > maxHeadBytes {
		return false
	}
	for afterBlank := false; ; afterBlank = true {
		text := h.peekLine(wait)
		if text == nil {
			return false
		}
		l := line{start: h.end, text: trimLineEnd(text), afterBlank: afterBlank}
		h.end += len(text)
		if !isBlank(l.text, h.options.Delimiter) {
			h.lines = append(h.lines, l.split(h.options))
			return true
		}
	}
}

// peekLine returns the record at h.end with its ending, or nil if there is none.
func (h *head) peekLine(wait bool) []byte {
	c, s := h.cutter, scanner{delimiter: h.options.Delimiter}
	for {
		data := c.rest.data[h.end:]
		stop := len(data)
		if i := bytes.IndexByte(data[s.at:], '\n'); i >= 0 {
			stop = s.at + i + 1
		}
		s.scan(data[:stop])
		switch {
		case s.end > 0:
			return data[:s.end]
		case stop < len(data):
		case c.err == io.EOF && len(data) > 0 && !s.quoted:
			return data
		case c.err != nil || !wait || len(c.rest.data) > maxRecordBytes+1:
			return nil
		default:
			c.read()
		}
	}
}

var sepLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t| ]*$`)

// readSepLine takes the delimiter from the line with which a file tells it to Excel.
func (h *head) readSepLine() bool {
	if !h.readLine(true) {
		return false
	}
	match := sepLine.FindSubmatch(h.lines[0].text)
	if match == nil || !canDelimit(match[1][0]) {
		return false
	}
	if h.options.Delimiter == 0 {
		h.options.Delimiter = match[1][0]
	}
	h.lines = nil
	return true
}

// findHeader returns the header's index in h.lines, which is 0 if there are none.
func (h *head) findHeader() int {
	for {
		best := h.bestHeader()
		if best < len(h.lines) && h.lines[best].known > 1 {
			return h.bestBeforeRows(best)
		}
		if !h.readLine(!h.isLikely(best)) {
			return best
		}
	}
}

// bestBeforeRows returns the line with the most known names, of line best and those
// between it and the first number. Captions above a header may hold known names too.
func (h *head) bestBeforeRows(best int) int {
	for i := best + 1; (i < len(h.lines) || h.readLine(false)) && !h.lines[i].numeric; i++ {
		if h.lines[i].known > h.lines[best].known {
			best = i
		}
	}
	return best
}

// bestHeader prefers a line with several known names to a line with one, and
// that to one whose names are known together, and that to the first line.
// A later line must not look like a row of an earlier one.
func (h *head) bestHeader() int {
	single, widest := -1, 0
	for i, l := range h.lines {
		standsOut := l.filled > widest
		switch {
		case l.known > 1 && (standsOut || !l.numeric):
			return i
		case l.known == 1 && (i == 0 || !l.numeric && (standsOut || l.afterBlank && single < 0)):
			single = i
		}
		widest = max(widest, l.filled)
	}
	if single >= 0 {
		return single
	}
	if i := slices.IndexFunc(h.lines, func(l line) bool { return l.jointly }); i >= 0 {
		return i
	}
	titles := 0
	for titles+1 < len(h.lines) && h.lines[titles].looksLikeTitle(h.lines[titles+1]) {
		titles++
	}
	if titles > 0 && h.lines[titles].filled > 1 && !h.lines[titles].numeric {
		return titles
	}
	return 0
}

// isLikely reports whether line i has a known name, or what look like its rows under it.
func (h *head) isLikely(i int) bool {
	if i >= len(h.lines) {
		return false
	}
	header, rows := h.lines[i], h.lines[i+1:]
	if known := header.known > 0 || header.jointly; known || len(rows) == 0 {
		return known
	}
	first := rows[0].splitBy(header.delimiter, Options{})
	fits := len(first.cells) == len(header.cells) && !first.afterBlank
	return fits && (first.numeric && first.filled >= header.filled || header.filled > 2)
}

// hasRowNames reports whether the rows under line i start with a cell that the
// header does not name, as R's write.table has it. A stray delimiter also makes
// a row too wide, and would shift its numbers, so one more sign of R is needed:
// its quoting, its numbering, or tabs, which nobody types inside a cell.
func (h *head) hasRowNames(i int) bool {
	header := h.lines[i]
	for len(h.lines) < i+3 && h.readLine(header.allQuoted() && len(h.lines) == i+1) {
	}
	var names []string
	pointed := false // without a decimal point, 1,5 and 2,5 look like numbered rows
	for _, l := range h.lines[i+1 : min(i+3, len(h.lines))] {
		cells := cellsOf(l.text, header.delimiter)
		if len(cells) != len(header.cells)+1 || slices.ContainsFunc(cells[1:], isEmpty) { // R writes NA
			break
		}
		names = append(names, string(cells[0]))
		pointed = pointed || slices.ContainsFunc(cells, showsPoint)
	}
	if len(names) == 0 {
		return false
	}
	_, numeric := number.Spell([]byte(names[0]))
	return header.allQuoted() && isQuoted([]byte(names[0])) ||
		slices.Equal(names, []string{"1", "2"}) && (header.delimiter != ',' || pointed) ||
		header.delimiter == '\t' && len(names) == 2 && !numeric
}

func isEmpty(cell []byte) bool { return len(bytes.TrimSpace(cell)) == 0 }

func showsPoint(cell []byte) bool {
	s, ok := number.Spell(cell)
	return ok && s.Mark == '.' && !s.Ambiguous
}

// isCommaColumn reports whether line i heads a single column of numbers with
// decimal commas, which a spreadsheet saves without any delimiter.
func (h *head) isCommaColumn(i int) bool {
	if h.options.Delimiter != 0 || h.options.Decimal == '.' || len(h.lines[i].cells) > 1 {
		return false
	}
	found := h.options.Decimal == ','
	for _, l := range h.lines[i+1:] {
		if bytes.IndexByte(l.text, ',') >= 0 {
			if _, found = number.Spell(l.text); !found {
				return false
			}
		}
	}
	return found
}

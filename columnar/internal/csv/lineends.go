package csv

import (
	"bytes"
	"io"
)

// endsWithBareCR reads as far as the first line ending, and reports whether it
// is a CR that no LF follows.
func (c *cutter) endsWithBareCR() bool {
	var quotes quoteTracker
	afterCR := false
	for at := 0; at <= maxRecordBytes; at++ {
		for at == len(c.rest.data) && c.err == nil {
			c.read()
		}
		if at == len(c.rest.data) {
			break
		}
		switch b := c.rest.data[at]; {
		case afterCR && b != '\r':
			return b != '\n'
		case quotes.inside(b, c.delimiter):
		case b == '\n':
			return false
		case b == '\r':
			afterCR = true
		}
	}
	return afterCR
}

// convertBareCR makes every line of the input, read or not, end with LF.
func (c *cutter) convertBareCR() {
	r := &crReader{in: c.in, delimiter: c.delimiter}
	c.in, c.rest.data = r, r.convert(c.rest.data)
}

// A crReader turns CR and CRLF into LF, except inside quotes.
type crReader struct {
	in        io.Reader
	delimiter byte
	quotes    quoteTracker
	afterCR   bool
}

func (r *crReader) Read(p []byte) (int, error) {
	n, err := r.in.Read(p)
	return len(r.convert(p[:n])), err
}

// convert works in place.
func (r *crReader) convert(text []byte) []byte {
	out := text[:0]
	for _, c := range text {
		afterCR := r.afterCR
		r.afterCR = !r.quotes.inside(c, r.delimiter) && c == '\r'
		if r.afterCR {
			out = append(out, '\n')
		} else if c != '\n' || !afterCR {
			out = append(out, c)
		}
	}
	return out
}

// A quoteTracker follows quoting a byte at a time, by the scanner's rules.
type quoteTracker struct {
	quoted, justClosed bool
	midCell            bool // the cell has more than spaces so far
}

// inside takes the next byte, and reports whether a quote is open after it.
func (q *quoteTracker) inside(c, delimiter byte) bool {
	wasQuoted := q.quoted
	if c == '"' {
		q.quoted = !wasQuoted && (!q.midCell || q.justClosed)
	}
	q.justClosed = wasQuoted && !q.quoted
	if c == '\r' || endsCell(c, delimiter) {
		q.midCell = false
	} else if c != ' ' {
		q.midCell = true
	}
	return q.quoted
}

// trimLineEnd also takes the second CR that a program on Windows adds when it
// writes CRLF to a file in text mode.
func trimLineEnd(line []byte) []byte {
	return bytes.TrimRight(bytes.TrimSuffix(line, newline), "\r")
}

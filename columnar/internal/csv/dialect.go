// Package csv reads and writes delimited text: RFC 4180, with any one-byte delimiter.
//
// A quote is special only at the start of a cell, so 5" needs no quoting. Empty
// lines are not rows, and the cells that a short row lacks are empty.
package csv

import (
	"bytes"
	"fmt"
	"strings"
)

// Limits on the input, which keep memory bounded whatever it holds.
const (
	maxRecordBytes = 16 << 20
	maxColumns     = 100_000
)

const byteOrderMark = "\xef\xbb\xbf"

// A Dialect is the way that one file spells its table.
type Dialect struct {
	Delimiter byte
	CRLF      bool // lines end with \r\n
	BOM       bool // the file starts with a UTF-8 byte order mark
}

// ParseDelimiter reads a delimiter as a user would type it.
func ParseDelimiter(text string) (byte, error) {
	if text == `\t` || strings.EqualFold(text, "tab") {
		return '\t', nil
	}
	if len(text) != 1 || !canDelimit(text[0]) {
		return 0, fmt.Errorf(`%q cannot be the delimiter: give one ASCII character that is no part of a number, such as ";", "|" or "tab"`, text)
	}
	return text[0], nil
}

func canDelimit(c byte) bool {
	alphanumeric := c-'0' <= 9 || (c|0x20)-'a' < 26
	return c < 0x80 && !alphanumeric && strings.IndexByte("\x00\r\n\".+-", c) < 0
}

// detectDelimiter chooses between comma and tab by the header's unquoted text.
// The likely one, if not 0, wins unless the header has only the other.
func detectDelimiter(header []byte, likely byte) byte {
	var commas, tabs int
	quoted := false
	for i, c := range header {
		switch {
		case c == '"':
			quoted = !quoted && (i == 0 || bytes.IndexByte([]byte(",\t\""), header[i-1]) >= 0)
		case quoted:
		case c == ',':
			commas++
		case c == '\t' && (i == 0 || header[i-1] != ','): // after a comma it is padding
			tabs++
		}
	}
	switch {
	case likely == '\t' && (tabs > 0 || commas == 0):
		return '\t'
	case likely == ',' && commas > 0, tabs == 0, commas > tabs:
		return ','
	}
	return '\t'
}

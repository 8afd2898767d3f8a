// Package csv reads and writes delimited text: RFC 4180 with any one-byte
// delimiter, and what spreadsheets, R and people make of it.
//
// A quote is special only at the start of a cell, or after spaces there, so 5"
// needs no quoting. Blank lines are not rows, and the cells that a short row
// lacks are empty.
package csv

import (
	"fmt"
	"strings"

	"mm1filter/columnar/internal/textio"
)

// Limits on the input, which keep memory bounded whatever it holds.
const (
	maxRecordBytes = 16 << 20
	maxColumns     = 100_000
)

// delimiters are those that are detected.
const delimiters = ",\t;|"

// A dialect is the way that one file spells its table, numbers apart.
type dialect struct {
	delimiter byte
	newline   string
	encoding  textio.Encoding
	western   bool   // the encoding is unmarked, and the header shows it to be Windows-1252
	sepLine   []byte // Excel's sep=; with its ending, or nothing
	titles    []byte // the other lines above the header
	rowNames  bool   // the header leaves out the first column's cell
}

// ParseDelimiter reads a delimiter as a user would type it.
func ParseDelimiter(text string) (byte, error) {
	switch strings.ToLower(text) {
	case `\t`, "tab":
		return '\t', nil
	case "comma":
		return ',', nil
	case "semicolon":
		return ';', nil
	case "bar", "pipe":
		return '|', nil
	case "space":
		return ' ', nil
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

// endsCell takes a delimiter of 0, which is not yet known, for any that is detected.
func endsCell(c, delimiter byte) bool {
	if delimiter == 0 {
		return c == '\n' || strings.IndexByte(delimiters, c) >= 0
	}
	return c == '\n' || c == delimiter
}

package main

import (
	"io"
	"strings"
)

// A line is the row of the screen that the progress bar redraws. It keeps track of its
// width, since on Windows the bar's own Clear only moves the cursor.
type line struct {
	io.Writer
	column, width int
}

func (l *line) Write(p []byte) (int, error) {
	for _, r := range string(p) {
		if l.column++; r == '\r' {
			l.column = 0
		}
		l.width = max(l.width, l.column)
	}
	return l.Writer.Write(p)
}

func (l *line) erase() {
	if l.width > 0 {
		_, _ = io.WriteString(l.Writer, "\r"+strings.Repeat(" ", l.width)+"\r")
		l.column, l.width = 0, 0
	}
}

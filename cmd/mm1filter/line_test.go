package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestEraseCoversTheWidestDrawingOnce(t *testing.T) {
	const drawn = "\r|██ |\r||"
	var screen strings.Builder
	l := &line{Writer: &screen}
	fmt.Fprint(l, drawn)
	l.erase()
	l.erase()
	if want := drawn + "\r     \r"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

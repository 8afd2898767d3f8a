package textio

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// longestRun is the most letters outside ASCII that a Western language puts together.
const longestRun = 3

// AppendWestern appends Windows-1252 text as UTF-8, keeping any parts that plainly are UTF-8 already.
// It reports whether the text can be in a Western language, whose letters outside ASCII come
// a few at a time; other code pages spell whole words with such bytes.
func AppendWestern(dst, text []byte) (_ []byte, plausible bool) {
	plausible = true
	for len(text) > 0 {
		n := 0
		for n < len(text) && text[n] >= utf8.RuneSelf {
			n++
		}
		if n == 0 || n > longestRun && utf8.Valid(text[:n]) {
			n = max(n, 1)
			dst = append(dst, text[:n]...)
		} else {
			var ok bool
			dst, ok = appendRun(dst, text[:n])
			plausible = plausible && ok
		}
		text = text[n:]
	}
	return dst, plausible
}

// appendRun is AppendWestern for bytes that are all outside ASCII.
func appendRun(dst, run []byte) (_ []byte, plausible bool) {
	plausible = len(run)-bytes.Count(run, []byte{0xa0}) <= longestRun // no-break spaces pad cells
	for len(run) > 0 {
		r, size := utf8.DecodeRune(run)
		if !isLatinOrSign(r) {
			r, size = charmap.Windows1252.DecodeByte(run[0]), 1
		}
		dst, run, plausible = utf8.AppendRune(dst, r), run[size:], plausible && r != utf8.RuneError
	}
	return dst, plausible
}

// isLatinOrSign tells the characters whose UTF-8 is no likely Windows-1252 text. That of others can be: ß“ is a letter of N'Ko.
func isLatinOrSign(r rune) bool { return 0xa0 <= r && r < 0x180 || 0x2000 <= r && r < 0x2800 }

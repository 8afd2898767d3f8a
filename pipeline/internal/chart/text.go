package chart

import (
	"image/color"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	smallText vg.Length = 10
	labelText vg.Length = 12
	titleText vg.Length = 14

	maxTickRunes  = 32
	maxLabelRunes = 80
	maxTitleRunes = 200
)

// textStyle is plain text, never LaTeX, in a font that has Latin, Greek and Cyrillic.
func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Gray{0x22},
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: text.Plain{Fonts: font.DefaultCache},
	}
}

// clean makes a user's text one line that XML can hold. Past most characters it
// loses its middle, since similar labels tend to differ at an end.
func clean(label string, most int) string {
	runes := []rune(label) // invalid UTF-8 becomes the replacement character
	if len(runes) > most {
		runes = append(append(runes[:most/2:most/2], '…'), runes[len(runes)-(most-1)/2:]...)
	}
	for i, r := range runes {
		switch {
		case unicode.IsSpace(r):
			runes[i] = ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xFFFE, r == 0xFFFF:
			runes[i] = unicode.ReplacementChar
		}
	}
	return string(runes)
}

// fitted shrinks a style until label is no wider than room.
func fitted(style text.Style, label string, room vg.Length) text.Style {
	if width := style.Width(label); width > room {
		style.Font.Size *= room / width
	}
	return style
}

package units

import (
	"slices"
	"strings"
	"unicode"
)

// A Note is what the bracketed note after a column's name says about time.
type Note struct {
	Unit  Unit
	Per   bool // it is of a rate, as in 1/h
	Clock Clock
	// Other is not empty if the note speaks of time but gives no Unit, as with weeks or "per 30 min".
	// It is the same for a time and a rate in one such unit.
	Other string
}

// CutNote parts a name such as "AHT (s)" or "lambda [1/h]" from the note that ends it, if there is one.
func CutNote(name string) (base, note string) {
	text := strings.TrimSpace(name)
	for _, pair := range []string{"()", "[]"} {
		if open := strings.LastIndexByte(text, pair[0]); open > 0 && strings.HasSuffix(text, pair[1:]) {
			return strings.TrimRight(text[:open], " _\t\r\n"), text[open+1 : len(text)-1]
		}
	}
	return name, ""
}

var (
	rateSpellings = strings.NewReplacer("1/", " per ", "/", " per ", "hourly", "per h", "daily", "per d", "hz", "per s",
		"weekly", "per week", "monthly", "per month", "yearly", "per year")
	otherUnits = []string{"week", "wk", "month", "mo", "quarter", "year", "yr", "shift", "interval", "half",
		"u", "µ", "μ", "usec", "microsecond", "nanosecond"}
)

// ReadNote reads the note after a column's name.
func ReadNote(name string) (n Note) {
	_, text := CutNote(name)
	if clock, err := ParseClock(text); err == nil || strings.Count(text, ":") == 2 {
		return Note{Clock: clock}
	}
	text = rateSpellings.Replace(strings.ToLower(text))
	for _, power := range []string{"^-1", "⁻¹", "-1"} {
		if rest, ok := strings.CutSuffix(text, power); ok {
			text = "per " + rest
		}
	}
	var found []string
	per, counted := false, strings.ContainsAny(text, "0123456789")
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		singular := strings.TrimSuffix(word, "s")
		if u := named(word); u != None || word == "ns" || slices.Contains(otherUnits, singular) {
			n.Unit, n.Per, found = u, per, append(found, singular)
		}
		per = per || word == "per"
	}
	switch {
	case len(found) > 1, len(found) == 1 && counted:
		return Note{Per: n.Per, Other: strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(text), "per"))}
	case len(found) == 1 && n.Unit == None:
		n.Other = found[0]
	}
	return n
}

package pipeline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A header is the input's column names.
type header []string

// fold reduces a name to what matters in matching it: not its case, its outer
// spaces, or what separates its words. Going through upper case makes the micro
// sign and the Greek mu alike.
func fold(name string) string {
	name = strings.ToLower(strings.ToUpper(strings.TrimSpace(name)))
	words := strings.FieldsFunc(name, isSeparator)
	if strings.TrimFunc(name, isSeparator) != name {
		return name // _t and t_ are names of their own
	}
	return strings.Join(words, "")
}

func isSeparator(r rune) bool { return r == '_' || r == '-' || unicode.IsSpace(r) }

// recognizes reports whether a line's cells name a column that the run looks for,
// which tells the header from title lines above it.
func (r *request) recognizes(cells []string) bool {
	for _, o := range r.overrides {
		if !o.constant && containsName(cells, o.text) {
			return true
		}
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return findParameter(cell) != nil })
}

// where returns the columns that match.
func (h header) where(match func(column int) bool) []int {
	var found []int
	for column := range h {
		if match(column) {
			found = append(found, column)
		}
	}
	return found
}

// all returns every column.
func (h header) all() []int { return h.where(func(int) bool { return true }) }

// named returns the columns with exactly this name, or failing that, nearly.
func (h header) named(name string) []int {
	if exact := h.where(func(c int) bool { return h[c] == name }); exact != nil {
		return exact
	}
	name = fold(name)
	return h.where(func(c int) bool { return fold(h[c]) == name })
}

// one returns the single column that a flag names.
func (h header) one(name, flag string) (int, error) {
	switch found := h.named(name); len(found) {
	case 0:
		return 0, h.noSuchColumn(name, flag)
	case 1:
		return found[0], nil
	default:
		return 0, usagef("%s: %s both match %q: rename one", flag, h.pair(found), name)
	}
}

func (h header) noSuchColumn(name, flag string) error {
	return usagef("%s: the input has no column %q; its columns are %s", flag, name, h)
}

// pair names the first two of some columns.
func (h header) pair(columns []int) string {
	a, b := columns[0], columns[1]
	return fmt.Sprintf("%s (column %d) and %s (column %d)", quote(h[a]), a+1, quote(h[b]), b+1)
}

// String lists the first few names.
func (h header) String() string {
	const most = 12
	var names []string
	for _, name := range h[:min(len(h), most)] {
		names = append(names, label(name))
	}
	list := strings.Join(names, ", ")
	if len(h) > most {
		list += fmt.Sprintf(" and %d more", len(h)-most)
	}
	return list
}

// quote makes a user's text short and safe to show on a terminal.
func quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// label shows a column's name, in quotes unless it is plain words. A note that
// starts with a label therefore never reads as a spreadsheet formula.
func label(name string) string {
	name = strings.TrimSpace(name)
	if isWord(strings.ReplaceAll(name, " ", "")) {
		return name
	}
	return quote(name)
}

// shellWord spells a flag's value so that it can be pasted into a shell.
func shellWord(text string) string {
	text = strings.TrimSpace(text)
	if isWord(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func isWord(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

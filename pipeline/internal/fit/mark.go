package fit

import (
	"math"
	"strconv"
	"strings"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/header"
)

// A mark is the value in a column that tells who abandoned.
type mark struct {
	column
	value  string
	number float64 // the value as a number, or NaN
	seen   bool
}

// newMark reads COLUMN=VALUE.
func newMark(h header.Names, spec string) (*mark, error) {
	name, value, _ := strings.Cut(spec, "=")
	c, err := findColumn(h, "--abandoned", name)
	m := &mark{column: c, value: strings.TrimSpace(value), number: math.NaN()}
	if x, err := strconv.ParseFloat(m.value, 64); err == nil {
		m.number = x
	}
	return m, err
}

// on reports whether the row has the mark: in any case, as the same number, or missing if the mark is empty.
func (m *mark) on(batch columnar.Batch, row int) bool {
	text := m.cell(batch, row)
	found := strings.EqualFold(string(text), m.value)
	if !found && m.value == "" && (text[0] < '0' || text[0] > '9') {
		found = isMissing(string(text))
	}
	if !found && !math.IsNaN(m.number) && len(text) > 0 {
		x, err := strconv.ParseFloat(string(text), 64)
		found = err == nil && x == m.number
	}
	m.seen = m.seen || found
	return found
}

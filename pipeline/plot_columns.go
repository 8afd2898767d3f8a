package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mm1filter/columnar"
	"mm1filter/pipeline/internal/chart"
)

const (
	maxCategories    = 100_000
	maxCategoryBytes = 16 << 20
)

// plotted returns the columns that a name on the plot command line may mean: its own,
// a measure's (p_ge_10 for p_ge:10), or a parameter's under another of its names.
func (h header) plotted(name string) []int {
	for _, spelling := range []string{name, strings.ReplaceAll(name, ":", "_")} {
		if found := h.named(spelling); found != nil {
			return found
		}
	}
	p := findParameter(name)
	return h.where(func(c int) bool { return p != nil && p.isCalled(h[c]) })
}

// A plotColumn is an input column that is drawn, with a count of its values that could not be.
type plotColumn struct {
	index   int
	name    string
	flag    string
	leftOut count
}

func (h header) plotColumns(flag string, names ...string) ([]*plotColumn, error) {
	var columns []*plotColumn
	for _, name := range names {
		found := h.plotted(name)
		if len(found) == 0 {
			return nil, h.noSuchColumn(name, flag)
		}
		if len(found) > 1 {
			return nil, usagef("%s: %s both match %q: rename one", flag, h.pair(found), name)
		}
		columns = append(columns, &plotColumn{index: found[0], name: strings.TrimSpace(h[found[0]]), flag: flag})
	}
	return columns, nil
}

// numbers returns the column's values, NaN being a missing one. Text is an error.
func (c *plotColumn) numbers(batch columnar.Batch) ([]float64, error) {
	values, bad := batch.Numbers(c.index, true)
	if len(bad) > 0 {
		return nil, fmt.Errorf("%s: %s", c.cell(batch, bad[0].Row), bad[0].Reason)
	}
	return values, nil
}

func (c *plotColumn) cell(batch columnar.Batch, row int) string {
	return fmt.Sprintf("%s: %s is %s", batch.Where(row), label(c.name), quote(batch.Text(c.index, row)))
}

// check counts the row as left out unless it is shown, and returns shown.
func (c *plotColumn) check(shown bool, batch columnar.Batch, row int) bool {
	if !shown {
		if c.leftOut.rows++; c.leftOut.rows == 1 {
			c.leftOut.first = c.cell(batch, row)
		}
	}
	return shown
}

// leftOutWarnings gives one line for each column with values that are not in the picture.
func leftOutWarnings(columns ...*plotColumn) (lines []string) {
	for _, c := range columns {
		switch n := c.leftOut.rows; {
		case n == 1:
			lines = append(lines, fmt.Sprintf("left out 1 value that %s cannot show (%s)", c.flag, c.leftOut.first))
		case n > 1:
			lines = append(lines, fmt.Sprintf("left out %d values that %s cannot show (the first is %s)", n, c.flag, c.leftOut.first))
		}
	}
	return lines
}

// A coordinate is a column along an axis. Its first value decides whether it holds
// numbers, or categories, which are placed in the order they first appear.
type coordinate struct {
	*plotColumn
	axis *chart.Axis

	asked   bool // for categories
	decided bool
	places  map[string]int // nil for numbers
	bytes   int
	values  []float64
}

func newCoordinate(c *plotColumn, axis *chart.Axis, text bool) *coordinate {
	k := &coordinate{plotColumn: c, axis: axis, asked: text, decided: text}
	if text {
		k.places = map[string]int{}
	}
	return k
}

// read returns each row's value for the axis, which lasts until the next call.
func (k *coordinate) read(batch columnar.Batch) ([]float64, error) {
	values, texts := batch.Numbers(k.index, true)
	if !k.decided {
		number := slices.IndexFunc(values, func(v float64) bool { return !math.IsNaN(v) })
		if len(texts) > 0 && (number < 0 || texts[0].Row < number) {
			k.places = map[string]int{}
		}
		k.decided = number >= 0 || len(texts) > 0
	}
	switch {
	case len(texts) > 0 && k.axis.Log:
		return nil, fmt.Errorf("%s: a log axis needs numbers", k.cell(batch, texts[0].Row))
	case k.places != nil:
		return k.categories(batch, values, texts)
	case len(texts) > 0 && k.flag == "-x":
		return nil, fmt.Errorf("%s: %s (--text-x draws the column as categories)", k.cell(batch, texts[0].Row), texts[0].Reason)
	case len(texts) > 0:
		return k.numbers(batch)
	}
	return values, nil
}

func (k *coordinate) categories(batch columnar.Batch, numbers []float64, texts []columnar.BadCell) ([]float64, error) {
	k.values = append(k.values[:0], numbers...)
	for _, cell := range texts {
		k.values[cell.Row] = 0 // only missing cells stay NaN
	}
	for row, value := range k.values {
		if math.IsNaN(value) {
			continue
		}
		name := strings.TrimSpace(batch.Text(k.index, row))
		place, ok := k.places[name]
		if !ok {
			place, name = len(k.places), strings.Clone(name)
			if k.bytes += len(name); place == maxCategories || k.bytes > maxCategoryBytes {
				return nil, fmt.Errorf("%s: too many categories for %s: the limit is %d, and %d MiB of text",
					k.cell(batch, row), k.flag, maxCategories, maxCategoryBytes>>20)
			}
			k.places[name], k.axis.Categories = place, append(k.axis.Categories, name)
		}
		k.values[row] = float64(place)
	}
	return k.values, nil
}

// warnings tells of categories that begin with text but go on as numbers, which are not drawn to scale.
func (k *coordinate) warnings() []string {
	numbers := 0
	for _, name := range k.axis.Categories {
		if _, err := columnar.ParseNumber(name, true); err == nil {
			numbers++
		}
	}
	if numbers == 0 || k.asked {
		return nil
	}
	return []string{fmt.Sprintf("%s starts with the text %s, so its numbers are drawn as categories too, not to scale",
		label(k.name), quote(k.axis.Categories[0]))}
}

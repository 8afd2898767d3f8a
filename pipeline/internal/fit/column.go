package fit

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"mm1filter/columnar"
	"mm1filter/internal/instant"
	"mm1filter/internal/units"
	"mm1filter/pipeline/internal/header"
	"mm1filter/pipeline/internal/usage"
)

// A column is one of the log's.
type column struct {
	index int
	name  string
}

func findColumn(h header.Names, flag, name string) (column, error) {
	index, err := h.One(name, flag)
	if err != nil {
		return column{}, err
	}
	return column{index, strings.TrimSpace(h[index])}, nil
}

// fault shows a cell and what is wrong with it.
func (c column) fault(batch columnar.Batch, row int, reason error) error {
	return fmt.Errorf("%s is %s: %w", usage.Label(c.name), usage.Quote(batch.Text(c.index, row)), reason)
}

// errMissing is what the readers of cells return, as it is, for a missing value.
var errMissing = errors.New("the value is missing")

func isMissing(text string) bool {
	if text == "" || text == "NaT" {
		return true
	}
	x, err := columnar.ParseNumber(text, false)
	return err == nil && math.IsNaN(x)
}

// needsFlag reports whether a cell is good, but cannot be read until a flag says how.
func needsFlag(err error) bool {
	return errors.Is(err, instant.ErrAmbiguous) || errors.Is(err, units.ErrAmbiguous)
}

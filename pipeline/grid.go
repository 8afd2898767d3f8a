package pipeline

import (
	"io"

	"mm1filter/pipeline/internal/grid"
)

// Grid is a parameter study: the Cartesian product of named lists of values.
type Grid struct {
	axes []grid.Axis
}

// NewGrid reads one NAME=VALUES spec for each column. VALUES is a comma-separated
// list, and each item is one of
//
//	0.5, inf, north    a value, written as it is; in double quotes it may hold , and :
//	START:STOP[:STEP]  exact decimal steps, by default 1 or -1, not going past STOP
//	lin:A:B:N          N evenly spaced values from A to B
//	log:A:B:N          N values from A to B with a constant ratio
//
// Every fault in the specs is reported here, before any row is written.
func NewGrid(specs []string) (*Grid, error) {
	axes, err := grid.Parse(specs)
	if err != nil {
		return nil, err
	}
	return &Grid{axes: axes}, nil
}

// WriteCSV writes a header and one row for each combination, the last name varying
// fastest. Its memory use does not depend on the number of rows.
func (g *Grid) WriteCSV(w io.Writer) error {
	return grid.WriteCSV(w, g.axes)
}

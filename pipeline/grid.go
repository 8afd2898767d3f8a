package pipeline

import (
	"context"
	"io"
	"path/filepath"

	"mm1filter/pipeline/internal/grid"
	"mm1filter/pipeline/internal/stream"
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

// RunGrid writes the grid that NewGrid makes of specs: to stdout as CSV, or to the
// file output in the format that its extension names. A bad spec is a *UsageError.
func RunGrid(ctx context.Context, specs []string, output string, stdout io.Writer) error {
	g, err := NewGrid(specs)
	if err != nil {
		return &UsageError{err}
	}
	return stream.WriteTo(ctx, output, stdout, func(w io.Writer) error {
		if ext := filepath.Ext(output); ext == "" || ext == ".csv" {
			return g.WriteCSV(w)
		}
		pr, pw := io.Pipe()
		defer pr.Close()
		go func() { pw.CloseWithError(g.WriteCSV(pw)) }()
		return stream.Convert(ctx, pr, w, output)
	})
}

package pipeline

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"runtime"

	"mm1filter/columnar"
)

// RunGrid writes the grid that NewGrid makes of specs: to stdout as CSV, or to the
// file output in the format that its extension names. A bad spec is a *UsageError.
func RunGrid(ctx context.Context, specs []string, output string, stdout io.Writer) error {
	g, err := NewGrid(specs)
	if err != nil {
		return &UsageError{err}
	}
	return writeTo(ctx, output, stdout, func(w io.Writer) error {
		if ext := filepath.Ext(output); ext == "" || ext == ".csv" {
			return g.WriteCSV(w)
		}
		pr, pw := io.Pipe()
		defer pr.Close()
		go func() { pw.CloseWithError(g.WriteCSV(pw)) }()
		return convert(ctx, pr, w, output)
	})
}

// convert copies CSV to w in the format for path.
func convert(ctx context.Context, csv io.Reader, w io.Writer, path string) error {
	src, err := columnar.Open(nil, columnar.ReadOptions{Format: columnar.CSV, Delimiter: ",", Stdin: csv})
	if err != nil {
		return err
	}
	defer src.Close()
	layout := columnar.Layout{Keep: header(src.Names()).all()}
	sink, err := columnar.NewSink(w, src, layout, columnar.WriteOptions{Path: path})
	if err != nil {
		return err
	}
	unchanged := func(b columnar.Batch) (columnar.Rows, tally, error) { return columnar.Rows{Batch: b}, tally{}, nil }
	_, err = stream(ctx, src, sink, scoring{newStage: func() stage { return unchanged }, threads: runtime.GOMAXPROCS(0)})
	return cmp.Or(err, sink.Close())
}

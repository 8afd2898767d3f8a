package columnar

import (
	"io"

	"mm1filter/columnar/internal/csv"
)

// newTextSink starts delimited text on w. The format is CSV, TSV, or zero for the input's own.
func newTextSink(w io.Writer, src Source, layout Layout, format Format, o WriteOptions) (Sink, error) {
	options := csv.WriteOptions{Plain: o.Plain, Digits: o.Digits}
	if s, ok := src.(*source); ok {
		options.From, _ = s.first.(*csv.Reader)
	}
	// CSV is a family: one with semicolons stays as it is when CSV is asked for.
	if format == TSV || format == CSV && options.From != nil && options.From.Delimiter() == TSV.delimiter() {
		options.Delimiter = format.delimiter()
	}
	sink, err := csv.NewWriter(w, src.Names(), layout, options)
	if err != nil {
		return nil, err
	}
	return sink, nil
}

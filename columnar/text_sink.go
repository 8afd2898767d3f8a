package columnar

import (
	"io"

	"mm1filter/columnar/internal/csv"
)

// newTextSink starts delimited text on w. The format is CSV, TSV, or zero for the input's own.
func newTextSink(w io.Writer, src Source, layout Layout, format Format, o WriteOptions) (Sink, error) {
	header, dialect := textOrigin(src)
	// CSV is a family: one with semicolons stays as it is when CSV is asked for.
	if format == TSV || format == CSV && dialect.Delimiter == TSV.delimiter() {
		dialect.Delimiter = format.delimiter()
	}
	sink, err := csv.NewWriter(w, header, layout, dialect, o.Digits)
	if err != nil {
		return nil, err
	}
	return sink, nil
}

// textOrigin returns the header and dialect that text made from src inherits.
func textOrigin(src Source) (header Batch, dialect csv.Dialect) {
	if s, ok := src.(*source); ok {
		if r, ok := s.first.(*csv.Reader); ok {
			return r.Header(), r.Dialect()
		}
	}
	return csv.Names(src.Names()), csv.Dialect{Delimiter: CSV.delimiter()}
}

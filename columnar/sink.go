package columnar

import (
	"io"

	"mm1filter/columnar/internal/csv"
)

// WriteOptions says how a table is written. The format is Format if that is
// set, then the one that Path's extension names, then the input's.
type WriteOptions struct {
	Format   Format
	Path     string // used only for its extension
	Terminal bool   // the output is a terminal, which gets CSV instead of the input's format
	Digits   int    // significant digits in text, 17 at most; 0 for the fewest that read back exactly
}

// NewSink starts a table on w, with the columns of src that layout keeps and
// those it adds. Text keeps the input's line endings and byte order mark.
// Closing the sink does not close w.
func NewSink(w io.Writer, src Source, layout Layout, o WriteOptions) (Sink, error) {
	format, err := o.format()
	if err != nil {
		return nil, err
	}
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

// format returns the zero Format when the input's is to be used.
func (o WriteOptions) format() (Format, error) {
	if o.Format != "" {
		return ParseFormat(string(o.Format))
	}
	format, err := formatOfPath(o.Path)
	if format == "" && o.Terminal {
		format = CSV
	}
	return format, err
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

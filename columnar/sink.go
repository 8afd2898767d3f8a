package columnar

import "io"

// WriteOptions says how a table is written. The format is Format if that is
// set, then the one that Path's extension names, then the input's.
type WriteOptions struct {
	Format   Format
	Path     string // used only for its extension
	Terminal bool   // the output is a terminal, which gets CSV instead of the input's format
	Digits   int    // significant digits in text, 17 at most; 0 for the fewest that read back exactly
	Plain    bool   // write text as UTF-8 with commas, points and LF, instead of in the input's dialect

	Compression string            // the codec of Parquet or Arrow output
	Types       map[string]string // by name, the types of text columns written to Parquet or Arrow
}

// Check reports a fault in the options themselves, without writing anything.
func (o WriteOptions) Check() error {
	_, err := o.format()
	return err
}

// NewSink starts a table on w, with the columns of src that layout keeps and
// those it adds. Text keeps the input's line endings and byte order mark.
// Closing the sink does not close w.
func NewSink(w io.Writer, src Source, layout Layout, o WriteOptions) (Sink, error) {
	format, err := o.format()
	if err != nil {
		return nil, err
	}
	return newTextSink(w, src, layout, format, o)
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

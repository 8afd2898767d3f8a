package columnar

import (
	"fmt"
	"path/filepath"
	"strings"
)

// A Format is a kind of file. The zero value asks for it to be detected.
type Format string

// The formats that can be read and written.
const (
	CSV Format = "csv"
	TSV Format = "tsv"
)

// ParseFormat reads a format's name, in any case. An empty name gives the zero Format.
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(name)); f {
	case "", CSV, TSV:
		return f, nil
	}
	return "", fmt.Errorf("%q is not a supported format: use csv or tsv", name)
}

// formatOfPath returns the format that path's extension names, if any. It fails
// for an extension which promises something other than plain text.
func formatOfPath(path string) (Format, error) {
	switch ext := strings.ToLower(filepath.Ext(path)); ext {
	case ".csv":
		return CSV, nil
	case ".tsv", ".tab":
		return TSV, nil
	case ".parquet", ".pq", ".arrow", ".arrows", ".feather", ".ipc", ".gz", ".zst", ".zip", ".xls", ".xlsx":
		return "", fmt.Errorf("%s: %s files are not supported: use .csv or .tsv", path, ext)
	}
	return "", nil
}

// delimiter returns the format's usual delimiter, or 0 if it has none.
func (f Format) delimiter() byte {
	switch f {
	case CSV:
		return ','
	case TSV:
		return '\t'
	}
	return 0
}

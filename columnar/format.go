package columnar

import (
	"fmt"
	"path/filepath"
	"strings"

	"mm1filter/columnar/internal/compress"
)

// A Format is a kind of file. The zero value asks for it to be detected.
type Format string

// The formats that can be read and written.
const (
	CSV         Format = "csv"
	TSV         Format = "tsv"
	Parquet     Format = "parquet"
	Arrow       Format = "arrow"  // the IPC file format, which Feather is too
	ArrowStream Format = "arrows" // the IPC stream format
)

// ParseFormat reads a format's name, in any case. An empty name gives the zero Format.
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(name)); f {
	case "", CSV, TSV, Parquet, Arrow, ArrowStream:
		return f, nil
	case "feather", "ipc":
		return Arrow, nil
	}
	return "", fmt.Errorf("%q is not a supported format: use csv, tsv, parquet, arrow or arrows", name)
}

// formatOfPath returns the format that path's extension names, if any. It fails
// for an extension which promises a format that is not supported.
func formatOfPath(path string) (Format, error) {
	switch ext := strings.ToLower(filepath.Ext(compress.TrimExt(path))); ext {
	case ".csv":
		return CSV, nil
	case ".tsv", ".tab":
		return TSV, nil
	case ".parquet", ".pq", ".parq":
		return Parquet, nil
	case ".arrow", ".feather", ".ipc":
		return Arrow, nil
	case ".arrows":
		return ArrowStream, nil
	case ".zip", ".bz2", ".xz", ".7z", ".xls", ".xlsx", ".ods":
		return "", fmt.Errorf("%s: %s files are not supported: use .csv, .tsv, .parquet or .arrow, with .gz or .zst to compress", path, ext)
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

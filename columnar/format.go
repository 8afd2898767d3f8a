package columnar

import (
	"bytes"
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

// binary reports whether the format is Parquet or Arrow.
func (f Format) binary() bool { return f == Parquet || f == Arrow || f == ArrowStream }

// magicBytes is how much of an input tells its format.
const magicBytes = 8

// chooseFormat returns the format to read an input that starts with head, which is
// zero for text of any kind. Arrow's file and stream are so often confused that
// asking for either serves for both.
func chooseFormat(asked Format, head []byte) Format {
	found := sniffFormat(head)
	isIPC := func(f Format) bool { return f == Arrow || f == ArrowStream }
	if asked == "" || isIPC(asked) && isIPC(found) {
		return found
	}
	return asked
}

func sniffFormat(head []byte) Format {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }
	switch {
	case starts("\xff\xff\xff\xff"):
		return ArrowStream
	case !bytes.ContainsFunc(head, isControl): // a header may start with PARENT
		return ""
	case starts("PAR1"), starts("PARE"):
		return Parquet
	case starts("ARROW1"), starts("FEA1"):
		return Arrow
	}
	return ""
}

package columnar

import (
	"io"

	"mm1filter/columnar/internal/csv"
)

// openText reads in, which is already decompressed, as delimited text. The name
// is for messages, and path's extension hints at the delimiter.
func openText(in io.Reader, name, path string, o ReadOptions) (reader, error) {
	options, err := o.text()
	if err != nil {
		return nil, err
	}
	likely, _ := formatOfPath(path) // the content says what a misnamed file is
	options.Name, options.Likely = name, likely.delimiter()
	r, err := csv.NewReader(in, options)
	if err != nil {
		return nil, err
	}
	return r, nil
}

// text translates the options that concern delimited text.
func (o ReadOptions) text() (options csv.Options, err error) {
	format, _ := ParseFormat(string(o.Format))
	options.Delimiter = format.delimiter()
	if o.Delimiter != "" {
		options.Delimiter, err = csv.ParseDelimiter(o.Delimiter)
	}
	return options, err
}

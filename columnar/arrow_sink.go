package columnar

import (
	"io"

	"mm1filter/columnar/internal/arrowout"
)

// newArrowSink starts a table on w in one of the binary formats.
func newArrowSink(w io.Writer, src Source, layout Layout, format Format, o WriteOptions) (Sink, error) {
	open, err := arrowOpener(w, format, o.Compression)
	if err != nil {
		return nil, err
	}
	in := arrowout.Input{Names: src.Names(), Types: o.Types}
	if s, ok := src.(*source); ok {
		in.Schema = s.schema()
	}
	sink, err := arrowout.NewSink(open, in, layout)
	if err != nil {
		return nil, err
	}
	return sink, nil
}

func arrowOpener(w io.Writer, format Format, compression string) (arrowout.Opener, error) {
	switch format {
	case Parquet:
		return arrowout.Parquet(w, compression)
	case Arrow:
		return arrowout.File(w, compression)
	}
	return arrowout.Stream(w, compression)
}

package arrowin

import (
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/scalar"

	"mm1filter/columnar/internal/parquetfile"
)

// An Origin says where a column of a Parquet input comes from.
type Origin struct {
	Column   *parquetfile.Column
	Constant scalar.Scalar // from AddConstant, in the place of Column
	Field    arrow.Field   // a constant's, or the column's in the Arrow schema that the file stores; zero without one
	// IntWidths are those of the integers in the stored field, depth first. Field has 64 for any that is wider.
	IntWidths []int32
}

// Parquet returns the input's file and the origin of each column, or nil if it is not Parquet.
func (r *Reader) Parquet() (*parquetfile.File, []Origin) {
	p, ok := r.decoder.(*parquetFile)
	if !ok {
		return nil, nil
	}
	origins := make([]Origin, r.schema.NumFields())
	for i := range origins {
		from := r.from(i)
		if own := len(p.stored.Columns); from >= own {
			origins[i] = Origin{Constant: r.constants[from-own], Field: r.schema.Field(i)}
			continue
		}
		origins[i].Column = &p.stored.Columns[from]
		if written := p.reader.Manifest.OriginSchema; written != nil {
			origins[i].Field, origins[i].IntWidths = written.Field(from), p.intWidths[from]
		}
	}
	return p.stored, origins
}

// Select leaves a Parquet input's other columns undecoded, and gives them the null type in the batches.
// It must follow Reorder and Widen, and precede Next.
func (r *Reader) Select(wanted []bool) {
	p, ok := r.decoder.(*parquetFile)
	if !ok {
		return
	}
	fields := r.schema.Fields()
	for i, want := range wanted {
		if from := r.from(i); !want && from < len(p.skipped) {
			p.skipped[from], fields[i] = true, arrow.Field{Name: fields[i].Name, Type: arrow.Null, Nullable: true}
		}
	}
	r.schema = arrow.NewSchema(fields, nil)
}

// WatchGroups tells of each row group of a Parquet input that has rows, before Next returns the first of them.
// The group can be read until its closer is closed. The rows before it are counted within the input.
func (r *Reader) WatchGroups(tell func(group *parquetfile.Group, before int64, closer io.Closer)) {
	p := r.decoder.(*parquetFile)
	p.watch = func(group *parquetfile.Group) {
		p.file.retain()
		tell(group, r.rows, p.file)
	}
}

// ColumnFailure words an error that was met in a column after some rows, as the reader words its own.
func (r *Reader) ColumnFailure(column string, rows int64, err error) error {
	return failure(r.name, rows, columnError(column, err))
}

package columnar

import (
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"

	"mm1filter/columnar/internal/arrowin"
)

// schema returns the schema of every batch, with the first input's metadata, or nil for text.
func (s *source) schema() *arrow.Schema { return s.common }

// openArrow reads content, the input's decompressed bytes, as Parquet or Arrow.
func (in *input) openArrow(content io.Reader, p place) error {
	r, err := in.arrowReader(content)
	if err != nil {
		return err
	}
	for _, key := range p.Keys {
		if !slices.Contains(r.Names(), key.Name) { // Polars and DuckDB may keep the column in the file too
			r.AddConstant(key.Name, key.Value)
		}
	}
	in.reader = r
	return nil
}

func (in *input) arrowReader(content io.Reader) (r *arrowin.Reader, err error) {
	if in.format == ArrowStream {
		return arrowin.OpenStream(content, in.name)
	}
	var file *arrowin.File
	if data, ok := content.(io.ReaderAt); ok && in.size >= 0 {
		file = arrowin.NewFile(data, in.size, in.closer)
	} else if file, err = arrowin.Spool(content); err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	} else {
		in.close()
	}
	size := max(in.size, in.position())
	in.closer, in.position = file, func() int64 { return int64(r.Done() * float64(size)) }
	if in.format == Parquet {
		return arrowin.OpenParquet(file, in.name)
	}
	return arrowin.OpenIPC(file, in.name)
}

// settleSchema looks at each pending file, so that the types are known, and a
// file that does not belong is refused, before any rows are written.
func (s *source) settleSchema() error {
	first, ok := s.first.(*arrowin.Reader)
	if !ok {
		return s.checkAllText()
	}
	s.common = first.Schema()
	for _, p := range s.pending {
		if p.size < 0 {
			s.common = allNullable(s.common)
			continue
		}
		in, err := s.openMatched(p)
		if err != nil {
			return err
		}
		in.close()
		if s.common, err = arrowin.Unify(s.common, in.reader.(*arrowin.Reader).Schema()); err != nil {
			return fmt.Errorf("%s: %w: give it one type in all the files", in.name, err)
		}
	}
	first.Widen(s.common)
	return nil
}

func (s *source) checkAllText() error {
	for _, p := range s.pending {
		if p.size < 0 {
			continue
		}
		in, _, err := identify(p, s.options)
		if err != nil {
			return err
		}
		in.close()
		if in.format.binary() {
			return mixedError(in.name, s.firstName)
		}
	}
	return nil
}

// allNullable makes room for the nulls of an input that cannot be looked at beforehand.
func allNullable(schema *arrow.Schema) *arrow.Schema {
	fields, metadata := schema.Fields(), schema.Metadata()
	for i := range fields {
		fields[i].Nullable = true
	}
	return arrow.NewSchema(fields, &metadata)
}

// conform gives a later input the table's schema, which can no longer change.
func (s *source) conform(r *arrowin.Reader, name string) error {
	unified, err := arrowin.Unify(s.common, r.Schema())
	if err != nil {
		return fmt.Errorf("%s: %w: give it one type in all the files", name, err)
	}
	for i, field := range s.common.Fields() {
		if !field.Equal(unified.Field(i)) {
			return fmt.Errorf("%s: column %q is %s here, and earlier rows were read as %s: name this input first", name, field.Name, r.Schema().Field(i).Type, field.Type)
		}
	}
	r.Widen(s.common)
	return nil
}

package arrowin

import (
	"fmt"
	"io"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"mm1filter/columnar/internal/arena"
)

// maxPageBytes is well past what any writer makes by default. DuckDB's pages reach 100 MB.
const maxPageBytes = 1 << 30

var errEncrypted = refusalf("it is an encrypted Parquet file, which is not supported: decrypt it with the program that has its keys")

// OpenParquet reads a Parquet file.
func OpenParquet(f *File, name string) (*Reader, error) {
	r, err := guarded(func() (*Reader, error) {
		reader, err := openParquet(f)
		if err != nil {
			return nil, err
		}
		p := &parquetFile{file: f, reader: reader, schema: restoreSchema(reader), leaves: map[int]bool{}}
		for i := range reader.ParquetReader().MetaData().NumColumns() {
			p.leaves[i] = true
		}
		return &Reader{name: name, schema: p.schema, decoder: p}, nil
	})
	if err != nil {
		if strings.Contains(strings.ToLower(strings.ReplaceAll(err.Error(), " ", "")), "logicaltype") {
			err = refusalf("a column has a Parquet logical type that is not supported (%v): write the file without that column", err)
		}
		return nil, failure(name, 0, err)
	}
	return r, nil
}

func openParquet(f *File) (*pqarrow.FileReader, error) {
	if f.has("PARE", 0) {
		return nil, errEncrypted
	}
	if err := f.checkFrame("PAR1", "a Parquet"); err != nil {
		return nil, err
	}
	properties := parquet.NewReaderProperties(arena.Allocator)
	properties.BufferedStreamEnabled = true // a page at a time, however large the row group
	properties.MaxCompressedPageSize, properties.MaxUncompressedPageSize = maxPageBytes, maxPageBytes
	reader, err := file.NewParquetReader(f.section(), file.WithReadProps(properties))
	if err != nil {
		return nil, err
	}
	if err := checkFooter(reader); err != nil {
		return nil, err
	}
	if err := chooseCodecs(reader.MetaData()); err != nil {
		return nil, err
	}
	// Parallel stays off: a panic in one of arrow-go's own goroutines could not be recovered.
	return pqarrow.NewFileReader(reader, pqarrow.ArrowReadProperties{}, arena.Allocator)
}

// checkFooter finds what would stop the reading later. It leaves the footer's
// total of rows alone, which some writers get wrong while the row groups' are right.
func checkFooter(reader *file.Reader) error {
	footer := reader.MetaData()
	if footer.IsSetEncryptionAlgorithm() {
		return errEncrypted
	}
	if err := checkStoredSchema(footer.KeyValueMetadata().FindValue(storedSchemaKey)); err != nil {
		return fmt.Errorf("the Arrow schema in its footer: %w", err)
	}
	if len(footer.RowGroups) == 0 && footer.NumRows > 0 {
		return fmt.Errorf("the footer counts %d rows and lists no row groups", footer.NumRows)
	}
	for i, group := range footer.RowGroups {
		if group.NumRows < 0 || len(group.Columns) != footer.NumColumns() {
			return fmt.Errorf("row group %d has %d rows and %d of the %d columns", i+1, group.NumRows, len(group.Columns), footer.NumColumns())
		}
		for _, column := range group.Columns {
			if column.GetFilePath() != "" {
				return refusalf("it is a summary of other Parquet files, such as %s: name their folder instead", column.GetFilePath())
			}
			if group.NumRows == 0 && column.MetaData.NumValues > 0 {
				return fmt.Errorf("row group %d has values and no rows", i+1)
			}
		}
	}
	return nil
}

// A parquetFile plans its pieces from the footer alone. Reading is left to their load.
type parquetFile struct {
	file   *File
	reader *pqarrow.FileReader
	schema *arrow.Schema // the file's own, which the table's may be wider than
	leaves map[int]bool  // all of them
	begun  int           // row groups
	group  *rowGroup
	left   int64 // rows of group that are in no piece yet
}

func (p *parquetFile) done() float64 {
	if p.left == 0 {
		return float64(p.begun) / float64(max(1, p.reader.ParquetReader().NumRowGroups()))
	}
	return (float64(p.begun) - float64(p.left)/float64(p.group.rows)) / float64(p.reader.ParquetReader().NumRowGroups())
}

func (p *parquetFile) next() (piece, error) {
	for p.left == 0 {
		if p.begun == p.reader.ParquetReader().NumRowGroups() || len(p.leaves) == 0 {
			return piece{}, io.EOF
		}
		p.group = p.newRowGroup(p.begun)
		p.begun, p.left = p.begun+1, p.group.rows
	}
	g := p.group
	index, rows := (g.rows-p.left)/g.step, min(g.step, p.left)
	p.left -= rows
	p.file.retain()
	return piece{rows: rows, load: func() ([]arrow.Array, error) {
		defer p.file.Close()
		return g.load(index)
	}}, nil
}

package arrowin

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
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
		p := &parquetFile{file: f, reader: reader, leaves: map[int]bool{}}
		for i := range reader.ParquetReader().MetaData().NumColumns() {
			p.leaves[i] = true
		}
		return &Reader{name: name, schema: restoreSchema(reader), decoder: p}, nil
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
			codec := compress.Compression(column.MetaData.Codec)
			if _, err := compress.GetCodec(codec); err != nil {
				return refusalf("its %s compression is not supported: write it with Snappy or zstd", codec)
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
	leaves map[int]bool // all of them
	begun  int          // row groups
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

// A rowGroup is read in pieces of step rows. Each column has to be decoded in order,
// but the workers that hold successive pieces decode different columns at once.
type rowGroup struct {
	file       *parquetFile
	index      int
	rows, step int64
	columns    []groupColumn
}

type groupColumn struct {
	mu     sync.Mutex
	reader *pqarrow.ColumnReader
	pieces int64                 // decoded so far
	ready  map[int64]arrow.Array // decoded on the way to a later piece
	err    error
}

func (p *parquetFile) newRowGroup(index int) *rowGroup {
	group := p.reader.ParquetReader().MetaData().RowGroups[index]
	var size int64
	for _, column := range group.Columns {
		// Encoded values may be far smaller than decoded ones.
		size += max(column.MetaData.TotalUncompressedSize, 8*column.MetaData.NumValues)
	}
	return &rowGroup{
		file: p, index: index, rows: group.NumRows, step: batchRows(group.NumRows, size),
		columns: make([]groupColumn, len(p.reader.Manifest.Fields)),
	}
}

// load takes first the columns that no other worker is in, and then waits for the rest.
func (g *rowGroup) load(piece int64) ([]arrow.Array, error) {
	arrays := make([]arrow.Array, len(g.columns))
	for _, wait := range []bool{false, true} {
		for i := range g.columns {
			switch c := &g.columns[i]; {
			case arrays[i] != nil:
				continue
			case wait:
				c.mu.Lock()
			case !c.mu.TryLock():
				continue
			}
			var err error
			arrays[i], err = g.take(i, piece)
			g.columns[i].mu.Unlock()
			if err != nil && wait { // by now it is the first column to fail, whatever the timing
				release(arrays)
				return nil, columnError(g.file.reader.Manifest.Fields[i].Field.Name, err)
			}
		}
	}
	return arrays, nil
}

func columnError(name string, err error) error {
	if strings.Contains(err.Error(), "INT96") {
		return refusalf("column %q has an INT96 timestamp outside the years 1677 to 2262, which nanoseconds can hold: "+
			"in Spark, set spark.sql.parquet.outputTimestampType to TIMESTAMP_MICROS", name)
	}
	return fmt.Errorf("column %q: %w", name, err)
}

// take returns a piece of a column, whose lock the caller holds.
func (g *rowGroup) take(column int, piece int64) (arrow.Array, error) {
	c := &g.columns[column]
	if c.ready == nil {
		c.ready = map[int64]arrow.Array{}
	}
	for c.pieces <= piece && c.err == nil {
		var a arrow.Array
		if a, c.err = guarded(func() (arrow.Array, error) { return g.decodeNext(column) }); c.err == nil {
			c.ready[c.pieces] = a
			c.pieces++
		}
	}
	a, ok := c.ready[piece]
	if !ok {
		return nil, c.err
	}
	delete(c.ready, piece)
	return a, nil
}

// decodeNext decodes a column's next piece, and checks its rows against the row group's count.
func (g *rowGroup) decodeNext(column int) (a arrow.Array, err error) {
	c := &g.columns[column]
	if c.reader == nil {
		if c.reader, err = g.file.reader.GetFieldReader(context.Background(), column, g.file.leaves, []int{g.index}); err != nil {
			return nil, err
		}
	}
	before := c.pieces * g.step
	rows, extra := min(g.step, g.rows-before), int64(0)
	if before+rows == g.rows {
		extra = 1 // shows whether the column goes on past the count
		defer c.reader.Release()
	}
	chunks, err := c.reader.NextBatch(rows + extra)
	if err != nil {
		return nil, err
	}
	defer chunks.Release()
	switch found := int64(chunks.Len()); {
	case found < rows:
		return nil, fmt.Errorf("only %d of the %d rows in row group %d can be read", before+found, g.rows, g.index+1)
	case found > rows:
		return nil, fmt.Errorf("it has more than the %d rows that row group %d counts", g.rows, g.index+1)
	case len(chunks.Chunks()) > 1:
		return array.Concatenate(chunks.Chunks(), arena.Allocator)
	}
	a = chunks.Chunk(0)
	if err := validateDecoded(a.Data()); err != nil {
		return nil, err
	}
	a.Retain()
	return a, nil
}

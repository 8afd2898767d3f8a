package arrowin

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"mm1filter/columnar/internal/arena"
)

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
	case len(chunks.Chunks()) == 1:
		a = chunks.Chunk(0)
	default:
		if a, err = array.Concatenate(chunks.Chunks(), arena.Allocator); err != nil {
			return nil, err
		}
		defer a.Release()
	}
	if err := validateDecoded(a.Data()); err != nil {
		return nil, err
	}
	return convert(a, g.file.schema.Field(column).Type)
}

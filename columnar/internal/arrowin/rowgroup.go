package arrowin

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"mm1filter/columnar/internal/parquetfile"
)

// A column whose rows in a row group decode to at most this is decoded at once. Its reader would
// hold as much in pages and a dictionary, and a wide table has thousands of readers.
const smallColumn = 256 << 10

// A rowGroup is read in pieces, each known by its first row. A column has to be decoded
// in order, but the workers that hold successive pieces decode different columns at once.
type rowGroup struct {
	*parquetfile.Group
	file    *parquetFile
	pieces  pieces
	columns []*groupColumn // those that are decoded
}

type groupColumn struct {
	index int
	small bool

	mu      sync.Mutex
	reader  columnReader
	decoded int64                 // rows so far
	ready   map[int64]arrow.Array // decoded on the way to a later piece
	whole   arrow.Array           // in the place of those, for a small column
	sliced  int64                 // rows of whole that have been taken
	err     error
}

func newGroupColumn(index int, chunks []parquetfile.Chunk) *groupColumn {
	var size int64
	for _, c := range chunks {
		size += decodedSize(c)
	}
	return &groupColumn{index: index, small: size <= smallColumn, ready: map[int64]arrow.Array{}}
}

func (p *parquetFile) newRowGroup(group *parquetfile.Group) (*rowGroup, error) {
	g := &rowGroup{Group: group, file: p}
	var all []parquetfile.Chunk
	for i, skipped := range p.skipped {
		chunks := group.Chunks(i)
		if !skipped {
			g.columns, all = append(g.columns, newGroupColumn(i, chunks)), append(all, chunks...)
			continue
		}
		for _, c := range chunks { // decoding checks the others
			if err := c.CheckRows(); err != nil {
				return nil, columnError(g.File.Columns[i].Name, err)
			}
		}
	}
	g.pieces = planPieces(group.Rows, all)
	return g, nil
}

// load takes first the columns that no other worker is in, and then waits for the rest.
// It gives nil for a column that is skipped.
func (g *rowGroup) load(from int64) ([]arrow.Array, error) {
	arrays := make([]arrow.Array, len(g.file.skipped))
	for _, wait := range []bool{false, true} {
		for _, c := range g.columns {
			switch {
			case arrays[c.index] != nil:
				continue
			case wait:
				c.mu.Lock()
			case !c.mu.TryLock():
				continue
			}
			var err error
			arrays[c.index], err = g.take(c, from)
			c.mu.Unlock()
			if err != nil && wait { // by now it is the first column to fail, whatever the timing
				release(arrays)
				return nil, columnError(g.File.Columns[c.index].Name, err)
			}
		}
	}
	return arrays, nil
}

func columnError(name string, err error) error {
	if _, ok := errors.AsType[parquetfile.Unsupported](err); ok {
		return refusalf("column %q: %v", name, err)
	}
	if strings.Contains(err.Error(), "INT96") {
		return refusalf("column %q has an INT96 timestamp outside the years 1677 to 2262, which nanoseconds can hold: "+
			"leave it out with --keep, or in Spark set spark.sql.parquet.outputTimestampType to TIMESTAMP_MICROS", name)
	}
	return fmt.Errorf("column %q: %w", name, err)
}

// take returns a piece of a column, whose lock the caller holds.
func (g *rowGroup) take(c *groupColumn, from int64) (arrow.Array, error) {
	if c.small && len(g.pieces.cuts) == 0 {
		return g.takeSlice(c, from)
	}
	for c.err == nil && c.decoded <= from {
		var a arrow.Array
		if a, c.err = g.decodeTo(c, g.pieces.end(c.decoded)); c.err == nil {
			c.ready[c.decoded] = a
			c.decoded += int64(a.Len())
		}
	}
	a, ok := c.ready[from]
	if !ok {
		return nil, c.err
	}
	delete(c.ready, from)
	return a, nil
}

// takeSlice is take for a column that is decoded at once.
func (g *rowGroup) takeSlice(c *groupColumn, from int64) (arrow.Array, error) {
	if c.whole == nil && c.err == nil {
		c.whole, c.err = g.decodeTo(c, g.Rows)
	}
	if c.err != nil {
		return nil, c.err
	}
	end := g.pieces.end(from)
	slice := array.NewSlice(c.whole, from, end)
	if c.sliced += end - from; c.sliced == g.Rows {
		c.whole.Release()
	}
	return slice, nil
}

// decodeTo decodes a column's next rows, and checks them against the row group's count.
func (g *rowGroup) decodeTo(c *groupColumn, end int64) (a arrow.Array, err error) {
	defer parquetfile.Recover(&err)
	if c.reader == nil {
		if c.reader, err = g.file.openColumn(g.Group, c.index); err != nil {
			return nil, err
		}
	}
	reader, extra := c.reader, int64(0)
	if end == g.Rows {
		c.reader, extra = nil, 1 // shows whether the column goes on past the count
		defer reader.close()
	}
	if a, err = reader.read(end - c.decoded + extra); err != nil {
		return nil, err
	}
	defer a.Release()
	switch found := c.decoded + int64(a.Len()); {
	case found < end:
		return nil, fmt.Errorf("only %d of the %d rows in row group %d can be read", found, g.Rows, g.Index+1)
	case found > end:
		return nil, fmt.Errorf("it has more than the %d rows that row group %d counts", g.Rows, g.Index+1)
	}
	return convert(a, g.file.schema.Field(c.index).Type)
}

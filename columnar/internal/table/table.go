// Package table is the formats' side of the types that package columnar declares and
// documents. The formats cannot import columnar, since it imports them. Its convert.go
// joins the two sides, so a field or method is added to both.
package table

import "io"

// A Chunk is a columnar.Chunk.
type Chunk interface {
	Decode() (Batch, error)
}

// A Batch is a columnar.Batch.
type Batch interface {
	Len() int
	Numbers(column int, percent bool) (values []float64, bad []BadCell)
	Text(column, row int) string
	Where(row int) string
	Release()
}

// A Slicer is the Batch of a format's reader. columnar.Open describes Slice.
type Slicer interface {
	Slice(from, to int) Batch
}

// A Saver is the Batch of a format's reader. columnar.Open describes Save.
type Saver interface {
	Save(io.Writer) (restore func(saved []byte) (Batch, error), err error)
}

// A BadCell is a columnar.BadCell.
type BadCell struct {
	Row    int
	Reason string
}

// A Layout is a columnar.Layout.
type Layout struct {
	Keep    []int
	Numbers []string
	Note    string
	Numeric []int
	Counts  []int
}

// Rows is a columnar.Rows.
type Rows struct {
	Batch   Batch
	Numbers [][]float64
	Notes   []string
	Drop    []bool
}

// A Sink is a columnar.Sink.
type Sink interface {
	Encode(rows Rows) (Block, error)
	Write(Block) error
	Close() error
}

// A Block is a columnar.Block.
type Block any

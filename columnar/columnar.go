// Package columnar reads and writes tables in batches, so that a caller can
// add columns to a stream of any length in bounded memory.
package columnar

import (
	"io"

	"mm1filter/columnar/internal/table"
)

type (
	Source  = table.Source
	Chunk   = table.Chunk
	Batch   = table.Batch
	BadCell = table.BadCell
	Layout  = table.Layout
	Rows    = table.Rows
	Sink    = table.Sink
	Block   = table.Block
)

type Format string

const (
	CSV Format = "csv"
	TSV Format = "tsv"
)

func ParseFormat(s string) (Format, error) { return Format(s), nil }

type ReadOptions struct {
	Format    Format
	Delimiter string
	Stdin     io.Reader
}

func Open(paths []string, o ReadOptions) (Source, error) { return nil, io.ErrUnexpectedEOF }

type WriteOptions struct {
	Format   Format
	Path     string
	Terminal bool
	Digits   int
}

func NewSink(w io.Writer, src Source, layout Layout, o WriteOptions) (Sink, error) {
	return nil, io.ErrUnexpectedEOF
}

type Output struct{ io.Writer }

func CreateOutput(path string) (*Output, error) { return nil, io.ErrUnexpectedEOF }
func (*Output) Commit() error                   { return nil }
func (*Output) Abort()                          {}

func ParseNumber(text string, percent bool) (float64, error) { return 0, io.ErrUnexpectedEOF }

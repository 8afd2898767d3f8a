// Package columnar reads and writes tables in batches, so that a caller can
// add columns to a stream of any length in bounded memory.
//
// Reading and writing each have a cheap serial half and a costly parallel half:
//
//	Source.Next → Chunk.Decode → (the caller adds columns) → Sink.Encode → Sink.Write
//	   serial        parallel                                   parallel       serial
package columnar

import (
	"mm1filter/columnar/internal/number"
	"mm1filter/columnar/internal/table"
)

type (
	// A Source is one or more inputs read as a single table.
	Source = table.Source
	// A Chunk is a run of rows that is yet to be decoded.
	Chunk = table.Chunk
	// A Batch is a run of decoded rows.
	Batch = table.Batch
	// A BadCell is a cell that is neither a number nor a missing value.
	BadCell = table.BadCell
	// A Layout describes the output's columns, in order.
	Layout = table.Layout
	// Rows is a batch with its added columns.
	Rows = table.Rows
	// A Sink writes a table.
	Sink = table.Sink
	// A Block is rows that a Sink has encoded.
	Block = table.Block
)

// ParseNumber reads text as a cell is read: a decimal number or inf, or NaN for
// a missing value (empty, NA, NaN, null, #N/A). With percent, 85% reads as 0.85.
// An error says what is wrong without repeating the text.
func ParseNumber(text string, percent bool) (float64, error) {
	return number.Parse([]byte(text), percent)
}

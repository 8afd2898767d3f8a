package parquetout

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// eachLeaf visits, for each part, the array of each Parquet column, with that column's number.
// The parts must come from reshape.Simplify, so that a leaf has no values but those written.
func eachLeaf(values *arrow.Chunked, visit func(column int, leaf arrow.Array)) {
	var walk func(a arrow.Array, column int) (next int)
	walk = func(a arrow.Array, column int) int {
		switch a := a.(type) {
		case array.ExtensionArray:
			return walk(a.Storage(), column)
		case array.ListLike:
			return walk(a.ListValues(), column)
		case *array.Struct:
			for i := range a.NumField() {
				column = walk(a.Field(i), column)
			}
			return column
		}
		visit(column, a)
		return column + 1
	}
	for _, part := range values.Chunks() {
		walk(part, 0)
	}
}

// firstRow returns the first row that is not null and matches, or -1.
func firstRow(a arrow.Array, match func(row int) bool) int {
	for row := range a.Len() {
		if match(row) && a.IsValid(row) {
			return row
		}
	}
	return -1
}

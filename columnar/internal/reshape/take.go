package reshape

import (
	"math"
	"slices"
	"sort"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// Take returns the given rows of d, with a null for each negative one.
func Take(d arrow.ArrayData, rows []int) arrow.ArrayData {
	validity, nulls := takeValidity(d, rows)
	buffers := []*memory.Buffer{validity}
	var children []arrow.ArrayData
	switch dt := storage(d.DataType()).(type) {
	case *arrow.NullType:
		buffers[0], nulls = nil, len(rows)
	case *arrow.BooleanType:
		buffers = append(buffers, takeBits(d, rows))
	case *arrow.DictionaryType:
		buffers = append(buffers, takeFixed(d, 1, dt.BitWidth()/8, rows))
		return array.NewDataWithDictionary(d.DataType(), len(rows), buffers, nulls, 0, d.Dictionary().(*array.Data))
	case arrow.BinaryViewDataType:
		buffers = append(append(buffers, takeFixed(d, 1, arrow.ViewHeaderSizeBytes, rows)), d.Buffers()[2:]...)
	case arrow.BinaryDataType:
		buffers = append(buffers, takeText(d, rows, offsetType(dt))...)
	case arrow.FixedWidthDataType:
		buffers = append(buffers, takeFixed(d, 1, dt.BitWidth()/8, rows))
	case *arrow.FixedSizeListType:
		children = append(children, Take(d.Children()[0], childRows(d, rows, int(dt.Len()))))
	case arrow.ListLikeType:
		offsets, values := takeLists(d, rows)
		buffers, children = append(buffers, listBuffers(dt, offsets)...), append(children, values)
	case *arrow.StructType:
		children = takeChildren(d, rows)
	case *arrow.SparseUnionType:
		buffers, children, nulls = []*memory.Buffer{nil, takeFixed(d, 1, 1, rows)}, takeChildren(d, rows), 0
	case *arrow.DenseUnionType:
		return takeDenseUnion(d, dt, rows)
	case *arrow.RunEndEncodedType:
		buffers[0], children, nulls = nil, takeRuns(d, dt, rows), 0
	}
	return assemble(d.DataType(), len(rows), buffers, children, nulls, 0)
}

// presentRows lists d's rows for Take, with -1 for the nulls.
func presentRows(d arrow.ArrayData) []int {
	rows := make([]int, d.Len())
	for row := range rows {
		if rows[row] = row; isNull(d, row) {
			rows[row] = -1
		}
	}
	return rows
}

func takeValidity(d arrow.ArrayData, rows []int) (validity *memory.Buffer, nulls int) {
	if d.NullN() == 0 && !slices.Contains(rows, -1) {
		return nil, 0
	}
	bits := make([]byte, (len(rows)+7)/8)
	for i, row := range rows {
		if row < 0 || isNull(d, row) {
			nulls++
		} else {
			bitutil.SetBit(bits, i)
		}
	}
	return memory.NewBufferBytes(bits), nulls
}

func takeBits(d arrow.ArrayData, rows []int) *memory.Buffer {
	from, bits := bytesOf(d, 1), make([]byte, (len(rows)+7)/8)
	for i, row := range rows {
		bitutil.SetBitTo(bits, i, row >= 0 && bitutil.BitIsSet(from, d.Offset()+row))
	}
	return memory.NewBufferBytes(bits)
}

func takeFixed(d arrow.ArrayData, buffer, width int, rows []int) *memory.Buffer {
	from, values := bytesOf(d, buffer), make([]byte, len(rows)*width)
	for i, row := range rows {
		if row >= 0 {
			copy(values[i*width:][:width], from[(d.Offset()+row)*width:])
		}
	}
	return memory.NewBufferBytes(values)
}

// takeText returns the offsets and the bytes of strings, from any layout.
func takeText(d arrow.ArrayData, rows []int, offsetType arrow.Type) []*memory.Buffer {
	value, offsets := RawValues(d), make([]int, len(rows)+1)
	size := 0
	for i, row := range rows {
		if row >= 0 && !isNull(d, row) {
			size += len(value(row))
		}
		offsets[i+1] = size
	}
	if offsetType == arrow.INT32 && size > math.MaxInt32 {
		panic("a batch has more than 2 GiB of text in one column")
	}
	text := make([]byte, size)
	for i, row := range rows {
		if offsets[i] < offsets[i+1] {
			copy(text[offsets[i]:], value(row))
		}
	}
	return []*memory.Buffer{pack(offsets, offsetType), memory.NewBufferBytes(text)}
}

func takeLists(d arrow.ArrayData, rows []int) (offsets []int, values arrow.ArrayData) {
	span, offsets := spans(d), make([]int, len(rows)+1)
	var items []int
	for i, row := range rows {
		if row >= 0 && !isNull(d, row) {
			for item, end := span(row); item < end; item++ {
				items = append(items, item)
			}
		}
		offsets[i+1] = len(items)
	}
	return offsets, Take(d.Children()[0], items)
}

func listBuffers(dt arrow.DataType, offsets []int) []*memory.Buffer {
	id := offsetType(dt)
	if dt.ID() != arrow.LIST_VIEW && dt.ID() != arrow.LARGE_LIST_VIEW {
		return []*memory.Buffer{pack(offsets, id)}
	}
	sizes := make([]int, len(offsets)-1)
	for i := range sizes {
		sizes[i] = offsets[i+1] - offsets[i]
	}
	return []*memory.Buffer{pack(offsets[:len(sizes)], id), pack(sizes, id)}
}

// childRows translates rows for a child that has n values for each of d's.
func childRows(d arrow.ArrayData, rows []int, n int) []int {
	items := make([]int, 0, len(rows)*n)
	for _, row := range rows {
		for k := range n {
			if row < 0 {
				items = append(items, -1)
			} else {
				items = append(items, (d.Offset()+row)*n+k)
			}
		}
	}
	return items
}

func takeChildren(d arrow.ArrayData, rows []int) (children []arrow.ArrayData) {
	items := childRows(d, rows, 1)
	for _, child := range d.Children() {
		children = append(children, Take(child, items))
	}
	return children
}

func takeDenseUnion(d arrow.ArrayData, dt *arrow.DenseUnionType, rows []int) arrow.ArrayData {
	code, offset := integers(d, 1, arrow.INT8), integers(d, 2, arrow.INT32)
	codes, offsets := make([]int8, len(rows)), make([]int32, len(rows))
	items := make([][]int, dt.NumFields())
	for i, row := range rows {
		child, item := 0, -1
		if row >= 0 {
			child, item = dt.ChildIDs()[code(row)], offset(row)
		}
		codes[i], offsets[i] = dt.TypeCodes()[child], int32(len(items[child]))
		items[child] = append(items[child], item)
	}
	children := make([]arrow.ArrayData, len(items))
	for i, child := range d.Children() {
		children[i] = Take(child, items[i])
	}
	return assemble(d.DataType(), len(rows), []*memory.Buffer{nil, bufferOf(codes), bufferOf(offsets)}, children, 0, 0)
}

// runsOf returns the run that holds each of the rows of a run-end encoded array.
func runsOf(d arrow.ArrayData, rows []int) []int {
	ends := d.Children()[0]
	end, runs := integers(ends, 1, ends.DataType().ID()), slices.Clone(rows)
	for i, row := range rows {
		if row >= 0 {
			runs[i] = sort.Search(ends.Len(), func(run int) bool { return end(run) > d.Offset()+row })
		}
	}
	return runs
}

func takeRuns(d arrow.ArrayData, dt *arrow.RunEndEncodedType, rows []int) []arrow.ArrayData {
	runs := runsOf(d, rows)
	var ends []int
	for i, run := range runs {
		if i+1 == len(runs) || runs[i+1] != run {
			ends = append(ends, i+1)
		}
	}
	return []arrow.ArrayData{
		array.NewData(dt.RunEnds(), len(ends), []*memory.Buffer{nil, pack(ends, dt.RunEnds().ID())}, nil, 0, 0),
		Take(d.Children()[1], slices.Compact(runs)),
	}
}

// Package reshape rearranges Arrow arrays of any type, at any depth: it picks
// rows, changes how values are stored and merges dictionaries.
//
// It works on buffers, since arrow-go's compute package covers only some types.
// Every function returns a new reference, which the caller releases.
package reshape

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// storage returns the type whose layout dt has.
func storage(dt arrow.DataType) arrow.DataType {
	if ext, ok := dt.(arrow.ExtensionType); ok {
		return storage(ext.StorageType())
	}
	return dt
}

// bytesOf returns one of d's buffers, which an empty array may lack.
func bytesOf(d arrow.ArrayData, buffer int) []byte {
	if buffer >= len(d.Buffers()) || d.Buffers()[buffer] == nil {
		return nil
	}
	return d.Buffers()[buffer].Bytes()
}

func bufferOf[T arrow.FixedWidthType](values []T) *memory.Buffer {
	return memory.NewBufferBytes(arrow.GetBytes(values))
}

func isNull(d arrow.ArrayData, row int) bool {
	bits := bytesOf(d, 0)
	return d.NullN() != 0 && len(bits) > 0 && bitutil.BitIsNotSet(bits, d.Offset()+row)
}

// integers returns a reader for a buffer of offsets or indices, by d's rows.
func integers(d arrow.ArrayData, buffer int, id arrow.Type) func(row int) int {
	switch raw := bytesOf(d, buffer); id {
	case arrow.INT8:
		return reader[int8](raw, d.Offset())
	case arrow.UINT8:
		return reader[uint8](raw, d.Offset())
	case arrow.INT16:
		return reader[int16](raw, d.Offset())
	case arrow.UINT16:
		return reader[uint16](raw, d.Offset())
	case arrow.INT32:
		return reader[int32](raw, d.Offset())
	case arrow.UINT32:
		return reader[uint32](raw, d.Offset())
	default:
		return reader[int64](raw, d.Offset())
	}
}

func reader[T arrow.IntType | arrow.UintType](raw []byte, offset int) func(int) int {
	values := arrow.GetData[T](raw)
	return func(row int) int { return int(values[offset+row]) }
}

// pack is the reverse of integers. The values must fit.
func pack(values []int, id arrow.Type) *memory.Buffer {
	switch id {
	case arrow.INT8, arrow.UINT8:
		return packAs[uint8](values)
	case arrow.INT16, arrow.UINT16:
		return packAs[uint16](values)
	case arrow.INT32, arrow.UINT32:
		return packAs[uint32](values)
	default:
		return packAs[uint64](values)
	}
}

func packAs[T uint8 | uint16 | uint32 | uint64](values []int) *memory.Buffer {
	packed := make([]T, len(values))
	for i, v := range values {
		packed[i] = T(v)
	}
	return bufferOf(packed)
}

// offsetType returns the type of the offsets of a string or a list.
func offsetType(dt arrow.DataType) arrow.Type {
	switch storage(dt).ID() {
	case arrow.LARGE_STRING, arrow.LARGE_BINARY, arrow.LARGE_LIST, arrow.LARGE_LIST_VIEW:
		return arrow.INT64
	}
	return arrow.INT32
}

// spans returns where each row of a string or a list lies among its values.
func spans(d arrow.ArrayData) func(row int) (from, to int) {
	id := offsetType(d.DataType())
	switch dt := storage(d.DataType()).(type) {
	case *arrow.FixedSizeListType:
		n := int(dt.Len())
		return func(row int) (int, int) { return (d.Offset() + row) * n, (d.Offset() + row + 1) * n }
	case *arrow.ListViewType, *arrow.LargeListViewType:
		start, size := integers(d, 1, id), integers(d, 2, id)
		return func(row int) (int, int) { return start(row), start(row) + size(row) }
	}
	offset := integers(d, 1, id)
	return func(row int) (int, int) { return offset(row), offset(row + 1) }
}

// RawValues returns a reader of the bytes of d's values that are not null,
// or nil if its type has no such bytes, as a list or a boolean has not.
func RawValues(d arrow.ArrayData) func(row int) []byte {
	switch dt := storage(d.DataType()).(type) {
	case *arrow.BooleanType, *arrow.DictionaryType:
	case arrow.BinaryViewDataType:
		headers := arrow.GetData[arrow.ViewHeader](bytesOf(d, 1))
		return func(row int) []byte {
			h := &headers[d.Offset()+row]
			if h.IsInline() {
				return h.InlineBytes()
			}
			return bytesOf(d, 2+int(h.BufferIndex()))[h.BufferOffset():][:h.Len()]
		}
	case arrow.BinaryDataType:
		span, text := spans(d), bytesOf(d, 2)
		return func(row int) []byte {
			from, to := span(row)
			return text[from:to]
		}
	case arrow.FixedWidthDataType:
		width, values := dt.BitWidth()/8, bytesOf(d, 1)
		return func(row int) []byte { return values[(d.Offset()+row)*width:][:width] }
	}
	return nil
}

// assemble makes an array, and takes over the references to its children.
func assemble(dt arrow.DataType, n int, buffers []*memory.Buffer, children []arrow.ArrayData, nulls, offset int) *array.Data {
	d := array.NewData(dt, n, buffers, children, nulls, offset)
	for _, child := range children {
		child.Release()
	}
	return d
}

// Array wraps d, and takes over the reference to it.
func Array(d arrow.ArrayData) arrow.Array {
	defer d.Release()
	return array.MakeFromData(d)
}

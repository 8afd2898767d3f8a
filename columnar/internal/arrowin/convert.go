package arrowin

import (
	"context"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/compute"
	"github.com/apache/arrow-go/v18/arrow/decimal"

	"mm1filter/columnar/internal/arena"
	"mm1filter/columnar/internal/arrowcell"
)

// convert returns a's values as a type that Unify or restoreSchema chose for them,
// or fails if one would change. The caller releases the result.
func convert(a arrow.Array, to arrow.DataType) (arrow.Array, error) {
	from := a.DataType()
	switch x, y := from.ID(), to.ID(); {
	case x == y && fieldsOf(to) != nil: // Parquet's children may differ from what their parent's type says
		return convertChildren(a.Data(), to)
	case arrow.TypeEqual(from, to):
		a.Retain()
		return a, nil
	case x == arrow.NULL:
		b := array.NewBuilder(arena.Allocator, to)
		defer b.Release()
		b.AppendNulls(a.Len())
		return b.NewArray(), nil
	case y == arrow.EXTENSION:
		return array.NewExtensionArrayWithStorage(to.(arrow.ExtensionType), a), nil
	case x == arrow.DICTIONARY:
		return convertDictionary(a.(*array.Dictionary), to)
	case x == arrow.INT64 && y == arrow.DURATION,
		x == arrow.TIMESTAMP && from.(*arrow.TimestampType).Unit == to.(*arrow.TimestampType).Unit:
		return relabel(a.Data(), to, nil), nil
	case isString(y) || isBinary(y):
		return copyBytes(a, to, func(row int) int { return row }, a), nil
	case arrow.IsFloating(x):
		return widenFloats(a), nil
	case y == arrow.DECIMAL32 || y == arrow.DECIMAL64:
		return narrowDecimals(a.(*array.Decimal128), to)
	}
	return compute.CastArray(computeContext(), a, compute.SafeCastOptions(to))
}

func computeContext() context.Context {
	return compute.WithAllocator(context.Background(), arena.Allocator)
}

// relabel shares data's buffers.
func relabel(data arrow.ArrayData, to arrow.DataType, children []arrow.ArrayData) arrow.Array {
	out := array.NewData(to, data.Len(), data.Buffers(), children, data.NullN(), data.Offset())
	defer out.Release()
	return array.MakeFromData(out)
}

func convertChildren(data arrow.ArrayData, to arrow.DataType) (arrow.Array, error) {
	var children []arrow.ArrayData
	for i, field := range fieldsOf(to) {
		child := array.MakeFromData(data.Children()[i])
		defer child.Release()
		converted, err := convert(child, field.Type)
		if err != nil {
			return nil, err
		}
		defer converted.Release()
		children = append(children, converted.Data())
	}
	return relabel(data, to, children), nil
}

func convertDictionary(a *array.Dictionary, to arrow.DataType) (arrow.Array, error) {
	if isString(to.ID()) || isBinary(to.ID()) {
		return copyBytes(a, to, a.GetValueIndex, a.Dictionary()), nil
	}
	dictionary, stays := to.(*arrow.DictionaryType)
	if stays {
		to = dictionary.ValueType
	}
	values, err := convert(a.Dictionary(), to)
	if err != nil {
		return nil, err
	}
	defer values.Release()
	if !stays {
		return compute.TakeArray(computeContext(), values, a.Indices())
	}
	indices, err := convert(a.Indices(), dictionary.IndexType)
	if err != nil {
		return nil, err
	}
	defer indices.Release()
	return array.NewDictionaryArray(dictionary, indices, values), nil
}

// copyBytes makes strings or binary in any layout, taking each row of a from its index in values.
func copyBytes(a arrow.Array, to arrow.DataType, index func(row int) int, values arrow.Array) arrow.Array {
	b := array.NewBuilder(arena.Allocator, to)
	defer b.Release()
	b.Reserve(a.Len())
	var add func([]byte)
	switch b := b.(type) {
	case *array.StringBuilder:
		add = b.BinaryBuilder.Append
	case *array.LargeStringBuilder:
		add = b.BinaryBuilder.Append
	case *array.StringViewBuilder:
		add = b.BinaryViewBuilder.Append
	case interface{ Append([]byte) }:
		add = b.Append
	}
	value := arrowcell.Bytes(values) // nil for the null type
	for row := range a.Len() {
		if value == nil || a.IsNull(row) || values.IsNull(index(row)) {
			b.AppendNull()
		} else {
			add(value(index(row)))
		}
	}
	return b.NewArray()
}

func widenFloats(a arrow.Array) arrow.Array {
	values, valid := make([]float64, a.Len()), make([]bool, a.Len())
	arrowcell.Numbers(values, a, false)
	for row := range valid {
		valid[row] = a.IsValid(row)
	}
	b := array.NewFloat64Builder(arena.Allocator)
	defer b.Release()
	b.AppendValues(values, valid)
	return b.NewArray()
}

func narrowDecimals(a *array.Decimal128, to arrow.DataType) (arrow.Array, error) {
	b := array.NewBuilder(arena.Allocator, to)
	defer b.Release()
	precision := to.(arrow.DecimalType).GetPrecision()
	for row, v := range a.Values() {
		if a.IsNull(row) {
			b.AppendNull()
			continue
		}
		if !v.FitsInPrecision(precision) {
			return nil, fmt.Errorf("a value has more than %d digits", precision)
		}
		switch b := b.(type) {
		case *array.Decimal32Builder:
			b.Append(decimal.Decimal32(v.LowBits()))
		case *array.Decimal64Builder:
			b.Append(decimal.Decimal64(v.LowBits()))
		}
	}
	return b.NewArray(), nil
}

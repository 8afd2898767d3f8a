package reshape

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// A conversion gives d another type.
type conversion func(d arrow.ArrayData, to arrow.DataType) arrow.ArrayData

// relabel gives d's buffers another type, and converts its children to match.
func relabel(d arrow.ArrayData, to arrow.DataType, convert conversion) arrow.ArrayData {
	var children []arrow.ArrayData
	if nested, ok := storage(to).(arrow.NestedType); ok {
		for i, f := range nested.Fields() {
			children = append(children, convert(d.Children()[i], f.Type))
		}
	}
	return assemble(to, d.Len(), d.Buffers(), children, d.NullN(), d.Offset())
}

// Simplify stores d's values as a type that has the same ones, or more: views
// as large strings or lists, dictionaries and runs as their values, narrow
// decimals as decimal128, and anything as a type of the same layout.
//
// Nested arrays come out compact, and null wherever their parent is. Without
// that, arrow-go's Parquet writer shifts the decimals in a struct that has nulls.
func Simplify(d arrow.ArrayData, to arrow.DataType) arrow.ArrayData {
	switch storage(d.DataType()).(type) {
	case *arrow.DictionaryType:
		if dict, ok := to.(*arrow.DictionaryType); ok {
			values := Simplify(d.Dictionary(), dict.ValueType)
			defer values.Release()
			return array.NewDataWithDictionary(to, d.Len(), d.Buffers(), d.NullN(), d.Offset(), values.(*array.Data))
		}
		return simplifyRows(d.Dictionary(), indices(d), to)
	case *arrow.RunEndEncodedType:
		return simplifyRows(d.Children()[1], runsOf(d, presentRows(d)), to)
	case arrow.BinaryViewDataType:
		rows := presentRows(d)
		validity, nulls := takeValidity(d, rows)
		return array.NewData(to, d.Len(), append([]*memory.Buffer{validity}, takeText(d, rows, offsetType(to))...), nil, nulls, 0)
	case *arrow.Decimal32Type:
		return widenDecimals(d, arrow.INT32, to)
	case *arrow.Decimal64Type:
		return widenDecimals(d, arrow.INT64, to)
	case *arrow.ListViewType, *arrow.LargeListViewType:
		rows := presentRows(d)
		validity, nulls := takeValidity(d, rows)
		offsets, values := takeLists(d, rows)
		defer values.Release()
		children := []arrow.ArrayData{Simplify(values, to.(arrow.ListLikeType).Elem())}
		return assemble(to, d.Len(), []*memory.Buffer{validity, pack(offsets, offsetType(to))}, children, nulls, 0)
	case arrow.NestedType:
		d = Take(d, presentRows(d))
		defer d.Release()
	}
	return relabel(d, to, Simplify)
}

func simplifyRows(d arrow.ArrayData, rows []int, to arrow.DataType) arrow.ArrayData {
	d = Take(d, rows)
	defer d.Release()
	return Simplify(d, to)
}

// indices returns a dictionary array's indices, with -1 for the nulls.
func indices(d arrow.ArrayData) []int {
	index := integers(d, 1, storage(d.DataType()).(*arrow.DictionaryType).IndexType.ID())
	rows := presentRows(d)
	for i, row := range rows {
		if row >= 0 {
			rows[i] = index(row)
		}
	}
	return rows
}

func widenDecimals(d arrow.ArrayData, stored arrow.Type, to arrow.DataType) arrow.ArrayData {
	value, wide := integers(d, 1, stored), make([]decimal128.Num, d.Len())
	for row := range wide {
		wide[row] = decimal128.FromI64(int64(value(row)))
	}
	validity, nulls := takeValidity(d, presentRows(d))
	return array.NewData(to, d.Len(), []*memory.Buffer{validity, bufferOf(wide)}, nil, nulls, 0)
}

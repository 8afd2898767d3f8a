package arrowin

import (
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
)

// Unify returns a schema that holds the values of both a and b, whose columns are in
// the same order. It has a's metadata.
//
// Two pairings depend on the values, and fail when a batch that does not fit is decoded:
// 64-bit integers beside floats, which pandas makes of a column with gaps, and times in different units.
func Unify(a, b *arrow.Schema) (*arrow.Schema, error) {
	fields := a.Fields()
	for i, field := range fields {
		var ok bool
		if fields[i], ok = unifyField(field, b.Field(i)); !ok {
			return nil, fmt.Errorf("column %q is %s here and %s in the files before, and no type holds both", field.Name, b.Field(i).Type, field.Type)
		}
	}
	metadata := a.Metadata()
	return arrow.NewSchema(fields, &metadata), nil
}

func unifyField(a, b arrow.Field) (arrow.Field, bool) {
	a.Nullable = a.Nullable || b.Nullable || a.Type.ID() == arrow.NULL || b.Type.ID() == arrow.NULL
	a.Type = commonType(a.Type, b.Type)
	return a, a.Type != nil
}

// commonType returns nil if there is none.
func commonType(a, b arrow.DataType) arrow.DataType {
	x, y := a.ID(), b.ID()
	switch {
	case y == arrow.NULL || arrow.TypeEqual(a, b):
		return a
	case x == arrow.NULL:
		return b
	case x == arrow.DICTIONARY || y == arrow.DICTIONARY:
		return commonDictionary(a, b)
	case arrow.IsInteger(x) && arrow.IsInteger(y):
		return commonInteger(a, b)
	case isNumber(x) && isNumber(y):
		return arrow.PrimitiveTypes.Float64
	case isString(x) && isString(y):
		return arrow.BinaryTypes.LargeString
	case isBinary(x) && isBinary(y):
		return arrow.BinaryTypes.LargeBinary
	case x != y:
		return nil
	}
	switch a := a.(type) {
	case *arrow.TimestampType:
		if b := b.(*arrow.TimestampType); (a.TimeZone == "") == (b.TimeZone == "") {
			return &arrow.TimestampType{Unit: max(a.Unit, b.Unit), TimeZone: a.TimeZone}
		}
	case *arrow.DurationType:
		return &arrow.DurationType{Unit: max(a.Unit, b.(*arrow.DurationType).Unit)}
	case *arrow.Decimal128Type:
		b := b.(*arrow.Decimal128Type)
		scale := max(a.Scale, b.Scale)
		if precision := max(a.Precision-a.Scale, b.Precision-b.Scale) + scale; precision <= 38 {
			return &arrow.Decimal128Type{Precision: precision, Scale: scale}
		}
	}
	return commonNested(a, b)
}

func isNumber(id arrow.Type) bool { return arrow.IsInteger(id) || arrow.IsFloating(id) }

func isString(id arrow.Type) bool {
	return id == arrow.STRING || id == arrow.LARGE_STRING || id == arrow.STRING_VIEW
}

func isBinary(id arrow.Type) bool {
	return id == arrow.BINARY || id == arrow.LARGE_BINARY || id == arrow.BINARY_VIEW
}

func commonInteger(a, b arrow.DataType) arrow.DataType {
	width := func(t arrow.DataType) int { return t.(arrow.FixedWidthDataType).BitWidth() }
	if width(a) < width(b) {
		a, b = b, a
	}
	switch signedA, signedB := arrow.IsSignedInteger(a.ID()), arrow.IsSignedInteger(b.ID()); {
	case signedA == signedB, signedA && width(a) > width(b):
		return a
	case a.ID() != arrow.UINT64 && b.ID() != arrow.UINT64:
		return arrow.PrimitiveTypes.Int64
	}
	return nil
}

// commonDictionary keeps a dictionary only if both are one.
func commonDictionary(a, b arrow.DataType) arrow.DataType {
	x, isX := a.(*arrow.DictionaryType)
	y, isY := b.(*arrow.DictionaryType)
	switch {
	case !isX:
		return commonType(a, y.ValueType)
	case !isY:
		return commonType(x.ValueType, b)
	}
	index, values := commonInteger(x.IndexType, y.IndexType), commonType(x.ValueType, y.ValueType)
	if index == nil || values == nil {
		return values
	}
	return &arrow.DictionaryType{IndexType: index, ValueType: values, Ordered: x.Ordered && y.Ordered}
}

// commonNested takes two types of one kind.
func commonNested(a, b arrow.DataType) arrow.DataType {
	fields, others := fieldsOf(a), fieldsOf(b)
	if len(fields) == 0 || len(fields) != len(others) {
		return nil
	}
	if list, ok := a.(*arrow.FixedSizeListType); ok && list.Len() != b.(*arrow.FixedSizeListType).Len() {
		return nil
	}
	unified := make([]arrow.Field, len(fields))
	for i, field := range fields {
		var ok bool
		if unified[i], ok = unifyField(field, others[i]); !ok || a.ID() == arrow.STRUCT && field.Name != others[i].Name {
			return nil
		}
	}
	return withFields(a, unified)
}

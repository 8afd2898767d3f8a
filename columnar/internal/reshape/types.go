package reshape

import (
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
)

// Retype applies a rule to f's type and, where that returns nil, to the types
// inside it, depth first. An extension type whose storage changes is from then
// on named in the field's metadata, which is how files record it anyway.
func Retype(f arrow.Field, rule func(arrow.DataType) arrow.DataType) arrow.Field {
	if to := rule(f.Type); to != nil {
		f.Type = to
		return f
	}
	switch dt := f.Type.(type) {
	case arrow.ExtensionType:
		if plain := Retype(unwrap(f, dt), rule); !arrow.TypeEqual(plain.Type, dt.StorageType()) {
			return plain
		}
	case arrow.NestedType:
		fields := slices.Clone(dt.Fields())
		for i := range fields {
			fields[i] = Retype(fields[i], rule)
		}
		f.Type = withFields(dt, fields)
	}
	return f
}

func unwrap(f arrow.Field, ext arrow.ExtensionType) arrow.Field {
	keys, values := slices.Clone(f.Metadata.Keys()), slices.Clone(f.Metadata.Values())
	if !slices.Contains(keys, ipc.ExtensionTypeKeyName) {
		keys = append(keys, ipc.ExtensionTypeKeyName, ipc.ExtensionMetadataKeyName)
		values = append(values, ext.ExtensionName(), ext.Serialize())
	}
	f.Type, f.Metadata = ext.StorageType(), arrow.NewMetadata(keys, values)
	return f
}

func withFields(dt arrow.NestedType, fields []arrow.Field) arrow.DataType {
	switch dt := dt.(type) {
	case *arrow.StructType:
		return arrow.StructOf(fields...)
	case *arrow.MapType:
		entry := fields[0].Type.(*arrow.StructType)
		m := arrow.MapOfFields(entry.Field(0), entry.Field(1))
		m.KeysSorted = dt.KeysSorted
		return m
	case *arrow.ListType:
		return arrow.ListOfField(fields[0])
	case *arrow.LargeListType:
		return arrow.LargeListOfField(fields[0])
	case *arrow.ListViewType:
		return arrow.ListViewOfField(fields[0])
	case *arrow.LargeListViewType:
		return arrow.LargeListViewOfField(fields[0])
	case *arrow.FixedSizeListType:
		return arrow.FixedSizeListOfField(dt.Len(), fields[0])
	case *arrow.RunEndEncodedType:
		return arrow.RunEndEncodedOf(fields[0].Type, fields[1].Type)
	case arrow.UnionType:
		return arrow.UnionOf(dt.Mode(), fields, dt.TypeCodes())
	}
	return dt
}

// Contains reports whether dt, or a type inside it, matches.
func Contains(dt arrow.DataType, match func(arrow.DataType) bool) bool {
	dt = storage(dt)
	nested, ok := dt.(arrow.NestedType)
	return match(dt) || ok && slices.ContainsFunc(nested.Fields(), func(f arrow.Field) bool { return Contains(f.Type, match) })
}

// IsDictionary is a match for Contains.
func IsDictionary(dt arrow.DataType) bool { return dt.ID() == arrow.DICTIONARY }

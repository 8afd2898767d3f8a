package arrowin

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/extensions"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"mm1filter/columnar/internal/parquetfile"
)

// restoreSchema returns the schema that a Parquet file was written from, as far as the file
// tells. Where arrow-go cannot decode to a type, it tells reader to use one that convert can
// take from there.
func restoreSchema(reader *pqarrow.FileReader) *arrow.Schema {
	footer, origin := reader.ParquetReader().MetaData(), reader.Manifest.OriginSchema
	fields := make([]arrow.Field, len(reader.Manifest.Fields))
	for i := range fields {
		var written arrow.Field
		if origin != nil {
			written = origin.Field(i)
		}
		fields[i] = restoreField(&reader.Manifest.Fields[i], written, footer.Schema)
	}
	var metadata arrow.Metadata
	if origin != nil {
		metadata = origin.Metadata()
	}
	keys, values := metadata.Keys(), metadata.Values()
	for _, pair := range footer.KeyValueMetadata() {
		if pair.Key != parquetfile.ArrowSchemaKey && metadata.FindKey(pair.Key) < 0 {
			keys, values = append(keys, pair.Key), append(values, pair.GetValue())
		}
	}
	metadata = arrow.NewMetadata(keys, values)
	return arrow.NewSchema(fields, &metadata)
}

// restoreField takes the field that the writer stored, or the zero Field if it stored none.
func restoreField(f *pqarrow.SchemaField, written arrow.Field, columns *schema.Schema) arrow.Field {
	field := *f.Field
	field.Metadata = withoutAbsentID(field.Metadata)
	if field.Type.ID() == arrow.EXTENSION {
		return field
	}
	if field.Metadata.Len() == 0 { // arrow-go restores none for a list's element
		field.Metadata = written.Metadata
	}
	if f.IsLeaf() {
		f.Field.Type, field.Type = leafTypes(field.Type, written.Type, columns.Column(f.ColIndex))
		return field
	}
	children, writtenChildren := make([]arrow.Field, len(f.Children)), fieldsOf(written.Type)
	for i := range children {
		var child arrow.Field
		if len(writtenChildren) == len(children) {
			child = writtenChildren[i]
		}
		children[i] = restoreField(&f.Children[i], child, columns)
	}
	field.Type = withFields(field.Type, children)
	return field
}

// leafTypes returns the type to decode a column to, and the type to give it then.
func leafTypes(inferred, written arrow.DataType, column *schema.Column) (decoded, final arrow.DataType) {
	if column.PhysicalType() == parquet.Types.Int96 { // which says nothing of a zone
		return inferred, &arrow.TimestampType{Unit: arrow.Nanosecond}
	}
	if inferred.ID() == arrow.BINARY {
		switch column.LogicalType().(type) {
		case schema.EnumLogicalType:
			inferred = arrow.BinaryTypes.String
		case schema.JSONLogicalType:
			json, _ := extensions.NewJSONType(arrow.BinaryTypes.String) // fails only for other storage
			return arrow.BinaryTypes.String, json
		}
	}
	switch written := written.(type) {
	case *arrow.DurationType:
		if inferred.ID() == arrow.DURATION {
			return arrow.PrimitiveTypes.Int64, written
		}
	case *arrow.TimestampType:
		// Parquet has no unit of seconds, and arrow-go drops the zone when the unit has changed.
		if t, ok := inferred.(*arrow.TimestampType); ok && t.TimeZone != "" && written.TimeZone != "" {
			return inferred, &arrow.TimestampType{Unit: t.Unit, TimeZone: written.TimeZone}
		}
	case *arrow.StringViewType, *arrow.BinaryViewType:
		if arrow.IsBaseBinary(inferred.ID()) {
			return inferred, written
		}
	case *arrow.Decimal32Type, *arrow.Decimal64Type:
		if t, ok := inferred.(*arrow.Decimal128Type); ok && t.Scale == written.(arrow.DecimalType).GetScale() {
			return inferred, written
		}
	}
	return inferred, inferred
}

// withoutAbsentID drops the field ID of -1 that arrow-go gives to a field without one.
func withoutAbsentID(metadata arrow.Metadata) arrow.Metadata {
	var keys, values []string
	for i, key := range metadata.Keys() {
		if value := metadata.Values()[i]; key != "PARQUET:field_id" || value != "-1" {
			keys, values = append(keys, key), append(values, value)
		}
	}
	return arrow.NewMetadata(keys, values)
}

// fieldsOf returns the children of a struct, a map or a list with offsets, and nil for any other type.
func fieldsOf(t arrow.DataType) []arrow.Field {
	switch t.(type) {
	case *arrow.StructType, *arrow.MapType, *arrow.ListType, *arrow.LargeListType, *arrow.FixedSizeListType:
		return t.(arrow.NestedType).Fields()
	}
	return nil
}

// withFields returns t with other children in the place of fieldsOf(t).
func withFields(t arrow.DataType, fields []arrow.Field) arrow.DataType {
	switch t := t.(type) {
	case *arrow.StructType:
		return arrow.StructOf(fields...)
	case *arrow.MapType:
		entry := fieldsOf(fields[0].Type)
		m := arrow.MapOfFields(entry[0], entry[1])
		m.KeysSorted = t.KeysSorted
		return m
	case *arrow.ListType:
		return arrow.ListOfField(fields[0])
	case *arrow.LargeListType:
		return arrow.LargeListOfField(fields[0])
	case *arrow.FixedSizeListType:
		return arrow.FixedSizeListOfField(t.Len(), fields[0])
	}
	return t
}

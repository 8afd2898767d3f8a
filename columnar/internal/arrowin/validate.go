package arrowin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// validateRecord checks every offset and index of a record, which IPC takes
// on trust, so that nothing later in the run can read outside a buffer.
func validateRecord(record arrow.RecordBatch) error {
	for i, column := range record.Columns() {
		if err := validate(column); err != nil {
			return fmt.Errorf("column %q: %w", record.ColumnName(i), err)
		}
	}
	return nil
}

// completeNulls gives arrays of the null type the one absent buffer that arrow-go's
// validation wants and its IPC reader leaves out.
func completeNulls(data arrow.ArrayData) {
	switch id := data.DataType().ID(); {
	case id == arrow.NULL && len(data.Buffers()) == 0:
		data.Reset(arrow.Null, data.Len(), []*memory.Buffer{nil}, nil, data.Len(), 0)
	case id == arrow.DICTIONARY:
		completeNulls(data.Dictionary())
	}
	for _, child := range data.Children() {
		completeNulls(child)
	}
}

// validate spares plain strings the check of their encoding, which costs more than
// the rest of reading them and does not matter to passing them on.
func validate(a arrow.Array) error {
	switch a := a.(type) {
	case *array.String:
		return validateStrings(a, a.ValueOffsets)
	case *array.LargeString:
		return validateStrings(a, a.ValueOffsets)
	}
	return array.ValidateFull(a)
}

func validateStrings[T int32 | int64](a arrow.Array, offsets func() []T) error {
	if err := array.Validate(a); err != nil || a.Len() == 0 {
		return err
	}
	if all := offsets(); all[0] < 0 || !slices.IsSorted(all) {
		return errors.New("its offsets are out of order")
	}
	return nil
}

// validateDecoded checks what a corrupt Parquet file can get wrong in the arrays that are
// decoded from it: dictionary indices, and the lengths of columns that are nested together.
func validateDecoded(data arrow.ArrayData) error {
	children := data.Children()
	switch data.DataType().ID() {
	case arrow.DICTIONARY:
		a := array.NewDictionaryData(data)
		defer a.Release()
		size := data.Dictionary().Len()
		for row := range a.Len() {
			if i := a.GetValueIndex(row); (i < 0 || i >= size) && a.IsValid(row) {
				return errors.New("an index is outside its dictionary")
			}
		}
	case arrow.STRUCT:
		if slices.ContainsFunc(children, func(c arrow.ArrayData) bool { return c.Len() != data.Len() }) {
			return errors.New("its fields differ in length")
		}
	case arrow.LIST, arrow.LARGE_LIST, arrow.MAP:
		a := array.MakeFromData(data).(array.ListLike)
		defer a.Release()
		if a.Len() > 0 {
			if _, end := a.ValueOffsets(a.Len() - 1); end > int64(children[0].Len()) {
				return errors.New("its lists run past their values")
			}
		}
	}
	for _, child := range children {
		if err := validateDecoded(child); err != nil {
			return err
		}
	}
	return nil
}

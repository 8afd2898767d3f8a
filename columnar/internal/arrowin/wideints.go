package arrowin

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"
)

// Polars stores 128-bit integers as bytes, and gives their width in the footer's Arrow schema. arrow-go
// refuses such a schema whole. So it is shown 64 bits, and a copy of the column gets the true width back.

const (
	intKind  = 2 // a value of fieldKind
	intWidth = 0 // a slot of its type
	maxWidth = 64
)

// editInts calls edit on each integer type of a stored Arrow schema, depth first, and returns the schema as edit has left it.
// It checks the schema first, and must run under guarded.
func editInts(stored string, edit func(column int, width int32) int32) (string, error) {
	message, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(stored, "=\r\n"))
	if err != nil {
		return "", err
	}
	if _, _, err := readHead(bytes.NewReader(message)); err != nil {
		return "", err
	}
	var visit func(column int, field node)
	visit = func(column int, field node) {
		if field.GetByteSlot(vtableOffset(fieldKind), 0) == intKind {
			kind := field.child(fieldType)
			kind.MutateInt32Slot(vtableOffset(intWidth), edit(column, kind.GetInt32Slot(vtableOffset(intWidth), 0)))
		}
		for _, offset := range field.vector(fieldChildren, 4) {
			visit(column, field.at(offset))
		}
	}
	schema := rootOf(bytes.TrimPrefix(message, []byte(continuation))[4:]).child(messageHeader)
	for column, offset := range schema.vector(schemaFields, 4) {
		visit(column, schema.at(offset))
	}
	return base64.StdEncoding.EncodeToString(message), nil
}

// narrowInts returns a schema that arrow-go reads, and the widths of each column's integers.
func narrowInts(stored string) (narrowed string, widths map[int][]int32, err error) {
	widths = map[int][]int32{}
	narrowed, err = editInts(stored, func(column int, width int32) int32 {
		widths[column] = append(widths[column], width)
		return min(width, maxWidth)
	})
	return narrowed, widths, err
}

func anyWide(widths []int32) bool {
	return slices.ContainsFunc(widths, func(width int32) bool { return width > maxWidth })
}

// RestoreInts takes a stored Arrow schema that starts with these columns' fields, and gives their integers the widths that they had.
func RestoreInts(stored string, columns []Origin) (string, error) {
	seen := map[int]int{}
	return guarded(func() (string, error) {
		return editInts(stored, func(column int, width int32) int32 {
			if column >= len(columns) || !anyWide(columns[column].IntWidths) {
				return width
			}
			seen[column]++
			return columns[column].IntWidths[seen[column]-1]
		})
	})
}

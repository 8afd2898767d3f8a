package arrowin

import (
	"encoding/base64"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/flight"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// A sound schema comes back as it was, and no other causes a crash.
func FuzzWideInts(f *testing.F) {
	number := arrow.Field{Name: "n", Type: arrow.PrimitiveTypes.Int64}
	schema := arrow.NewSchema([]arrow.Field{number, {Name: "pair", Type: arrow.StructOf(arrow.Field{Name: "a", Type: arrow.PrimitiveTypes.Int8}, number)}}, nil)
	plain := flight.SerializeSchema(schema, memory.DefaultAllocator)
	wide, err := editInts(base64.StdEncoding.EncodeToString(plain), func(_ int, width int32) int32 { return 2 * width })
	if narrowed, widths, _ := narrowInts(wide); err != nil || narrowed == wide || !anyWide(widths[0]) || len(widths[1]) != 2 || widths[1][0] != 16 {
		f.Fatal(widths, err)
	}
	doubled, _ := base64.StdEncoding.DecodeString(wide)
	f.Add(plain)
	f.Add(doubled)
	f.Fuzz(func(t *testing.T, message []byte) {
		stored := base64.StdEncoding.EncodeToString(message)
		var widths map[int][]int32
		narrowed, err := guarded(func() (narrowed string, err error) {
			narrowed, widths, err = narrowInts(stored)
			return narrowed, err
		})
		if err != nil {
			return
		}
		var columns []Origin
		for column, own := range widths {
			columns = append(columns, make([]Origin, max(0, column+1-len(columns)))...)
			columns[column].IntWidths = own
		}
		// A damaged schema's tables may overlap, so that narrowing breaks it. That must be an error, not a crash.
		if restored, err := RestoreInts(narrowed, columns); restored != stored && (stored == wide || narrowed == stored) {
			t.Errorf("the schema came back changed: %v", err)
		}
	})
}

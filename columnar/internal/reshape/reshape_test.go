package reshape

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

var (
	int8s    = arrow.PrimitiveTypes.Int8
	texts    = arrow.BinaryTypes.String
	category = &arrow.DictionaryType{IndexType: int8s, ValueType: texts, Ordered: true}
)

func fromJSON(t *testing.T, dt arrow.DataType, text string) arrow.Array {
	t.Helper()
	arr, _, err := array.FromJSON(memory.DefaultAllocator, dt, strings.NewReader(text))
	if err != nil {
		t.Fatal(dt, err)
	}
	return arr
}

func TestTakeAgreesWithSlices(t *testing.T) {
	pair := []arrow.Field{{Name: "n", Type: int8s, Nullable: true}, {Name: "s", Type: texts, Nullable: true}}
	const (
		words  = `["a", null, "", "more than twelve bytes", "a"]`
		lists  = `[[1, 2], null, [3, null], [4, 5], [6, 7]]`
		unions = `[[0, 1], [1, "a"], [0, null], [1, "b"], [0, 3]]`
	)
	random := rand.New(rand.NewPCG(1, 2))
	for _, whole := range []arrow.Array{
		fromJSON(t, arrow.Null, `[null, null, null, null, null]`),
		fromJSON(t, arrow.FixedWidthTypes.Boolean, `[true, null, false, true, false]`),
		fromJSON(t, arrow.PrimitiveTypes.Int16, `[1, null, 3, 4, 5]`),
		fromJSON(t, texts, words),
		fromJSON(t, arrow.BinaryTypes.LargeString, words),
		fromJSON(t, arrow.BinaryTypes.StringView, words),
		fromJSON(t, category, words),
		fromJSON(t, arrow.RunEndEncodedOf(arrow.PrimitiveTypes.Int16, texts), `["a", "a", "b", "b", "c"]`),
		fromJSON(t, arrow.ListOf(int8s), lists),
		fromJSON(t, arrow.LargeListViewOf(int8s), lists),
		fromJSON(t, arrow.FixedSizeListOf(2, int8s), lists),
		fromJSON(t, arrow.StructOf(pair...), `[{"n": 1}, null, {"s": "a"}, {"n": 2, "s": "b"}, {}]`),
		fromJSON(t, arrow.MapOf(texts, int8s), `[[], null, [{"key": "a", "value": 1}], [{"key": "b", "value": null}], []]`),
		fromJSON(t, arrow.SparseUnionOf(pair, []arrow.UnionTypeCode{0, 1}), unions),
		fromJSON(t, arrow.DenseUnionOf(pair, []arrow.UnionTypeCode{0, 1}), unions),
	} {
		for range 50 {
			from := array.NewSlice(whole, random.Int64N(3), 5)
			rows := random.Perm(from.Len())[:random.IntN(from.Len()+1)]
			taken := Array(Take(from.Data(), rows))
			if taken.Len() != len(rows) {
				t.Fatalf("%s: %d rows for %v", whole.DataType(), taken.Len(), rows)
			}
			for i, row := range rows {
				if !array.SliceEqual(taken, int64(i), int64(i+1), from, int64(row), int64(row+1)) {
					t.Fatalf("%s: rows %v of %v are %v", whole.DataType(), rows, from, taken)
				}
			}
		}
	}
}

// unify returns the merged dictionary of batches that each use their last value, and those values.
func unify(t *testing.T, dictionaries ...string) (merged *array.Dictionary, values []string) {
	field := arrow.Field{Type: category, Nullable: true}
	u := NewUnifier(field)
	var stripped []arrow.ArrayData
	for _, text := range dictionaries {
		dict := fromJSON(t, texts, text)
		batch := array.NewDictionaryArray(category, fromJSON(t, int8s, fmt.Sprintf("[%d]", dict.Len()-1)), dict)
		stripped = append(stripped, u.Strip(batch.Data()))
	}
	for _, codes := range stripped {
		merged = Array(u.Restore(codes, u.Widen(field).Type)).(*array.Dictionary)
		values = append(values, merged.ValueStr(0))
	}
	return merged, values
}

func TestUnifierKeepsOrderAndUnusedValues(t *testing.T) {
	merged, values := unify(t, `["low", "high"]`, `["none", "low", "mid", "high", "top"]`, `["mid"]`, `["low", null]`)
	if got, want := merged.Dictionary().String(), `["none" "low" "mid" "high" "top"]`; got != want {
		t.Errorf("dictionary %s, want %s", got, want)
	}
	if want := []string{"high", "top", "mid", array.NullValueStr}; !slices.Equal(values, want) {
		t.Errorf("values %q, want %q", values, want)
	}
}

func TestUnifierWidensOnlyIndicesThatOverflow(t *testing.T) {
	for n, index := range map[int]arrow.Type{128: arrow.INT8, 129: arrow.INT32} {
		var dictionaries, want []string
		for i := range n {
			dictionaries, want = append(dictionaries, fmt.Sprintf(`["%d"]`, i)), append(want, fmt.Sprint(i))
		}
		merged, values := unify(t, dictionaries...)
		if merged.Indices().DataType().ID() != index || !slices.Equal(values, want) {
			t.Errorf("%d values: %s holds %q", n, merged.DataType(), values)
		}
	}
}

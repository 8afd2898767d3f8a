package parquetout

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/float16"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	pqfile "github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

func fromJSON(t *testing.T, dt arrow.DataType, cells ...string) arrow.Array {
	t.Helper()
	a, _, err := array.FromJSON(memory.DefaultAllocator, dt, strings.NewReader("["+strings.Join(cells, ",")+"]"))
	if err != nil {
		t.Fatal(dt, err)
	}
	return a
}

// writeColumn writes each part as a batch of the column x.
func writeColumn(parts ...arrow.Array) (*pqfile.Reader, error) {
	fields := []arrow.Field{{Name: "x", Type: parts[0].DataType(), Nullable: true}}
	var file bytes.Buffer
	w, err := NewWriter(&file, fields, Options{
		Codec: compress.Codecs.Snappy, Plain: func(int) bool { return false },
		Metadata: func(int64) arrow.Metadata { return arrow.Metadata{} },
	})
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if err := w.Write(array.NewRecordBatch(arrow.NewSchema(fields, nil), []arrow.Array{part}, int64(part.Len()))); err != nil {
			return nil, err
		}
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return pqfile.NewParquetReader(bytes.NewReader(file.Bytes()))
}

// storedCells returns a column's values as statistics encode them, with nil for each level that has none.
func storedCells[T any](t *testing.T, r interface {
	Descriptor() *schema.Column
	ReadBatch(int64, []T, []int16, []int16) (int64, int, error)
}, n int64) [][]byte {
	values, levels, cells := make([]T, n), make([]int16, n), make([][]byte, n)
	if read, _, err := r.ReadBatch(n, values, levels, make([]int16, n)); read != n || err != nil {
		t.Fatalf("read %d of %d values: %v", read, n, err)
	}
	for i, level := range levels {
		if level < r.Descriptor().MaxDefinitionLevel() {
			continue
		}
		var err error
		if cells[i], err = binary.Append([]byte{}, binary.LittleEndian, values[0]); err != nil {
			t.Fatal(err)
		}
		values = values[1:]
	}
	return cells
}

// orderOf returns the order that the Parquet format gives a column, but with NaN above all numbers.
func orderOf(c *schema.Column) func(a, b []byte) int {
	floats := func(value func([]byte) float64) func(a, b []byte) int {
		return func(a, b []byte) int { return cmp.Compare(-value(b), -value(a)) }
	}
	signed := func(bigEndian []byte) *big.Int {
		v := new(big.Int).SetBytes(bigEndian)
		return v.Sub(v, new(big.Int).Lsh(big.NewInt(int64(bigEndian[0]>>7)), uint(8*len(bigEndian))))
	}
	reversed := func(v []byte) []byte { v = slices.Clone(v); slices.Reverse(v); return v }
	switch logical := c.LogicalType().(type) {
	case schema.Float16LogicalType:
		return floats(func(v []byte) float64 { return float64(float16.FromLEBytes(v).Float32()) })
	case schema.DecimalLogicalType:
		return func(a, b []byte) int { return signed(a).Cmp(signed(b)) }
	case schema.IntLogicalType:
		if !logical.IsSigned() {
			return func(a, b []byte) int { return bytes.Compare(reversed(a), reversed(b)) }
		}
	}
	switch c.PhysicalType() {
	case parquet.Types.Float:
		return floats(func(v []byte) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(v))) })
	case parquet.Types.Double:
		return floats(func(v []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(v)) })
	case parquet.Types.Int32, parquet.Types.Int64:
		return func(a, b []byte) int { return signed(reversed(a)).Cmp(signed(reversed(b))) }
	}
	return bytes.Compare
}

// checkStatistics compares whatever statistics are given with the cells that they describe.
func checkStatistics(c *schema.Column, stats metadata.EncodedStatistics, cells [][]byte) error {
	present := slices.DeleteFunc(slices.Clone(cells), func(cell []byte) bool { return cell == nil })
	if nulls := int64(len(cells) - len(present)); stats.HasNullCount && stats.NullCount != nulls {
		return fmt.Errorf("it counts %d nulls of %d", stats.NullCount, nulls)
	}
	switch order := orderOf(c); {
	case len(present) == 0 && (stats.HasMin || stats.HasMax):
		return errors.New("it has bounds and no values")
	case stats.HasMin && order(stats.Min, slices.MinFunc(present, order)) != 0:
		return fmt.Errorf("its minimum is %.20x, not %.20x", stats.Min, slices.MinFunc(present, order))
	case stats.HasMax && order(stats.Max, slices.MaxFunc(present, order)) != 0:
		return fmt.Errorf("its maximum is %.20x, not %.20x", stats.Max, slices.MaxFunc(present, order))
	}
	return nil
}

// checkLastColumn checks the statistics of the footer and of every page, and reports whether the footer has bounds.
func checkLastColumn(t *testing.T, file *pqfile.Reader) (bounded bool) {
	group, i := file.RowGroup(0), file.MetaData().Schema.NumColumns()-1
	chunk := file.MetaData().RowGroups[0].Columns[i].MetaData
	column, err := group.Column(i)
	if err != nil {
		t.Fatal(err)
	}
	var cells [][]byte
	switch r := column.(type) {
	case *pqfile.BooleanColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.Int32ColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.Int64ColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.Float32ColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.Float64ColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.ByteArrayColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	case *pqfile.FixedLenByteArrayColumnChunkReader:
		cells = storedCells(t, r, chunk.NumValues)
	}
	if s := chunk.Statistics; s != nil {
		bounded = s.IsSetMinValue() && s.IsSetMaxValue()
		if err := checkStatistics(column.Descriptor(), metadata.EncodedStatistics{
			HasMin: s.IsSetMinValue(), Min: s.MinValue, HasMax: s.IsSetMaxValue(), Max: s.MaxValue,
			HasNullCount: s.IsSetNullCount(), NullCount: s.GetNullCount(),
		}, cells); err != nil {
			t.Errorf("the footer: %v", err)
		}
	}
	pages, err := group.GetColumnPageReader(i)
	if err != nil {
		t.Fatal(err)
	}
	for pages.Next() {
		if page, ok := pages.Page().(pqfile.DataPage); ok {
			if err := checkStatistics(column.Descriptor(), page.Statistics(), cells[:page.NumValues()]); err != nil {
				t.Errorf("a page: %v", err)
			}
			cells = cells[page.NumValues():]
		}
	}
	if len(cells) > 0 {
		t.Errorf("%d values are in no page: %v", len(cells), pages.Err())
	}
	return bounded
}

func TestStatisticsAreRightOrAbsent(t *testing.T) {
	const floats, text = `1 "NaN" 2 0 -0.0 -3 "Inf" "-Inf"`, `"" "a" "z" "é" "😀" "ab"`
	long := fmt.Sprintf(` "%s" "%s"`, strings.Repeat("A", 5000), strings.Repeat("😁", 1500))
	decimals := func(digits int) string {
		return fmt.Sprintf(`"0" "1" "-1" "-128" "255" "%s" "-%[1]s"`, strings.Repeat("9", digits))
	}
	for _, c := range []struct {
		dt     arrow.DataType
		values string
	}{
		{arrow.FixedWidthTypes.Float16, floats},
		{arrow.PrimitiveTypes.Float32, floats},
		{arrow.PrimitiveTypes.Float64, floats},
		{arrow.FixedWidthTypes.Boolean, "true false"},
		{arrow.PrimitiveTypes.Int8, "-128 0 127"},
		{arrow.PrimitiveTypes.Int32, "-2147483648 0 2147483647"},
		{arrow.PrimitiveTypes.Int64, "-9223372036854775808 0 9223372036854775807"},
		{arrow.PrimitiveTypes.Uint8, "0 1 128 255"},
		{arrow.PrimitiveTypes.Uint16, "0 1 32768 65535"},
		{arrow.PrimitiveTypes.Uint32, "0 1 2147483648 4294967295"},
		{arrow.PrimitiveTypes.Uint64, "0 1 9223372036854775808 18446744073709551615"},
		{&arrow.Decimal32Type{Precision: 9}, decimals(9)},
		{&arrow.Decimal64Type{Precision: 18}, decimals(15)},
		{&arrow.Decimal128Type{Precision: 3}, decimals(3)},
		{&arrow.Decimal128Type{Precision: 38}, decimals(37)},
		{&arrow.Decimal256Type{Precision: 76}, decimals(70)},
		{&arrow.FixedSizeBinaryType{ByteWidth: 2}, `"AAA=" "AAE=" "gAA=" "//8="`},
		{arrow.BinaryTypes.Binary, `"" "AA==" "gAA=" "//8="`},
		{arrow.BinaryTypes.String, text},
		{arrow.BinaryTypes.LargeString, text + long},
		{arrow.BinaryTypes.StringView, text},
		{&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrow.BinaryTypes.String}, text},
		{arrow.FixedWidthTypes.Date32, "-3 0 9"},
		{arrow.FixedWidthTypes.Date64, "-86400000 0 86400000"},
		{arrow.FixedWidthTypes.Time32s, "0 1 86399"},
		{arrow.FixedWidthTypes.Time64ns, "0 1 86399"},
		{arrow.FixedWidthTypes.Timestamp_s, "-5 0 7"},
		{arrow.FixedWidthTypes.Duration_ms, "-5 0 7"},
	} {
		for pattern, dt := range map[string]arrow.DataType{
			"V":              c.dt,
			"[V,null,V]":     arrow.ListOf(c.dt),
			`{"a":1,"b": V}`: arrow.StructOf(arrow.Field{Name: "a", Type: arrow.PrimitiveTypes.Float32, Nullable: true}, arrow.Field{Name: "b", Type: c.dt, Nullable: true}),
		} {
			t.Run(dt.String(), func(t *testing.T) {
				values, bounded := append(strings.Fields(c.values), "null"), false
				for seed := range uint64(30) {
					// Each batch draws on two values, so that the bounds come from different batches.
					r := rand.New(rand.NewPCG(seed, 1))
					var parts []arrow.Array
					for range 1 + seed%3 {
						pair := []string{values[r.IntN(len(values))], values[r.IntN(len(values))]}
						cells := make([]string, 2+r.IntN(2<<r.IntN(8)))
						for i := range cells {
							if cells[i] = strings.ReplaceAll(pattern, "V", pair[r.IntN(2)]); seed%2 == 1 && r.IntN(4) == 0 {
								cells[i] = "null"
							}
						}
						// The row that is sliced off leaves an unused entry in a dictionary.
						cells[0] = strings.ReplaceAll(pattern, "V", values[r.IntN(len(values))])
						parts = append(parts, array.NewSlice(fromJSON(t, dt, cells...), 1, int64(len(cells))))
					}
					file, err := writeColumn(parts...)
					if err != nil {
						t.Fatal(err)
					}
					if bounded = checkLastColumn(t, file) || bounded; t.Failed() {
						t.Fatalf("with seed %d", seed)
					}
				}
				if want := c.dt.ID() != arrow.FLOAT16; bounded != want {
					t.Errorf("some file has bounds: got %v, want %v", bounded, want)
				}
			})
		}
	}
}

func TestValuesThatWouldChangeAreRefused(t *testing.T) {
	retyped := func(a arrow.Array, dt arrow.DataType) arrow.Array {
		return array.MakeFromData(array.NewData(dt, a.Len(), a.Data().Buffers(), nil, 0, 0))
	}
	for _, c := range []struct {
		values arrow.Array // a good one, then a bad one
		want   string
	}{
		{fromJSON(t, arrow.FixedWidthTypes.Date64, "-86400000", "86400001"), "date64 has a time of day"},
		{fromJSON(t, arrow.FixedWidthTypes.Date64, "0", "371085174374400000"), "date64 is beyond the range"},
		{fromJSON(t, arrow.FixedWidthTypes.Time32s, "2147483", "2147484"), "time32[s] is too large"},
		{fromJSON(t, &arrow.TimestampType{Unit: arrow.Second}, "1", "4611686018427387904"), "timestamp[s] is too large"},
		{retyped(fromJSON(t, &arrow.Decimal128Type{Precision: 9}, `"-128"`, `"128"`), &arrow.Decimal128Type{Precision: 2}), "decimal(2, 0) has more digits"},
	} {
		inStruct := func(valid byte) arrow.Array {
			dt := arrow.StructOf(arrow.Field{Name: "f", Type: c.values.DataType(), Nullable: true})
			return array.MakeFromData(array.NewData(dt, 2, []*memory.Buffer{memory.NewBufferBytes([]byte{valid})},
				[]arrow.ArrayData{c.values.Data()}, array.UnknownNullCount, 0))
		}
		for _, bad := range []arrow.Array{c.values, inStruct(0b11)} {
			if _, err := writeColumn(bad); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), `"x"`) {
				t.Errorf("%s: got %v, want %q", bad.DataType(), err, c.want)
			}
		}
		for _, good := range []arrow.Array{array.NewSlice(c.values, 0, 1), inStruct(0b01)} {
			if _, err := writeColumn(good); err != nil {
				t.Errorf("%s, where the bad value is in no row: %v", good.DataType(), err)
			}
		}
	}
}

func TestRowGroupsAndPagesAreSizedByWhatIsStored(t *testing.T) {
	const rows, width = 256, 16 << 10
	text := fromJSON(t, arrow.BinaryTypes.String, `"`+strings.Repeat("n", width)+`"`)
	fixed := array.MakeFromData(array.NewData(&arrow.FixedSizeBinaryType{ByteWidth: width}, 1, []*memory.Buffer{nil, text.Data().Buffers()[2]}, nil, 0, 0))
	dictionaryOf := func(values arrow.Array) arrow.Array {
		codes := fromJSON(t, arrow.PrimitiveTypes.Int8, slices.Repeat([]string{"0"}, rows)...)
		return array.NewDictionaryArray(&arrow.DictionaryType{IndexType: codes.DataType(), ValueType: values.DataType()}, codes, values)
	}
	runs := array.NewRunEndEncodedArray(fromJSON(t, arrow.PrimitiveTypes.Int32, fmt.Sprint(rows)), text, rows, 0)
	for part, want := range map[arrow.Array]int{dictionaryOf(text): 1, dictionaryOf(fixed): 2, runs: 2} {
		file, err := writeColumn(slices.Repeat([]arrow.Array{part}, groupBytes/(rows*width)+1)...)
		if err != nil {
			t.Fatal(err)
		}
		if got := file.NumRowGroups(); got != want {
			t.Errorf("%s: got %d row groups, want %d", part.DataType(), got, want)
		}
	}

	distinct := make([]string, rows)
	for i := range distinct {
		distinct[i] = fmt.Sprintf(`"%*d"`, width, i)
	}
	file, err := writeColumn(fromJSON(t, arrow.BinaryTypes.String, distinct...))
	if err != nil {
		t.Fatal(err)
	}
	pages, err := file.RowGroup(0).GetColumnPageReader(0)
	if err != nil || !pages.Next() {
		t.Fatal("there is no page: ", err)
	}
	if got := len(pages.Page().Data()); got > 2*pageBytes {
		t.Errorf("a page has %d bytes, want at most %d", got, 2*pageBytes)
	}
}

package parquetout

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
)

// wordsOf draws n words of a kind that the seed picks, with matches of every length and distance.
func wordsOf(seed uint64, n int) []uint64 {
	r, words := rand.New(rand.NewPCG(seed, 1)), make([]uint64, n)
	distinct := 1 + r.Uint64N(1<<r.IntN(17))
	for i := range words {
		switch seed % 5 {
		case 0:
			words[i] = r.Uint64()
		case 1:
			words[i] = r.Uint64() >> r.IntN(65)
		case 2:
			words[i] = r.Uint64() << r.IntN(65)
		case 3:
			words[i] = math.Float64bits(float64(r.Uint64N(distinct)) / 1000)
		case 4:
			words[i] = uint64(i) / distinct
		}
	}
	return words
}

// The library's reader shares no code with these pages, whether plain or coded, at any width of code.
func FuzzWordColumnsReadBack(f *testing.F) {
	for seed := range uint64(80) {
		f.Add(seed, uint32(140_000>>(seed%7*2)), seed%3 == 0)
	}
	f.Fuzz(func(t *testing.T, seed uint64, n uint32, nulls bool) {
		words := wordsOf(seed, int(n%200_000)+1)
		valid := make([]bool, len(words))
		for i := range valid {
			valid[i] = !nulls || i%11 != 3 && i/40_000 != 1
		}
		builder := array.NewInt64Builder(memory.DefaultAllocator)
		builder.AppendValues(arrow.GetData[int64](arrow.GetBytes(words)), valid)
		want := builder.NewArray()
		fields := []arrow.Field{{Name: "n", Type: want.DataType(), Nullable: nulls}}

		var file bytes.Buffer
		w, err := NewWriter(&file, fields, Options{
			Codec: compress.Codecs.Snappy, Plain: func(int) bool { return false },
			Metadata: func(int64) arrow.Metadata { return arrow.Metadata{} },
		})
		if err != nil {
			t.Fatal(err)
		}
		record := array.NewRecordBatch(arrow.NewSchema(fields, nil), []arrow.Array{want}, int64(want.Len()))
		if err := errors.Join(w.Write(record.NewSlice(0, record.NumRows()/3)), w.Write(record.NewSlice(record.NumRows()/3, record.NumRows())), w.Close()); err != nil {
			t.Fatal(err)
		}
		got, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(file.Bytes()), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
		if err != nil || !array.ChunkedEqual(got.Column(0).Data(), arrow.NewChunked(want.DataType(), []arrow.Array{want})) {
			t.Errorf("%d rows did not read back: %v", want.Len(), err)
		}
	})
}

func TestFloatBounds(t *testing.T) {
	for _, c := range []struct{ values, want []float64 }{
		{[]float64{2, math.Inf(1), -1}, []float64{-1, math.Inf(1)}},
		{[]float64{0}, []float64{math.Copysign(0, -1), 0}},
		{[]float64{1, math.NaN(), 2}, nil},
		{nil, nil},
	} {
		var b Bounds[float64]
		b.Add(c.values)
		stats := b.statistics(0)
		if got := append(stats.Min, stats.Max...); !bytes.Equal(got, arrow.GetBytes(c.want)) {
			t.Errorf("%v has bounds %v, want %v", c.values, arrow.GetData[float64](got), c.want)
		}
	}
}

func TestBoundsSeeEveryPlace(t *testing.T) {
	for n := 2; n < 14; n++ {
		for at := range n {
			for _, c := range []struct {
				odd  float64
				want []float64
			}{{1, []float64{1, 2}}, {3, []float64{2, 3}}, {math.NaN(), nil}} {
				values := slices.Repeat([]float64{2}, n)
				values[at] = c.odd
				var b Bounds[float64]
				b.Add(values)
				stats := b.statistics(0)
				if got := append(stats.Min, stats.Max...); !bytes.Equal(got, arrow.GetBytes(c.want)) {
					t.Errorf("%v has bounds %v, want %v", values, arrow.GetData[float64](got), c.want)
				}
			}
		}
	}
}

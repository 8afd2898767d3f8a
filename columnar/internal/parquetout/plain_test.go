package parquetout

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	reference "github.com/klauspost/compress/snappy"
)

func TestSnappyReadsBack(t *testing.T) {
	random := make([]byte, pageBytes)
	rand.NewChaCha8([32]byte{}).Read(random)
	zeros := make([]byte, pageBytes)
	for _, data := range [][]byte{random, random[:100], zeros} {
		got, err := reference.DecodeStrict(nil, snappy(new(bytes.Buffer), data))
		if err != nil || !bytes.Equal(got, data) {
			t.Errorf("%d bytes read back as %d: %v", len(data), len(got), err)
		}
	}
	if n := len(snappy(new(bytes.Buffer), zeros)); n > pageBytes/10 {
		t.Errorf("a page of zeros takes %d bytes", n)
	}
}

func TestFloatBounds(t *testing.T) {
	for _, c := range []struct{ values, want []float64 }{
		{[]float64{2, math.Inf(1), -1}, []float64{-1, math.Inf(1)}},
		{[]float64{0}, []float64{math.Copysign(0, -1), 0}},
		{[]float64{1, math.NaN(), 2}, nil},
		{nil, nil},
	} {
		var b bounds[float64]
		b.add(arrow.GetBytes(c.values))
		stats := b.statistics(0)
		if got := append(stats.Min, stats.Max...); !bytes.Equal(got, arrow.GetBytes(c.want)) {
			t.Errorf("%v has bounds %v, want %v", c.values, arrow.GetData[float64](got), c.want)
		}
	}
}

package parquetout

import (
	"encoding/binary"
	"math"

	"github.com/apache/arrow-go/v18/parquet/metadata"
)

// Bounds are the least and greatest values of a column, which let a query skip its row group.
type Bounds[T int64 | float64] struct {
	low, high T // both NaN once a NaN is seen
	any       bool
}

// Add widens the bounds to take in values.
func (b *Bounds[T]) Add(values []T) {
	if len(values) > 0 && !b.any {
		b.low, b.high, b.any = values[0], values[0], true
	}
	for len(values) > 0 {
		values = skipWithin(values, b.low, b.high)
		n := min(4, len(values))
		for _, v := range values[:n] {
			b.low, b.high = min(b.low, v), max(b.high, v)
		}
		values = values[n:]
	}
}

// HasNaN reports whether any value was NaN.
func (b *Bounds[T]) HasNaN() bool { return math.IsNaN(float64(b.low)) }

// Merge widens the bounds to take in others.
func (b *Bounds[T]) Merge(others Bounds[T]) {
	if others.any {
		b.Add([]T{others.low, others.high})
	}
}

// skipWithin drops values from the front, four at a time, while all four are within the bounds.
func skipWithin[T int64 | float64](v []T, low, high T) []T {
	for len(v) >= 4 && low <= v[0] && v[0] <= high && low <= v[1] && v[1] <= high &&
		low <= v[2] && v[2] <= high && low <= v[3] && v[3] <= high {
		v = v[4:]
	}
	return v
}

// Encoded returns the bounds as a footer holds them. They are nil without values, and with a NaN, which readers rank differently.
func (b *Bounds[T]) Encoded() (low, high []byte) {
	if !b.any || b.HasNaN() {
		return nil, nil
	}
	// The format asks for bounds that take in both zeros.
	return encodeBound(b.low, T(math.Copysign(0, -1))), encodeBound(b.high, 0)
}

func (b *Bounds[T]) statistics(nulls int) metadata.EncodedStatistics {
	stats := metadata.EncodedStatistics{Signed: true}
	stats.SetNullCount(int64(nulls))
	if low, high := b.Encoded(); low != nil {
		stats.SetMin(low).SetMax(high)
	}
	return stats
}

func encodeBound[T int64 | float64](v, zero T) []byte {
	if v == 0 {
		v = zero
	}
	encoded, _ := binary.Append(nil, binary.LittleEndian, v) // it fails only for types of no fixed size
	return encoded
}

package arrowcell

import (
	"slices"
	"strconv"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// maxScale is the most digits that any decimal type holds. A scale past it is
// written as an exponent, and not as that many zeros.
const maxScale = 76

// decimalText returns nil unless a holds decimals.
func decimalText(a arrow.Array) Appender {
	digits := unscaled(a)
	if digits == nil {
		return nil
	}
	scale := int(a.DataType().(arrow.DecimalType).GetScale())
	return func(dst []byte, row int) []byte {
		start := len(dst)
		dst = digits(dst, row)
		if dst[start] == '-' {
			start++
		}
		switch {
		case scale == 0:
			return dst
		case scale < 0 || scale > maxScale:
			return strconv.AppendInt(append(dst, 'e'), int64(-scale), 10)
		}
		for len(dst)-start <= scale {
			dst = slices.Insert(dst, start, '0')
		}
		return slices.Insert(dst, len(dst)-scale, '.')
	}
}

// unscaled appends the integer that a decimal is stored as.
func unscaled(a arrow.Array) Appender {
	switch a := a.(type) {
	case *array.Decimal32:
		return func(dst []byte, row int) []byte { return strconv.AppendInt(dst, int64(a.Value(row)), 10) }
	case *array.Decimal64:
		return func(dst []byte, row int) []byte { return strconv.AppendInt(dst, int64(a.Value(row)), 10) }
	case *array.Decimal128:
		return func(dst []byte, row int) []byte {
			v := a.Value(row)
			if low := int64(v.LowBits()); v.HighBits() == low>>63 {
				return strconv.AppendInt(dst, low, 10)
			}
			return v.BigInt().Append(dst, 10)
		}
	case *array.Decimal256:
		return func(dst []byte, row int) []byte { return a.Value(row).BigInt().Append(dst, 10) }
	}
	return nil
}

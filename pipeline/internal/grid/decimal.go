package grid

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxDigits   = 18  // the difference of two such numbers fits an int64
	maxExponent = 300 // keeps every value a normal float64
)

var (
	decimalSyntax = regexp.MustCompile(`^([+-]?)(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)
	errDigits     = fmt.Errorf("the values need more than the limit of %d significant digits", maxDigits)
)

// decimal is exactly units × 10^exponent.
type decimal struct {
	units    int64
	exponent int
}

func parseDecimal(text string) (decimal, error) {
	match := decimalSyntax.FindStringSubmatch(text)
	if match == nil {
		return decimal{}, fmt.Errorf("%q is not a finite number: a range is START:STOP[:STEP], lin:A:B:N or log:A:B:N, and text with a colon goes in double quotes", text)
	}
	whole, fraction, _ := strings.Cut(match[2], ".")
	padded := strings.TrimLeft(whole+fraction, "0")
	digits := strings.TrimRight(padded, "0")
	if digits == "" {
		return decimal{}, nil
	}
	if len(digits) > maxDigits {
		return decimal{}, errDigits
	}
	// ParseInt gives 0 for an absent exponent and saturates on a huge one.
	power, _ := strconv.ParseInt(match[3], 10, 24)
	exponent := int(power) - len(fraction) + len(padded) - len(digits)
	if magnitude := exponent + len(digits) - 1; abs(magnitude) > maxExponent {
		return decimal{}, fmt.Errorf("%s is past the limits of 1e-%d and 1e%[2]d", text, maxExponent)
	}
	units, err := strconv.ParseInt(match[1]+digits, 10, 64)
	return decimal{units, exponent}, err
}

// parseAligned reads numbers as multiples of one power of ten, the largest that serves.
func parseAligned(texts ...string) (units []int64, exponent int, err error) {
	numbers := make([]decimal, len(texts))
	exponent = maxExponent
	for n, text := range texts {
		if numbers[n], err = parseDecimal(text); err != nil {
			return nil, 0, err
		}
		if numbers[n].units != 0 {
			exponent = min(exponent, numbers[n].exponent)
		}
	}
	for _, d := range numbers {
		for ; d.exponent > exponent; d.exponent-- {
			if abs(d.units) >= int64(math.Pow10(maxDigits-1)) {
				return nil, 0, errDigits
			}
			d.units *= 10
		}
		units = append(units, d.units)
	}
	return units, exponent, nil
}

// appendTo writes d without trailing zeros, and with an exponent only where
// plain digits would need a long run of zeros.
func (d decimal) appendTo(dst []byte) []byte {
	const zeros = "000000000000000"
	if d.units == 0 {
		return append(dst, '0')
	}
	if d.units < 0 {
		dst = append(dst, '-')
	}
	var scratch [maxDigits + 1]byte
	digits := strconv.AppendInt(scratch[:0], abs(d.units), 10)
	point := len(digits) + d.exponent
	for digits[len(digits)-1] == '0' {
		digits = digits[:len(digits)-1]
	}
	switch {
	case -point > len(zeros) || point-len(digits) > len(zeros):
		dst = append(append(dst, digits...), 'e')
		return strconv.AppendInt(dst, int64(point-len(digits)), 10)
	case point >= len(digits):
		return append(append(dst, digits...), zeros[:point-len(digits)]...)
	case point > 0:
		dst = append(append(dst, digits[:point]...), '.')
		return append(dst, digits[point:]...)
	}
	dst = append(append(dst, "0."...), zeros[:-point]...)
	return append(dst, digits...)
}

func abs[T int | int64](x T) T { return max(x, -x) }

package units

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// ErrSyntax is the error for text that is no length of time with a unit. A bare number is such text.
var ErrSyntax = errors.New("not a length of time such as 90s, 30m, 1.5h or 0:03:10")

// ErrPoint is the error for a length such as 1.200 s, whose point separates thousands in much of the world.
var ErrPoint = errors.New("its point may be a decimal mark or separate thousands: write it as in 1200 s or 1.2000 s")

var groupedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}\D`)

// ParseDuration reads a length of time that carries its unit: 30m, 90 s, 1.5h, 1h 30m, 0:03:10, PT3M, or 3:25 by
// the clock. It may be negative, and is finite. The error is ErrSyntax, ErrAmbiguous or ErrPoint.
func ParseDuration(text string, clock Clock) (seconds float64, err error) {
	return Second.Read(text, clock)
}

// Read is ParseDuration with the result in u, which must not be None. A length written in u is read exactly.
func (u Unit) Read(text string, clock Clock) (x float64, err error) {
	text, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	switch {
	case text == "":
		err = ErrSyntax
	case text[0] == 'P' || text[0] == 'p':
		x, err = readISO(strings.ToUpper(text[1:]), u)
	case strings.Contains(text, ":"):
		x, err = readDaysAndClock(text, clock, u)
	case strings.Contains(text, ".") && groupedThousands.MatchString(text):
		err = ErrPoint
	default:
		x, err = readTerms(text, u, Day, Millisecond)
	}
	switch {
	case err != nil:
		return 0, err
	case math.IsInf(x, 0):
		return 0, ErrSyntax
	case negative && x != 0:
		return -x, nil
	}
	return x, nil
}

// readDaysAndClock also reads "0 days 00:03:10" and "1 day, 0:03:10", as pandas and Python write them.
func readDaysAndClock(text string, clock Clock, to Unit) (float64, error) {
	space := strings.LastIndexByte(text, ' ')
	if space < 0 {
		return readClock(text, clock, to)
	}
	days, err := readTerms(strings.TrimSuffix(text[:space], ","), to, Day, Day)
	if err != nil || strings.Count(text, ":") != 2 {
		return 0, ErrSyntax
	}
	rest, err := readClock(text[space+1:], clock, to)
	return days + rest, err
}

// readISO reads what follows the P of ISO 8601. Months and years have no one length, so they are refused.
func readISO(text string, to Unit) (total float64, err error) {
	days, rest, timed := strings.Cut(text, "T")
	if days != "" || !timed {
		if total, err = readTerms(days, to, Day, Day); err != nil || !timed {
			return total, err
		}
	}
	x, err := readTerms(rest, to, Hour, Second)
	return total + x, err
}

// readTerms adds up numbers with units, which must fall from largest to smallest.
func readTerms(text string, to, largest, smallest Unit) (float64, error) {
	total := 0.0
	for {
		x, rest, ok := leadingNumber(text)
		rest = strings.TrimLeft(rest, " \u00a0\u202f")
		end := strings.IndexAny(rest, "0123456789 ")
		if end < 0 {
			end = len(rest)
		}
		u := named(rest[:end])
		if !ok || u < smallest || u > largest || end < len(rest) && rest[end] != ' ' && rest[end-1] == '.' {
			return 0, ErrSyntax
		}
		total += float64(u.Convert(x, to))
		if text, largest = strings.TrimLeft(rest[end:], " "), u-1; text == "" {
			return total, nil
		}
	}
}

// leadingNumber reads the digits and point that text starts with.
func leadingNumber(text string) (x float64, rest string, ok bool) {
	end := 0
	for end < len(text) && (text[end] == '.' || '0' <= text[end] && text[end] <= '9') {
		end++
	}
	x, err := strconv.ParseFloat(text[:end], 64)
	return x, text[end:], err == nil
}

// Package units reads units of time, and lengths of time that carry their unit.
package units

import (
	"fmt"
	"strings"
)

// Unit is a unit of time. The zero Unit, None, stands for one that is not stated.
type Unit uint8

// The units.
const (
	None Unit = iota
	Millisecond
	Second
	Minute
	Hour
	Day
)

var (
	symbols      = [...]string{"", "ms", "s", "min", "h", "d"}
	milliseconds = [...]float64{0, 1, 1e3, 60e3, 3600e3, 86400e3}
)

// Parse reads ms, s, min, h or d, or a usual spelling of one, in any case.
func Parse(text string) (Unit, error) {
	if u := named(strings.TrimSpace(text)); u != None {
		return u, nil
	}
	return None, fmt.Errorf("%q is not a unit of time: use ms, s, min, h or d", text)
}

func named(word string) Unit {
	switch strings.TrimSuffix(strings.ToLower(word), ".") {
	case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds":
		return Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return Second
	case "m", "min", "mins", "minute", "minutes":
		return Minute
	case "h", "hr", "hrs", "hour", "hours":
		return Hour
	case "d", "day", "days":
		return Day
	}
	return None
}

// String returns the unit's symbol, which is empty for None.
func (u Unit) String() string { return symbols[u] }

// Seconds returns the unit's length, which is 0 for None.
func (u Unit) Seconds() float64 { return milliseconds[u] / 1e3 }

// Convert expresses x of u in another unit, with one rounding. Neither may be None.
func (u Unit) Convert(x float64, to Unit) float64 {
	if u >= to {
		return x * (milliseconds[u] / milliseconds[to])
	}
	return x / (milliseconds[to] / milliseconds[u])
}

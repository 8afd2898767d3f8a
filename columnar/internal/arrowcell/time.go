package arrowcell

import (
	"fmt"
	"strconv"
	"sync"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

const secondsPerDay = 24 * 60 * 60

// perSecond is the number of ticks in a second, for each arrow.TimeUnit.
var perSecond = [...]int64{arrow.Second: 1, arrow.Millisecond: 1e3, arrow.Microsecond: 1e6, arrow.Nanosecond: 1e9}

// temporal returns nil unless a holds dates, times, durations or intervals.
func temporal(a arrow.Array) Appender {
	switch a := a.(type) {
	case *array.Date32:
		return func(dst []byte, row int) []byte {
			return appendDate(dst, time.Unix(int64(a.Value(row))*secondsPerDay, 0).UTC())
		}
	case *array.Date64:
		return func(dst []byte, row int) []byte {
			ms := int64(a.Value(row))
			if ms%(1000*secondsPerDay) != 0 {
				return appendTimestamp(dst, ms, arrow.Millisecond, nil)
			}
			return appendDate(dst, time.UnixMilli(ms).UTC())
		}
	case *array.Timestamp:
		t := a.DataType().(*arrow.TimestampType)
		zone := zoneOf(t)
		return func(dst []byte, row int) []byte { return appendTimestamp(dst, int64(a.Value(row)), t.Unit, zone) }
	case *array.Time32:
		unit := a.DataType().(*arrow.Time32Type).Unit
		return func(dst []byte, row int) []byte { return appendClock(dst, int64(a.Value(row)), unit) }
	case *array.Time64:
		unit := a.DataType().(*arrow.Time64Type).Unit
		return func(dst []byte, row int) []byte { return appendClock(dst, int64(a.Value(row)), unit) }
	case *array.Duration:
		unit := a.DataType().(*arrow.DurationType).Unit
		return func(dst []byte, row int) []byte { return appendDuration(dst, int64(a.Value(row)), unit) }
	case *array.MonthInterval:
		return func(dst []byte, row int) []byte { return fmt.Appendf(dst, "P%dM", a.Value(row)) }
	case *array.DayTimeInterval:
		return func(dst []byte, row int) []byte {
			v := a.Value(row)
			return appendInterval(dst, 0, v.Days, int64(v.Milliseconds), arrow.Millisecond)
		}
	case *array.MonthDayNanoInterval:
		return func(dst []byte, row int) []byte {
			v := a.Value(row)
			return appendInterval(dst, v.Months, v.Days, v.Nanoseconds, arrow.Nanosecond)
		}
	}
	return nil
}

var zones sync.Map // from name to *time.Location, since loading one reads a file

// zoneOf returns nil for a type without a zone. A zone that this system does not
// know gives UTC, which names the same instants.
func zoneOf(t *arrow.TimestampType) *time.Location {
	if t.TimeZone == "" {
		return nil
	}
	if zone, ok := zones.Load(t.TimeZone); ok {
		return zone.(*time.Location)
	}
	zone, err := t.GetZone()
	if err != nil {
		zone = time.UTC
	}
	zones.Store(t.TimeZone, zone)
	return zone
}

func appendDate(dst []byte, t time.Time) []byte {
	year, month, day := t.Date()
	if year < 0 {
		dst, year = append(dst, '-'), -year
	}
	dst = appendPadded(dst, uint64(year), 4)
	dst = appendPadded(append(dst, '-'), uint64(month), 2)
	return appendPadded(append(dst, '-'), uint64(day), 2)
}

func appendTimestamp(dst []byte, ticks int64, unit arrow.TimeUnit, zone *time.Location) []byte {
	seconds, fraction := ticks/perSecond[unit], ticks%perSecond[unit]
	if fraction < 0 {
		seconds, fraction = seconds-1, fraction+perSecond[unit]
	}
	t := time.Unix(seconds, 0).UTC()
	if zone != nil {
		// ISO 8601 cannot say the offsets of local mean time, which have seconds.
		if _, offset := t.In(zone).Zone(); offset%60 == 0 {
			t = t.In(zone)
		}
	}
	hour, minute, second := t.Clock()
	dst = append(appendDate(dst, t), 'T')
	dst = appendClock(dst, int64(hour*3600+minute*60+second)*perSecond[unit]+fraction, unit)
	if zone != nil {
		dst = t.AppendFormat(dst, "Z07:00")
	}
	return dst
}

func appendClock(dst []byte, ticks int64, unit arrow.TimeUnit) []byte {
	dst, size := appendSign(dst, ticks)
	perMinute := 60 * uint64(perSecond[unit])
	dst = append(appendPadded(dst, size/perMinute/60, 2), ':')
	dst = append(appendPadded(dst, size/perMinute%60, 2), ':')
	return appendSeconds(dst, size%perMinute, unit, 2)
}

// appendDuration counts in seconds alone, since a day is not always 24 hours.
func appendDuration(dst []byte, ticks int64, unit arrow.TimeUnit) []byte {
	dst, size := appendSign(dst, ticks)
	return append(appendSeconds(append(dst, "PT"...), size, unit, 1), 'S')
}

func appendInterval(dst []byte, months, days int32, ticks int64, unit arrow.TimeUnit) []byte {
	dst, size := appendSign(fmt.Appendf(dst, "P%dM%dDT", months, days), ticks)
	return append(appendSeconds(dst, size, unit, 1), 'S')
}

func appendSign(dst []byte, v int64) (out []byte, size uint64) {
	if v < 0 {
		return append(dst, '-'), -uint64(v)
	}
	return dst, uint64(v)
}

// appendSeconds writes every digit of the unit, so that a column has one layout.
func appendSeconds(dst []byte, ticks uint64, unit arrow.TimeUnit, width int) []byte {
	per := uint64(perSecond[unit])
	dst = appendPadded(dst, ticks/per, width)
	if unit == arrow.Second {
		return dst
	}
	return appendPadded(append(dst, '.'), ticks%per, 3*int(unit))
}

func appendPadded(dst []byte, v uint64, width int) []byte {
	for rest := v / 10; width > 1; rest, width = rest/10, width-1 {
		if rest == 0 {
			dst = append(dst, '0')
		}
	}
	return strconv.AppendUint(dst, v, 10)
}

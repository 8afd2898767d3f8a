package units

import (
	"errors"
	"math"
	"strconv"
	"testing"
)

var lengths = map[string]float64{
	"30m": 1800, "90 s": 90, "1.5h": 5400, "0:03:10": 190, "PT3M": 180, "P1DT1H": 90000, "1h 30min": 5400, "250ms": 0.25,
	"36:00:00": 129600, "0:00:01.5": 1.5, "-5s": -5, "0 days 00:03:10": 190, "1 day, 0:00:01": 86401, "0:00": 0, " 2 Hours ": 7200,
}

func TestParseDuration(t *testing.T) {
	for text, want := range lengths {
		if got, err := ParseDuration(text, UnknownClock); got != want || err != nil {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "30", "m", "P", "PT", "P3M", "1m1h", "1h30", "1h.5m", "0:61:00", "1:2:3", "1.5:00:00", "1:00:00:00", "1,500s", "3:25 PM", "--1s"} {
		if got, err := ParseDuration(text, MinutesSeconds); !errors.Is(err, ErrSyntax) {
			t.Errorf("%q gives %v, %v; want it refused", text, got, err)
		}
	}
}

func TestAPointBeforeThreeDigitsIsNotGuessed(t *testing.T) {
	for text, want := range map[string]error{"1.200 s": ErrPoint, "0.250 s": nil, "1.2000 s": nil, "1234.567s": nil, "PT1.200S": nil, "1.200": ErrSyntax} {
		if _, err := ParseDuration(text, UnknownClock); !errors.Is(err, want) {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
}

func TestTwoPartsNeedAClock(t *testing.T) {
	if _, err := ParseDuration("3:25", UnknownClock); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("the error is %v", err)
	}
	for clock, want := range map[Clock]float64{MinutesSeconds: 205, HoursMinutes: 12300} {
		if got, err := ParseDuration("3:25", clock); got != want || err != nil {
			t.Errorf("clock %d gives %v, %v; want %v", clock, got, err, want)
		}
	}
}

func FuzzParseDuration(f *testing.F) {
	for text := range lengths {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := ParseDuration(text, UnknownClock)
		if err != nil {
			return
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			t.Fatalf("%q gives %v", text, x)
		}
		for _, again := range []string{text, strconv.FormatFloat(x, 'f', -1, 64) + "s"} {
			for _, clock := range []Clock{MinutesSeconds, HoursMinutes} {
				if y, err := ParseDuration(again, clock); y != x || err != nil {
					t.Fatalf("%q gives %v, but %q gives %v, %v", text, x, again, y, err)
				}
			}
		}
	})
}

package number

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func put(v float64, digits int) string {
	var buf [Room]byte
	return string(buf[:Put(&buf, v, digits)])
}

// viaStrconv spells a finite v from strconv's digits.
func viaStrconv(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', digits-1, 64), "e")
	exp, _ := strconv.Atoi(exponent)
	all := strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")
	var text string
	switch {
	case exp < -4 || exp > 15:
		text = strings.TrimSuffix(all[:1]+"."+all[1:], ".") + "e" + exponent
	case exp < 0:
		text = "0." + strings.Repeat("0", -exp-1) + all
	default:
		all += strings.Repeat("0", max(0, exp+2-len(all)))
		text = all[:exp+1] + "." + all[exp+1:]
	}
	if math.Signbit(v) {
		return "-" + text
	}
	return text
}

func checkPut(t *testing.T, v float64, digits int) {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return
	}
	if got, want := put(v, digits), viaStrconv(v, digits); got != want {
		t.Fatalf("%b to %d digits is %s, want %s", v, digits, got, want)
	}
}

func TestPutSpellings(t *testing.T) {
	for _, c := range []struct {
		v      float64
		digits int
		want   string
	}{
		{0, 0, "0.0"}, {5, 0, "5.0"}, {-2.5, 0, "-2.5"}, {0.0001, 0, "0.0001"}, {0.00001, 0, "1e-05"},
		{1e15, 0, "1000000000000000.0"}, {1e16, 0, "1e+16"}, {5e-324, 0, "5e-324"},
		{math.Inf(1), 3, "inf"}, {math.Inf(-1), 0, "-inf"}, {math.NaN(), 0, ""},
		{2.5307004, 6, "2.5307"}, {12345.6, 3, "12300.0"}, {0.99999, 2, "1.0"}, {0.1, 40, "0.10000000000000001"},
	} {
		if got := put(c.v, c.digits); got != c.want {
			t.Errorf("%v to %d digits is %q, want %q", c.v, c.digits, got, c.want)
		}
	}
}

func TestPutAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	check := func(v float64) {
		checkPut(t, v, 0)
		checkPut(t, v, 1+r.IntN(maxDigits))
	}
	for exp := range uint64(2047) {
		for step := range uint64(5) {
			check(math.Float64frombits(exp<<52 + step - 2))
		}
	}
	for i := range uint64(50_000) {
		check(math.Float64frombits(i))
		check(math.Float64frombits(r.Uint64()))
		check(math.Pow(10, r.Float64()*24-6))
		check(math.Ldexp(float64(r.Uint64()>>r.IntN(64)), r.IntN(40)-30))
		short, _ := strconv.ParseFloat(strconv.Itoa(r.IntN(10000))+"e"+strconv.Itoa(r.IntN(60)-30), 64)
		check(short)
	}
}

func FuzzPut(f *testing.F) {
	f.Add(math.Float64bits(0.125), uint8(2))
	f.Add(math.Float64bits(1e23), uint8(0))
	f.Fuzz(func(t *testing.T, float uint64, digits uint8) {
		checkPut(t, math.Float64frombits(float), 0)
		checkPut(t, math.Float64frombits(float), int(digits%18))
	})
}

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"5.0": 5, " .5 ": 0.5, "5.": 5, "-1E3": -1000, "+Inf": math.Inf(1), "-infinity": math.Inf(-1),
		"85%": 0.85, "0.7 %": 0.007, "-.5%": -0.005, "1234.5e1%": 123.45,
	} {
		if got, err := Parse([]byte(text), true); got != want || err != nil {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]error{
		"": nil, " ": nil, "NA": nil, "nan": nil, "NULL": nil, "#N/A": nil,
		"0x1p3": ErrSyntax, "1_000": ErrSyntax, "1,5": ErrSyntax, ".": ErrSyntax, "-": ErrSyntax,
		"1.2.3": ErrSyntax, "1e": ErrSyntax, "%": ErrSyntax, "inf%": ErrSyntax, "--inf": ErrSyntax,
		"1e999": ErrRange, "-1e999": ErrRange, "85%": ErrPercent,
	} {
		if got, err := Parse([]byte(text), false); !math.IsNaN(got) || err != want {
			t.Errorf("%q is %v, %v; want NaN, %v", text, got, err, want)
		}
	}
}

var (
	decimalPattern = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	wordPattern    = regexp.MustCompile(`^(?i)([+-]?inf(inity)?|na|nan|null|#n/a|)$`)
)

func checkParse(t *testing.T, text string) {
	// The digits after the cell must not be taken for part of it.
	got, err := Parse([]byte(text + "98765432")[:len(text)], false)
	text = strings.TrimSpace(text)
	want, wantErr := strconv.ParseFloat(text, 64)
	if decimalPattern.MatchString(text) && wantErr == nil {
		if err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q is %v, %v; want %v", text, got, err, want)
		}
	} else if (err == nil) != wordPattern.MatchString(text) {
		t.Fatalf("%q is %v, %v", text, got, err)
	}
}

func TestParseAgreesWithStrconv(t *testing.T) {
	const alphabet = "012345678901234567890123456789....-e/: \xfa"
	r := rand.New(rand.NewPCG(3, 4))
	for range 100_000 {
		text := make([]byte, r.IntN(11))
		for i := range text {
			text[i] = alphabet[r.IntN(len(alphabet))]
		}
		checkParse(t, string(text))
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.9", "1234.567", "-1e-3", "inf", "5%"} {
		f.Add(seed)
	}
	f.Fuzz(checkParse)
}

func BenchmarkPut(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 6))
	values := make([]float64, 1<<14)
	for i := range values {
		values[i] = math.Pow(10, r.Float64()*5-2)
	}
	var buf [Room]byte
	b.Run("Put", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			Put(&buf, values[i&(1<<14-1)], 0)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			strconv.AppendFloat(buf[:0], values[i&(1<<14-1)], 'g', -1, 64)
		}
	})
}

package grid

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func render(t *testing.T, specs ...string) string {
	t.Helper()
	axes, err := Parse(specs)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := WriteCSV(&out, axes); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func values(t *testing.T, list string) []string {
	t.Helper()
	return strings.Fields(render(t, "x="+list))[1:]
}

var lists = map[string]string{
	"0, 10,inf":            "0 10 inf",
	"007,north,a:b":        "007 north a:b",
	`"a,b","08:00","",x"y`: `"a,b" 08:00 "" "x""y"`,
	`"a""b"`:               `"a""b"`,
	"0.1:0.5:0.1":          "0.1 0.2 0.3 0.4 0.5",
	"0:1:0.3":              "0 0.3 0.6 0.9",
	"0.1:-0.1:-0.05":       "0.1 0.05 0 -0.05 -0.1",
	"1:3,10:8,inf":         "1 2 3 10 9 8 inf",
	"5:5,0.5:0.5,0:0:1":    "5 0.5 0",
	"0:2e30:1e30":          "0 1e30 2e30",
	"1e-30:2e-30:5e-31":    "1e-30 15e-31 2e-30",
	"lin:0:1:4":            "0 0.3333333333333333 0.6666666666666667 1",
	"lin:0.2:-0.1:4":       "0.2 0.1 0 -0.1",
	"lin:0:0:2,lin:3:9:1":  "0 0 3",
	"log:0.001:1000:7":     "0.001 0.01 0.1 1 10 100 1000",
	"log:1024:1:11":        "1024 512 256 128 64 32 16 8 4 2 1",
	"log:1:10:3":           "1 3.16227766017 10",

	"log:1.2345678901234567:7:2": "1.2345678901234567 7",
}

func TestValues(t *testing.T) {
	for list, want := range lists {
		if got := strings.Join(values(t, list), " "); got != want {
			t.Errorf("%s: got %s, want %s", list, got, want)
		}
	}
}

func TestLastNameVariesFastest(t *testing.T) {
	got := render(t, "a=9:10", "b,c=x,yy", "d=0,1")
	want := "a,\"b,c\",d\n9,x,0\n9,x,1\n9,yy,0\n9,yy,1\n10,x,0\n10,x,1\n10,yy,0\n10,yy,1\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestErrors(t *testing.T) {
	for specs, want := range map[string]string{
		"":                          "at least one",
		"mu":                        "not NAME=VALUES",
		"=1":                        "not NAME=VALUES",
		"a=1 a=2":                   "twice",
		"a=":                        "empty",
		"a=1,":                      "empty",
		`a="x`:                      "not closed",
		`a="x"y`:                    "comma must follow",
		"a=0:1:0":                   "step is 0",
		"a=5:1:1":                   "leads away",
		"a=0:0.1:1":                 "goes past",
		"a=0.1:0.1:0.9":             "goes past",
		"a=0.1:0.9":                 "goes past",
		"a=0:inf":                   "not a finite number",
		"a=1:":                      "not a finite number",
		"a=08:30":                   "time of day",
		"a=lgo:1:10:5":              "log:A:B:N",
		"a=0:1e30":                  "limit of 18",
		"a=0:1e999999999999":        "past the limits",
		"a=log:0:1:5":               "above 0",
		"a=log:1:2":                 "N values",
		"a=lin:0:1:0.1":             "whole number",
		"a=lin:0:1:0":               "whole number",
		"a=log:1:1.000000001:10000": "too close",
		"a=lin:1:1.000000001:1e12":  "too close",
	} {
		if _, err := Parse(strings.Fields(specs)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %v, want one with %q", specs, err, want)
		}
	}
}

func rational(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return x
}

func TestRangesAgreeWithRationalArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		power, steps := random.IntN(60)-30, 1+random.Int64N(20)
		start, step := random.Int64N(2e9)-1e9, (1+random.Int64N(1e8))*(1-2*random.Int64N(2))
		text := func(units int64) string { return fmt.Sprintf("%de%d", units, power) }
		for _, list := range []string{
			text(start) + ":" + text(start+steps*step+step/2) + ":" + text(step),
			fmt.Sprintf("lin:%s:%s:%d", text(start), text(start+steps*step), steps+1),
		} {
			got := values(t, list)
			if int64(len(got)) != steps+1 {
				t.Fatalf("%s: got %d values, want %d", list, len(got), steps+1)
			}
			for k, value := range got {
				if want := text(start + int64(k)*step); rational(t, value).Cmp(rational(t, want)) != 0 {
					t.Fatalf("%s: value %d is %s, want %s", list, k, value, want)
				}
			}
		}
	}
}

func TestLogHitsEveryPowerOfTen(t *testing.T) {
	for _, perDecade := range []int{1, 3, 7, 10} {
		got := values(t, fmt.Sprintf("log:1e-300:1e300:%d", 600*perDecade+1))
		for decade := range 601 {
			value, want := got[decade*perDecade], fmt.Sprintf("1e%d", decade-300)
			if rational(t, value).Cmp(rational(t, want)) != 0 {
				t.Fatalf("%d to a decade: got %s, want %s", perDecade, value, want)
			}
		}
	}
}

// head accepts whole writes until it holds limit bytes, like a pipe whose reader leaves.
type head struct {
	bytes.Buffer
	limit int
}

func (h *head) Write(p []byte) (int, error) {
	if h.Len() >= h.limit {
		return 0, io.ErrClosedPipe
	}
	return h.Buffer.Write(p)
}

func TestHugeAxesStream(t *testing.T) {
	axes, err := Parse([]string{"a=log:1:1e9:1e9", "b=lin:0:1:1e15", "c=1:1e15"})
	if err != nil {
		t.Fatal(err)
	}
	out := &head{limit: 1 << 20}
	if err := WriteCSV(out, axes); !errors.Is(err, io.ErrClosedPipe) {
		t.Fatalf("got error %v, want the writer's", err)
	}
	for n, row := range strings.Fields(out.String())[1:] {
		if want := fmt.Sprintf("1,0,%d", n+1); row != want {
			t.Fatalf("got row %s, want %s", row, want)
		}
	}
}

// FuzzGrid checks that whatever Parse accepts is written as a well-formed table.
func FuzzGrid(f *testing.F) {
	for list := range lists {
		f.Add("x=" + list)
	}
	f.Fuzz(func(t *testing.T, spec string) {
		axes, err := Parse([]string{spec, "last=1"})
		if err != nil {
			return
		}
		for _, item := range axes[0].items {
			if _, isText := item.(literal); !isText {
				rational(t, string(item.appendValue(nil, item.count()-1)))
			}
		}
		out := &head{limit: 1}
		if err := WriteCSV(out, axes); err != nil && !errors.Is(err, io.ErrClosedPipe) {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(out).ReadAll()
		if err != nil || len(rows) == 0 || len(rows[0]) != 2 {
			t.Fatalf("read back %d rows, with error %v", len(rows), err)
		}
	})
}

package number

import (
	"math"
	"strings"
	"testing"
)

func TestStyles(t *testing.T) {
	const x = -1 // refused
	styles := [4]Style{{}, {Mark: '.', Presumed: true}, {Mark: '.'}, {Mark: ','}}
	for cell, want := range map[string][4]float64{
		"12":           {12, 12, 12, 12},
		"0,5":          {0.5, x, x, 0.5},
		"0.125":        {0.125, 0.125, 0.125, x},
		"1,234":        {x, x, 1234, 1.234},
		"1.234":        {x, 1.234, 1.234, 1234},
		"1234,567":     {1234.567, x, x, 1234.567},
		"1,234E+03":    {1234, x, x, 1234},
		"1,234.5":      {1234.5, 1234.5, 1234.5, x},
		"1.234.567":    {1234567, x, x, 1234567},
		"12,34,567":    {1234567, 1234567, 1234567, x},
		"1\u202f234,5": {1234.5, x, x, 1234.5},
		"1'234":        {1234, 1234, 1234, 1234},
		" 85,5 %":      {0.855, x, x, 0.855},
		"1,2,3":        {x, x, x, x},
		"1 2":          {x, x, x, x},
		"1,23.5":       {x, x, x, x},
		"1 234'567":    {x, x, x, x},
		"1,":           {x, x, x, x},
	} {
		for i, style := range styles {
			got, err := style.Parse([]byte(cell), true)
			if (err != nil) != (want[i] == x) || err == nil && got != want[i] {
				t.Errorf("%q in %+v gives %v, %v; want %v", cell, style, got, err, want[i])
			}
		}
	}
}

// FuzzStyle checks that both styles read whatever Parse does, to the same bits.
func FuzzStyle(f *testing.F) {
	for _, seed := range []string{"1.234", "-.5e3", " 85.5 %", "1,234.5", "inf", "1 000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		point, _ := Style{Mark: '.'}.Parse([]byte(cell), true)
		want, err := Parse([]byte(cell), true)
		if err != nil {
			return
		}
		comma, _ := Style{Mark: ','}.Parse([]byte(strings.ReplaceAll(cell, ".", ",")), true)
		if !strings.Contains(cell, ".") || digitsAt([]byte(cell[strings.Index(cell, ".")+1:])) == 0 {
			comma = want // "1," is not a number
		}
		if math.Float64bits(point) != math.Float64bits(want) || math.Float64bits(comma) != math.Float64bits(want) {
			t.Errorf("%q gives %v with a point and %v with a comma; want %v", cell, point, comma, want)
		}
	})
}

package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func render(t *testing.T, page Page, c Chart) []byte {
	t.Helper()
	var out bytes.Buffer
	if _, err := page.Write(&out, c); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// svgTexts parses an SVG strictly, and returns its texts.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestThinningKeepsSpikesInAnyOrder(t *testing.T) {
	const rows, every = 300_000, 3001
	for _, log := range []bool{false, true} {
		lines := Lines{X: Axis{Log: log}}
		s, random := lines.NewSeries(""), rand.New(rand.NewPCG(1, 2))
		for _, i := range random.Perm(rows) {
			x, y, spread := float64(i), random.Float64(), 0.0
			if log {
				x = math.Exp(x / 1e4)
			}
			switch i % every {
			case 0:
				y = 5
			case 1:
				y = -5
			case 2:
				spread = 9
			}
			s.Add(x, y, spread)
			if len(s.points) >= heldRows {
				t.Fatal("the series grows without bound")
			}
		}
		if s.Repeats() {
			t.Error("distinct x values were taken for repeats")
		}
		spikes := 0
		for _, p := range s.points {
			if math.Abs(p.y) == 5 || p.high >= 9 {
				spikes++
			}
		}
		if want := 3 * (rows/every + 1); spikes != want {
			t.Errorf("log %v: %d spikes are left of %d", log, spikes, want)
		}
	}
}

func TestRepeatsSurviveThinning(t *testing.T) {
	s := new(Lines).NewSeries("")
	for i := range 200_000 {
		s.Add(float64(i%100_000), float64(i), 0)
	}
	if !s.Repeats() {
		t.Error("two rows for each x went unnoticed")
	}
}

func TestUnshownValueBreaksTheLine(t *testing.T) {
	s := new(Lines).NewSeries("")
	for x, y := range []float64{1, 2, math.Inf(1), 4} {
		s.Add(float64(x), y, 0)
	}
	if runs := s.runs(); len(runs) != 2 || len(runs[0]) != 2 || runs[1][0].y != 4 {
		t.Errorf("runs are %v", runs)
	}
}

func TestEverySeriesLooksDifferent(t *testing.T) {
	for keys := 1; keys <= MaxSeries; keys++ {
		for n := keys; n <= MaxSeries; n += keys {
			lines, looks := Lines{Keys: keys, Series: make([]*Series, n)}, map[string]bool{}
			for i := range n {
				looks[fmt.Sprint(lines.style(i))] = true
			}
			if len(looks) != n {
				t.Errorf("%d series of %d keys have %d looks", n, keys, len(looks))
			}
		}
	}
}

func TestUnevenCellsMeetHalfway(t *testing.T) {
	var h Heat
	for _, x := range []float64{10, 1, 2} {
		h.Add(x, 0, x)
	}
	tiles, _, _ := h.tiles()
	want := map[float64]span{1: {0.5, 1.5}, 2: {1.5, 6}, 10: {6, 14}}
	if len(tiles) != len(want) || slices.ContainsFunc(tiles, func(c tile) bool { return c.x != want[c.z] }) {
		t.Errorf("tiles are %v", tiles)
	}
}

func TestBinningKeepsPeakAndTroughInPlace(t *testing.T) {
	const side = 900
	var h Heat
	spikes := map[[2]float64]float64{{123, 801}: 7, {700, 45}: -7}
	for _, i := range rand.New(rand.NewPCG(3, 4)).Perm(side * side) {
		x, y := float64(i/side), float64(i%side)
		h.Add(x, y, spikes[[2]float64{x, y}])
	}
	tiles, _, _ := h.tiles()
	for at, z := range spikes {
		if !slices.ContainsFunc(tiles, func(c tile) bool { return c.z == z && c.x.holds(at[0]) && c.y.holds(at[1]) && c.x.size() < 5 }) {
			t.Errorf("%v at %v is lost", z, at)
		}
	}
	if h.Repeats() {
		t.Error("binned rows were taken for repeats")
	}
}

func TestHeatIsTheRightWayUp(t *testing.T) {
	var h Heat
	for i, z := range []float64{0, 0, 0, 1} {
		h.Add(float64(i/2), float64(i%2), z)
	}
	img, err := png.Decode(bytes.NewReader(render(t, Page{Format: "png", Width: 400, Height: 400, DPI: 96}, &h)))
	if err != nil {
		t.Fatal(err)
	}
	for at, wantYellow := range map[[2]int]bool{{260, 80}: true, {110, 80}: false, {260, 280}: false} {
		if _, green, _, _ := img.At(at[0], at[1]).RGBA(); green > 0x8000 != wantYellow {
			t.Errorf("the pixel at %v is %v", at, img.At(at[0], at[1]))
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	for label, want := range map[string]string{
		`<script>"a"&amp;</script>`: `<script>"a"&amp;</script>`,
		`$\frac{λ}{μ$ %d (日😀`:       `$\frac{λ}{μ$ %d (日😀`,
		"a\x00\x1b\xff\uffff\nb":    "a\ufffd\ufffd\ufffd\ufffd b",
	} {
		lines := Lines{X: Axis{Label: label, Categories: []string{label}}, Y: Axis{Label: label}}
		lines.NewSeries(label).Add(0, 1, 0)
		texts := svgTexts(t, render(t, Page{Format: "svg", Title: label}, &lines))
		if n := len(slices.DeleteFunc(texts, func(s string) bool { return s != want })); n != 5 {
			t.Errorf("%q is in %d of its 5 places", label, n)
		}
		for format, magic := range map[string]string{"png": "\x89PNG", "pdf": "%PDF"} {
			if !bytes.HasPrefix(render(t, Page{Format: format, Title: label, DPI: 48}, &lines), []byte(magic)) {
				t.Errorf("%q: not a %s", label, format)
			}
		}
	}
}

func TestExtremeRangesAreDrawn(t *testing.T) {
	values := []float64{-1e300, 0, 5e-324, 1e-310, 1e-299, 1, 1 + 1e-15, 1 + 1e-11, 1.5, 1e300}
	for i, a := range values {
		for _, b := range values[i:] {
			for _, axis := range []Axis{{}, {Log: true}} {
				if !axis.Shows(a) {
					continue
				}
				lines, heat := Lines{X: axis, Y: axis}, Heat{X: axis, Y: axis, Z: axis}
				s := lines.NewSeries("")
				for _, v := range []float64{a, b} {
					s.Add(v, v, math.Abs(v))
					heat.Add(v, v, v)
				}
				s.thin()
				for _, c := range []Chart{&lines, &heat} {
					svg := string(render(t, Page{Format: "svg", Width: 400, Height: 150}, c))
					for line := range strings.Lines(svg) {
						if !strings.HasPrefix(line, "<image") && (strings.Contains(line, "NaN") || strings.Contains(line, "Inf")) {
							t.Errorf("%T from %v to %v, log %v: %s", c, a, b, axis.Log, line)
						}
					}
				}
			}
		}
	}
}

package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendRow    vg.Length = 15
	legendSample vg.Length = 28
	legendGap    vg.Length = 6

	fontSlack = 1.12 // a viewer of SVG may substitute a wider font
)

// A legend names the series, in as many columns as the height requires.
type legend struct {
	names  []string
	rows   int
	column vg.Length
}

func (l *Lines) legend(height vg.Length) legend {
	g := legend{rows: max(int(height/legendRow), 1)}
	for _, s := range l.Series {
		if s.Name == "" {
			return legend{rows: 1}
		}
		name := clean(s.Name, maxLabelRunes)
		g.names = append(g.names, name)
		g.column = max(g.column, 3*legendGap+legendSample+fontSlack*textStyle(smallText).Width(name))
	}
	return g
}

func (g legend) width() vg.Length { return g.column * vg.Length((len(g.names)+g.rows-1)/g.rows) }

func (g legend) draw(c draw.Canvas, lineStyle func(series int) draw.LineStyle) {
	style := textStyle(smallText)
	style.YAlign = draw.YCenter
	for i, name := range g.names {
		x := c.Min.X + g.column*vg.Length(i/g.rows) + 2*legendGap
		y := c.Max.Y - legendRow*(vg.Length(i%g.rows)+0.5)
		c.StrokeLine2(lineStyle(i), x, y, x+legendSample, y)
		c.FillText(style, vg.Point{X: x + legendSample + legendGap, Y: y + 1}, name)
	}
}

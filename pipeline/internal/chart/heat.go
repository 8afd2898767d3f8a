package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	shades              = 255 // with the blank, they fit a palette of one byte
	barGap    vg.Length = 14
	barWidth  vg.Length = 14
	barTick   vg.Length = 4
	rasterDot           = pixel / 2
)

// heatPalette runs through five colours of viridis with evenly rising lightness,
// and ends with the white of a blank cell.
func heatPalette() color.Palette {
	ramp, _ := moreland.NewLuminance([]color.Color{ // it fails only if lightness falls
		color.NRGBA{0x44, 0x01, 0x54, 0xFF}, color.NRGBA{0x3B, 0x52, 0x8B, 0xFF}, color.NRGBA{0x21, 0x91, 0x8C, 0xFF},
		color.NRGBA{0x5E, 0xC9, 0x62, 0xFF}, color.NRGBA{0xFD, 0xE7, 0x25, 0xFF},
	})
	ramp.SetMax(shades - 1)
	return append(ramp.Palette(shades).Colors(), color.White)
}

func (h *Heat) barTicks(height vg.Length) []plot.Tick {
	return h.Z.ticks(h.zSpan(), int(height/verticalPitch(&h.Z)))
}

func (h *Heat) keyWidth(height vg.Length) vg.Length {
	return barGap + barWidth + 2*barTick + widest(h.barTicks(height)) + 2*labelText
}

func (h *Heat) draw(c, key draw.Canvas) error {
	tiles, xs, ys := h.tiles()
	p := newPlot(c, &h.X, &h.Y, xs, ys)
	p.Add(raster{tiles, h.zSpan()})
	area, err := drawPlot(p, c)
	if err != nil {
		return err
	}
	ticks := h.barTicks(key.Size().Y)
	key.Min.Y, key.Max.Y = area.Min.Y, area.Max.Y
	h.drawBar(key, ticks)
	return nil
}

func (h *Heat) drawBar(c draw.Canvas, ticks []plot.Tick) {
	left, right := c.Min.X+barGap, c.Min.X+barGap+barWidth
	bar := vg.Rectangle{Min: vg.Point{X: left, Y: c.Min.Y}, Max: vg.Point{X: right, Y: c.Max.Y}}
	img := newRaster(bar)
	for i := range img.Pix {
		img.Pix[i] = shade(1 - (float64(i/img.Stride)+0.5)/float64(img.Rect.Dy()))
	}
	c.DrawImage(bar, img)

	zs, style := h.zSpan(), textStyle(smallText)
	style.YAlign = draw.YCenter
	for _, tick := range ticks {
		y := c.Y((tick.Value - zs.min) / zs.size())
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{0x66}, Width: 0.5}, right, y, right+barTick, y)
		c.FillText(style, vg.Point{X: right + 2*barTick, Y: y + 1}, tick.Label)
	}
	label := clean(h.Z.Label, maxLabelRunes)
	style = fitted(textStyle(labelText), label, c.Size().Y)
	style.Rotation, style.XAlign = math.Pi/2, draw.XCenter
	c.FillText(style, vg.Point{X: c.Max.X, Y: c.Center().Y}, label)
}

func shade(fraction float64) uint8 { return uint8(math.Round(fraction * (shades - 1))) }

// newRaster returns a blank image with about two dots to a pixel of r.
func newRaster(r vg.Rectangle) *image.Paletted {
	dots := func(length vg.Length) int { return min(max(int(length/rasterDot), 1), 4000) }
	img := image.NewPaletted(image.Rect(0, 0, dots(r.Size().X), dots(r.Size().Y)), heatPalette())
	for i := range img.Pix {
		img.Pix[i] = shades
	}
	return img
}

// A raster draws tiles as one image, which is small and has no seams.
type raster struct {
	tiles []tile
	zs    span
}

func (r raster) Plot(c draw.Canvas, p *plot.Plot) {
	img := newRaster(c.Rectangle)
	width, height := img.Rect.Dx(), img.Rect.Dy()
	for _, t := range r.tiles {
		left, right := dotRange(p.X.Norm(t.x.min), p.X.Norm(t.x.max), width)
		top, bottom := dotRange(1-p.Y.Norm(t.y.max), 1-p.Y.Norm(t.y.min), height)
		index := shade((t.z - r.zs.min) / r.zs.size())
		for y := top; y < bottom; y++ {
			for x := left; x < right; x++ {
				img.SetColorIndex(x, y, index)
			}
		}
	}
	c.DrawImage(c.Rectangle, img)
}

// dotRange turns fractions of n dots into a range that is at least a pixel wide.
func dotRange(from, to float64, n int) (first, end int) {
	const least = int(pixel / rasterDot)
	first = min(int(math.Round(from*float64(n))), n-least)
	return first, max(int(math.Round(to*float64(n))), first+least)
}

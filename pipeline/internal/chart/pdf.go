package chart

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas is a vg.Canvas whose text is Unicode. gonum's vgpdf encodes its fonts
// as Windows-1252, which has no λ. Here y runs up the page, and in fpdf, down.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	images        int
}

const pdfFont = "sans"

func newPDF(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddUTF8FontFromBytes(pdfFont, "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	return &pdfCanvas{doc: doc, width: width, height: height}
}

func (c *pdfCanvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(w vg.Length)        { c.doc.SetLineWidth(w.Points()) }
func (c *pdfCanvas) Push()                           { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                            { c.doc.TransformEnd() }
func (c *pdfCanvas) Rotate(rad float64)              { c.doc.TransformRotate(degrees(rad), 0, c.height.Points()) }
func (c *pdfCanvas) Translate(p vg.Point)            { c.doc.TransformTranslate(p.X.Points(), -p.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)              { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }
func (c *pdfCanvas) Stroke(p vg.Path)                { c.paint(p, "D") }
func (c *pdfCanvas) Fill(p vg.Path)                  { c.paint(p, "F") }

func degrees(rad float64) float64 { return rad * 180 / math.Pi }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	points := make([]float64, len(pattern))
	for i, length := range pattern {
		points[i] = length.Points()
	}
	c.doc.SetDashPattern(points, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	n := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(n.R), int(n.G), int(n.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	c.doc.SetAlpha(float64(n.A)/0xFF, "Normal")
}

// paint draws the straight lines and arcs that charts are made of.
func (c *pdfCanvas) paint(path vg.Path, operation string) {
	for _, part := range path {
		x, y := c.at(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			c.doc.ArcTo(x, y, part.Radius.Points(), part.Radius.Points(), 0, degrees(part.Start), degrees(part.Start+part.Angle))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("cannot draw a curve in a PDF")
		}
	}
	c.doc.DrawPath(operation)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, label string) {
	c.doc.SetFont(pdfFont, "", face.Font.Size.Points())
	x, y := c.at(at)
	c.doc.Text(x, y, label)
}

func (c *pdfCanvas) DrawImage(r vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, img); err != nil {
		c.doc.SetError(err)
		return
	}
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &encoded)
	x, y := c.at(vg.Point{X: r.Min.X, Y: r.Max.Y})
	c.doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var pdf bytes.Buffer
	if err := c.doc.Output(&pdf); err != nil {
		return 0, err
	}
	return pdf.WriteTo(w)
}

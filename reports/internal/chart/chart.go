// Package chart draws the few kinds of chart that reports need, as SVG and PDF.
package chart

import (
	"bytes"
	"image/color"
	"io"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A chart is about as wide as a phone, or as one column of a paper.
const (
	usualWidth = 360
	plotHeight = 250
	keyHeight  = 17
)

// palette is that of Okabe and Ito, which colour-blind readers can tell apart.
var palette = []color.Color{
	color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}, color.RGBA{204, 121, 167, 255},
	color.RGBA{230, 159, 0, 255}, color.RGBA{86, 180, 233, 255}, color.RGBA{240, 228, 66, 255},
}

// Colours outside the palette.
const (
	Black = -1
	Grey  = -2
)

func colour(n int) color.Color {
	switch n {
	case Black:
		return color.Black
	case Grey:
		return color.Gray{165}
	}
	return palette[n%len(palette)]
}

// Chart is a plot with its key above it, where it hides no data.
type Chart struct {
	plot          *plot.Plot
	keys          []key
	width, height vg.Length         // of the plot
	paint         func(draw.Canvas) // if not nil, it draws in place of the plot
}

type key struct {
	label  string
	thumbs []plot.Thumbnailer
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newChart(xLabel, yLabel string) *Chart {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = sans(12), sans(11), 4
		axis.Tick.Marker = roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{228}, color.Gray{228}
	p.Add(grid)
	return &Chart{plot: p, width: usualWidth, height: plotHeight}
}

func (c *Chart) keyStyle() text.Style {
	return text.Style{Color: color.Black, Font: sans(11), Handler: c.plot.TextHandler, YAlign: text.YCenter}
}

// eachKey lays the key out in rows, and returns how many there are.
func (c *Chart) eachKey(visit func(k key, x vg.Length, row int)) (rows int) {
	const thumb, gap = 26, 12
	x := c.width
	for _, k := range c.keys {
		size := thumb + 1.1*c.keyStyle().Width(k.label) // a reader's font may be wider
		if x+size > c.width {
			x, rows = 4, rows+1
		}
		visit(k, x, rows-1)
		x += size + gap
	}
	return rows
}

// Resize gives the chart a width in points. Its letters keep their size.
func (c *Chart) Resize(width float64) {
	const lowest = 200 // under which the label of the y axis has no room
	c.height = max(lowest, c.height+(vg.Length(width)-c.width)*plotHeight/usualWidth)
	c.width = vg.Length(width)
}

func (c *Chart) size() (w, h vg.Length) {
	return c.width, c.height + vg.Length(keyHeight*c.eachKey(func(key, vg.Length, int) {}))
}

func (c *Chart) draw(surface vg.CanvasSizer) {
	whole := draw.New(surface)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	if c.paint != nil {
		c.paint(whole)
		return
	}
	rows := c.eachKey(func(k key, x vg.Length, row int) {
		y := whole.Max.Y - vg.Length(row)*keyHeight - keyHeight/2
		thumb := draw.Canvas{Canvas: surface, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y - 5}, Max: vg.Point{X: x + 22, Y: y + 5}}}
		for _, t := range k.thumbs {
			t.Thumbnail(&thumb)
		}
		whole.FillText(c.keyStyle(), vg.Point{X: x + 26, Y: y}, k.label)
	})
	area := draw.Crop(whole, 2, -8, 4, -vg.Length(rows*keyHeight)-6)
	c.plot.Draw(area)
}

var preamble = regexp.MustCompile(`(?s)^.*?<svg`)

const typeface = "font-family:Liberation Sans"

// SVG writes the chart as an svg element, which can stand alone or in a page.
func (c *Chart) SVG(w io.Writer) error {
	surface := vgsvg.New(c.size())
	c.draw(surface)
	var out bytes.Buffer
	if _, err := surface.WriteTo(&out); err != nil {
		return err
	}
	// Arial and Helvetica have the same widths, and most readers have one.
	svg := bytes.ReplaceAll(preamble.ReplaceAll(out.Bytes(), []byte("<svg")), []byte(typeface), []byte(typeface+",Arial,Helvetica,sans-serif"))
	_, err := w.Write(bytes.Map(allowedInXML, svg))
	return err
}

// allowedInXML replaces a character that no escape makes legal there. The drawing library lets those through.
func allowedInXML(r rune) rune {
	if r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xfffe || r == 0xffff {
		return unicode.ReplacementChar
	}
	return r
}

// Package chart draws the few kinds of chart that reports need, as SVG and PDF.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A chart is about as wide as a phone, or as one column of a paper.
const (
	usualWidth = 360
	plotHeight = 250
	keyHeight  = 17
	labelRoom  = 21 // for the label of an axis
)

// Chart is a plot with its key above it, where it hides no data.
type Chart struct {
	plot           *plot.Plot
	xLabel, yLabel string // the plot would draw them, but takes far too much room for that on a logarithmic axis
	keys           []key
	width, height  vg.Length         // of the plot
	paint          func(draw.Canvas) // if not nil, it draws in place of the plot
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
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font = sans(11)
		axis.Tick.Marker = roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{228}, color.Gray{228}
	p.Add(grid)
	return &Chart{plot: p, xLabel: xLabel, yLabel: yLabel, width: usualWidth, height: plotHeight}
}

// lettering is the style of all text but the ticks of axes. Text is centred on the height that it is given.
func lettering(ink color.Color, align text.XAlignment) text.Style {
	return text.Style{Color: ink, Font: sans(11), Handler: plot.DefaultTextHandler, XAlign: align, YAlign: text.YCenter}
}

// textWidth returns how much room some lettering needs. It allows for a reader's font that is a tenth wider.
func textWidth(words string) vg.Length { return 1.1 * lettering(Black, text.XLeft).Width(words) }

// eachKey lays the key out in rows, and returns how many there are.
func (c *Chart) eachKey(visit func(k key, x vg.Length, row int)) (rows int) {
	const thumb, gap = 26, 12
	x := c.width
	for _, k := range c.keys {
		size := thumb + textWidth(k.label)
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
		whole.FillText(lettering(Black, text.XLeft), vg.Point{X: x + 26, Y: y}, k.label)
	})
	area := draw.Crop(whole, labelRoom, -8, labelRoom, -vg.Length(rows*keyHeight)-6)
	c.plot.Draw(area)

	label := lettering(Black, text.XCenter)
	label.Font = sans(12)
	data := c.plot.DataCanvas(area)
	middle := data.Center()
	whole.FillText(label, vg.Point{X: middle.X, Y: labelRoom / 2}, c.xLabel)
	label.Rotation = math.Pi / 2
	whole.FillText(label, vg.Point{X: labelRoom / 3, Y: middle.Y}, c.yLabel)
}

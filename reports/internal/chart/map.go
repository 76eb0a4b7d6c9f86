package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Spot is a place on a map, with its value. Here Y grows to the north.
type Spot struct {
	XY
	Value   float64
	Outline [][]XY // if it has none, it is drawn as a dot
	Label   string
}

// MapScales say what a map's numbers mean.
type MapScales struct {
	Value  string // what the colours show
	Length string // the unit of positions
}

// heat goes from blue at -1 through light grey to dark red at 1. The root keeps small values apart.
func heat(x float64) color.Color {
	end, part := [3]float64{165, 15, 21}, math.Sqrt(min(1, math.Abs(x)))
	if x < 0 {
		end = [3]float64{8, 81, 156}
	}
	mix := func(i int) uint8 { return uint8(226 + part*(end[i]-226)) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

// Map draws spots on one colour scale, with a legend and a scale bar. The named ones are
// numbered on the map, and listed beneath it.
func Map(spots, named []Spot, scales MapScales) *Chart {
	const margin, line, legend = 10, 14, 62
	low, high := spots[0].XY, spots[0].XY
	var least, most float64
	for _, s := range spots {
		for _, p := range append(slices.Concat(s.Outline...), s.XY) {
			low, high = XY{min(low.X, p.X), min(low.Y, p.Y)}, XY{max(high.X, p.X), max(high.Y, p.Y)}
		}
		least, most = min(least, s.Value), max(most, s.Value)
	}
	extreme, extent := cmp.Or(max(most, -least), 1), cmp.Or(max(high.X-low.X, high.Y-low.Y), 1)
	spots = slices.SortedStableFunc(slices.Values(spots), func(a, b Spot) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
	footer := vg.Length(legend + line*len(named))
	c := &Chart{width: usualWidth, height: usualWidth + footer}
	c.paint = func(canvas draw.Canvas) {
		zoom := (float64(min(c.width, c.height-footer)) - 2*margin) / extent
		at := func(p XY) vg.Point {
			return vg.Point{X: c.width/2 + vg.Length(zoom*(p.X-(low.X+high.X)/2)), Y: (footer+c.height)/2 + vg.Length(zoom*(p.Y-(low.Y+high.Y)/2))}
		}
		write := func(x, y vg.Length, align text.XAlignment, words string) {
			canvas.FillText(text.Style{Color: color.Black, Font: sans(11), Handler: plot.DefaultTextHandler, XAlign: align, YAlign: text.YCenter}, vg.Point{X: x, Y: y}, words)
		}
		radius := vg.Length(min(6, max(2, 90/math.Sqrt(float64(len(spots))))))
		for _, s := range spots {
			if s.Outline == nil {
				canvas.SetColor(heat(s.Value / extreme))
				canvas.Fill(vg.Rectangle{Min: at(s.XY).Sub(vg.Point{X: radius, Y: radius}), Max: at(s.XY).Add(vg.Point{X: radius, Y: radius})}.Path())
			}
			for _, ring := range s.Outline {
				var corners []vg.Point
				for _, p := range ring {
					corners = append(corners, at(p))
				}
				canvas.FillPolygon(heat(s.Value/extreme), corners)
				canvas.StrokeLines(draw.LineStyle{Color: color.Gray{140}, Width: 0.3}, corners)
			}
		}
		for i, s := range slices.Backward(named) {
			pin := at(s.XY).Add(vg.Point{X: vg.Length(22 * (1 - i%2*2)), Y: vg.Length(14 - 7*i)})
			canvas.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.7}, []vg.Point{at(s.XY), pin})
			canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: 7, Shape: draw.CircleGlyph{}}, pin)
			write(pin.X, pin.Y, text.XCenter, fmt.Sprint(i+1))
			write(margin, footer-legend-vg.Length(line*i)-line/2, text.XLeft, fmt.Sprintf("%d  %s", i+1, s.Label))
		}

		const swatches = 24
		swatch, y := (c.width/2-margin)/swatches, footer-34
		for i := range swatches {
			x := margin + vg.Length(i)*swatch
			canvas.SetColor(heat((least + (most-least)*(float64(i)+0.5)/swatches) / extreme))
			canvas.Fill(vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + swatch + 0.3, Y: y + 10}}.Path())
		}
		write(margin, y+20, text.XLeft, scales.Value)
		write(margin, y-9, text.XLeft, short(least))
		write(c.width/2, y-9, text.XRight, short(most))
		length := roundStep(extent / 10)
		canvas.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 2}, c.width-margin-vg.Length(zoom*length), y+5, c.width-margin, y+5)
		write(c.width-margin, y-9, text.XRight, tickLabel(length, 0)+" "+scales.Length)
	}
	return c
}

// short writes a number with about three digits.
func short(x float64) string {
	if math.Abs(x) >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a value of a series, with half the width of its interval.
type Point struct{ X, Y, Margin float64 }

// Series is one line.
type Series struct {
	Label        string
	Colour, Dash int
	Points       []Point
}

// Len returns the number of points.
func (s Series) Len() int { return len(s.Points) }

// XY returns a point.
func (s Series) XY(i int) (x, y float64) { return s.Points[i].X, s.Points[i].Y }

// YError returns a point's interval.
func (s Series) YError(i int) (below, above float64) { return s.Points[i].Margin, s.Points[i].Margin }

func (c *Chart) addLine(s Series) error {
	line, err := plotter.NewLine(s)
	if err != nil {
		return fmt.Errorf("drawing %s: %w", s.Label, err)
	}
	line.Color, line.Width, line.Dashes = colour(s.Colour), 1.8, plotutil.Dashes(s.Dash)
	c.plot.Add(line)
	c.keys = append(c.keys, key{s.Label, []plot.Thumbnailer{line}})
	return nil
}

// Curves draws series as plain lines, with both axes from 0.
func Curves(xLabel, yLabel string, all []Series) (*Chart, error) {
	c := newChart(xLabel, yLabel)
	for _, s := range all {
		if err := c.addLine(s); err != nil {
			return nil, err
		}
	}
	c.plot.X.Min, c.plot.Y.Min, c.plot.Y.Max = 0, 0, cmp.Or(c.plot.Y.Max*1.02, 1)
	return c, nil
}

// Ratios draws series over a few positive values of x, with markers and
// intervals. The x axis is logarithmic if they span much.
func Ratios(xLabel, yLabel string, all []Series) (*Chart, error) {
	c := newChart(xLabel, yLabel)
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}
	var xs []float64
	for _, s := range all {
		marks, errMarks := plotter.NewScatter(s)
		bars, errBars := plotter.NewYErrorBars(s)
		if err := cmp.Or(c.addLine(s), errMarks, errBars); err != nil {
			return nil, err
		}
		marks.GlyphStyle = draw.GlyphStyle{Color: colour(s.Colour), Radius: 3, Shape: shapes[max(0, s.Colour)%len(shapes)]}
		if bars.Color = colour(s.Colour); slices.ContainsFunc(s.Points, func(p Point) bool { return p.Margin > 0 }) {
			c.plot.Add(bars)
		}
		c.plot.Add(marks)
		last := &c.keys[len(c.keys)-1]
		last.thumbs = append(last.thumbs, marks)
		for _, p := range s.Points {
			xs = append(xs, p.X)
		}
	}
	slices.Sort(xs)
	x, y := &c.plot.X, &c.plot.Y
	xs, y.Min, y.Max = slices.Compact(xs), min(1, y.Min), y.Max*1.03
	if x.Max >= 8*x.Min {
		x.Scale, x.Label.Text = plot.LogScale{}, xLabel+" (log scale)"
	}
	var ticks plot.ConstantTicks
	for _, at := range xs {
		if len(ticks) == 0 || x.Norm(at)-x.Norm(ticks[len(ticks)-1].Value) > 0.09 {
			ticks = append(ticks, plot.Tick{Value: at, Label: tickLabel(at, at)})
		}
	}
	x.Tick.Marker = ticks
	return c, nil
}

// Dot is a spot on a map, whose area stands for its weight.
type Dot struct {
	X, Y, Weight float64
	Colour       int
}

// Key names a colour.
type Key struct {
	Label  string
	Colour int
}

// Map draws dots, to one scale on both axes.
func Map(xLabel, yLabel string, dots []Dot, keys []Key) (*Chart, error) {
	const smallest, largest = 0.9, 8
	c := newChart(xLabel, yLabel)
	c.square, c.height = true, usualWidth
	slices.SortStableFunc(dots, func(a, b Dot) int { return cmp.Compare(b.Weight, a.Weight) }) // small ones on top
	positions := make(plotter.XYs, len(dots))
	for i, d := range dots {
		positions[i] = plotter.XY{X: d.X, Y: d.Y}
	}
	scatter, err := plotter.NewScatter(positions)
	if err != nil {
		return nil, fmt.Errorf("drawing the map: %w", err)
	}
	scatter.GlyphStyleFunc = func(i int) draw.GlyphStyle {
		radius := max(smallest, largest*math.Sqrt(dots[i].Weight/cmp.Or(dots[0].Weight, 1)))
		return draw.GlyphStyle{Color: colour(dots[i].Colour), Radius: vg.Length(radius), Shape: edgedCircle{}}
	}
	c.plot.Add(scatter)
	for _, k := range keys {
		mark := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: colour(k.Colour), Radius: 4, Shape: draw.CircleGlyph{}}}
		c.keys = append(c.keys, key{k.Label, []plot.Thumbnailer{mark}})
	}
	return c, nil
}

// edgedCircle has a white edge if it is large, so that overlapping ones stay apart.
type edgedCircle struct{}

func (edgedCircle) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	if style.Radius > 2 {
		c.SetColor(color.White)
		draw.CircleGlyph{}.DrawGlyph(c, draw.GlyphStyle{Radius: style.Radius + 0.4}, at)
		c.SetColor(style.Color)
	}
	draw.CircleGlyph{}.DrawGlyph(c, style, at)
}

// roundTicks marks an axis at a few multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 6
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high && len(ticks) <= most; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: tickLabel(i*step, max(high, -low))})
	}
	return ticks
}

// tickLabel abbreviates by the size of the whole axis, so that its labels match.
func tickLabel(x, size float64) string {
	switch {
	case x == 0:
		return "0"
	case size >= 1e6 && size < 1e9:
		return strconv.FormatFloat(x/1e6, 'g', 6, 64) + "M"
	case size >= 1e4 && size < 1e6:
		return strconv.FormatFloat(x/1e3, 'g', 6, 64) + "k"
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

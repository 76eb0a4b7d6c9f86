package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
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

// OverTime is Curves for an x that is a time, in milliseconds.
func OverTime(xLabel, yLabel string, all []Series) (*Chart, error) {
	c, err := Curves(xLabel, yLabel, all)
	if err == nil {
		c.plot.X.Min, c.plot.X.Tick.Marker = all[0].Points[0].X, clockTicks{}
	}
	return c, err
}

// Ratios is Sweep for values from about 1 up. The y axis is logarithmic if they span much.
func Ratios(xLabel, yLabel string, all []Series) (*Chart, error) {
	c, err := Sweep(xLabel, yLabel, all, 0)
	if err != nil {
		return nil, err
	}
	y := &c.plot.Y
	if y.Min = min(1, y.Min); y.Max > 50 && y.Min > 0 {
		y.Scale, y.Tick.Marker, y.Label.Text = plot.LogScale{}, powerTicks{}, "Ratio (log scale)"
	}
	return c, nil
}

// ShareY gives the panels of a sweep one range of y, if they are on linear scales.
func ShareY(panels []*Chart) {
	panels = slices.DeleteFunc(panels, func(c *Chart) bool { return c.plot.Y.Scale == plot.LogScale{} })
	for _, c := range panels {
		for _, other := range panels {
			c.plot.Y.Min, c.plot.Y.Max = min(c.plot.Y.Min, other.plot.Y.Min), max(c.plot.Y.Max, other.plot.Y.Max)
		}
	}
}

// Sweep draws series over a few positive values of x, with markers and intervals. The x
// axis is logarithmic if they span much. A line marks the least fleet, unless that is 0.
func Sweep(xLabel, yLabel string, all []Series, leastFleet float64) (*Chart, error) {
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
	xs, y.Max = slices.Compact(xs), y.Max+(y.Max-y.Min)*0.03
	if leastFleet > 0 {
		mark := Series{Label: "least fleet, " + tickLabel(leastFleet, 0), Colour: Grey, Dash: 1, Points: []Point{{X: leastFleet, Y: y.Min}, {X: leastFleet, Y: y.Max}}}
		if err := c.addLine(mark); err != nil {
			return nil, err
		}
	}
	if x.Max >= 8*x.Min {
		x.Scale, x.Label.Text = plot.LogScale{}, xLabel+" (log scale)"
	}
	var ticks plot.ConstantTicks
	for _, at := range xs {
		if len(ticks) == 0 || x.Norm(at)-x.Norm(ticks[len(ticks)-1].Value) > 0.12 {
			ticks = append(ticks, plot.Tick{Value: at, Label: tickLabel(at, at)})
		}
	}
	x.Tick.Marker = ticks
	return c, nil
}

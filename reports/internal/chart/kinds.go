package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a value of a series, with half the width of its interval.
type Point struct{ X, Y, Margin float64 }

// Series is one line. A Dash of 0 is solid.
type Series struct {
	Label  string
	Colour Colour
	Dash   int
	Points []Point
}

// Len returns the number of points.
func (s Series) Len() int { return len(s.Points) }

// XY returns a point.
func (s Series) XY(i int) (x, y float64) { return s.Points[i].X, s.Points[i].Y }

// YError returns a point's interval. No figure is negative, so it stops short of 0, which a logarithmic axis lacks.
func (s Series) YError(i int) (below, above float64) {
	p := s.Points[i]
	return min(p.Margin, 0.9*p.Y), p.Margin
}

func (c *Chart) addLine(s Series) error {
	line, err := plotter.NewLine(s)
	if err != nil {
		return fmt.Errorf("drawing %s: %w", s.Label, err)
	}
	line.LineStyle = draw.LineStyle{Color: s.Colour, Width: 1.8, Dashes: plotutil.Dashes(s.Dash)}
	c.plot.Add(line)
	c.keys = append(c.keys, key{s.Label, []plot.Thumbnailer{line}})
	return nil
}

var markerShapes = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}, draw.CrossGlyph{},
}

// addMarkedLine adds a line with a marker at each point, and with error bars if it has intervals.
func (c *Chart) addMarkedLine(s Series, radius vg.Length) error {
	marks, errMarks := plotter.NewScatter(s)
	bars, errBars := plotter.NewYErrorBars(s)
	if err := cmp.Or(c.addLine(s), errMarks, errBars); err != nil {
		return err
	}
	if slices.ContainsFunc(s.Points, func(p Point) bool { return p.Margin > 0 }) {
		bars.Color = s.Colour
		c.plot.Add(bars)
	}
	marks.GlyphStyle = draw.GlyphStyle{Color: s.Colour, Radius: radius, Shape: markerShapes[int(s.Colour)%len(markerShapes)]}
	c.plot.Add(marks)
	last := &c.keys[len(c.keys)-1]
	last.thumbs = append(last.thumbs, marks)
	return nil
}

// FromZero starts the y axis at 0, and leaves a little room above the highest value.
func (c *Chart) FromZero() {
	c.plot.Y.Min = 0
	c.plot.Y.Max = cmp.Or(c.plot.Y.Max*1.02, 1)
}

// Curves draws series as plain lines, with both axes from 0.
func Curves(xLabel, yLabel string, all []Series) (*Chart, error) {
	c := newChart(xLabel, yLabel)
	for _, s := range all {
		if err := c.addLine(s); err != nil {
			return nil, err
		}
	}
	c.plot.X.Min = 0
	c.FromZero()
	return c, nil
}

// OverTime is Curves for an x that is a time, in milliseconds.
func OverTime(xLabel, yLabel string, all []Series) (*Chart, error) {
	c, err := Curves(xLabel, yLabel, all)
	if err != nil {
		return nil, err
	}
	c.plot.X.Min = all[0].Points[0].X
	c.plot.X.Tick.Marker = clockTicks{}
	return c, nil
}

// Readings is OverTime for a few values, each of which gets a marker.
func Readings(xLabel, yLabel string, all []Series) (*Chart, error) {
	c := newChart(xLabel, yLabel)
	for _, s := range all {
		if err := c.addMarkedLine(s, 2); err != nil {
			return nil, err
		}
	}
	c.plot.X.Tick.Marker = clockTicks{}
	c.FromZero()
	return c, nil
}

// Stack draws series over time as bands, each on top of the one before. All must have the same times.
func Stack(xLabel, yLabel string, all []Series) (*Chart, error) {
	c := newChart(xLabel, yLabel)
	floor := make(plotter.XYs, all[0].Len())
	for i, p := range all[0].Points {
		floor[i].X = p.X
	}
	for _, s := range all {
		ceiling := slices.Clone(floor)
		for i, p := range s.Points {
			ceiling[i].Y += p.Y
		}
		slices.Reverse(floor)
		band, err := plotter.NewPolygon(slices.Concat(ceiling, floor))
		if err != nil {
			return nil, fmt.Errorf("drawing %s: %w", s.Label, err)
		}
		band.Color = s.Colour
		band.LineStyle = draw.LineStyle{}
		c.plot.Add(band)
		c.keys = append(c.keys, key{s.Label, []plot.Thumbnailer{band}})
		floor = ceiling
	}
	c.plot.X.Tick.Marker = clockTicks{}
	c.FromZero()
	return c, nil
}

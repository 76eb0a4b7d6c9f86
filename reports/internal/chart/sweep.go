package chart

import (
	"slices"

	"gonum.org/v1/plot"
)

// Guides are values to mark with a grey line. One that is 0 is not drawn.
type Guides struct {
	X, Y           float64
	XLabel, YLabel string
}

// Sweep draws series over a few positive values of x, with markers and intervals. The x
// axis is logarithmic if they span much.
func Sweep(xLabel, yLabel string, all []Series, guides Guides) (*Chart, error) {
	const wideSpan = 8
	c := newChart(xLabel, yLabel)
	var xs []float64
	for _, s := range all {
		if err := c.addMarkedLine(s, 3); err != nil {
			return nil, err
		}
		for _, p := range s.Points {
			xs = append(xs, p.X)
		}
	}
	x, y := &c.plot.X, &c.plot.Y
	y.Max += (y.Max - y.Min) * 0.03
	if err := c.addGuides(guides); err != nil {
		return nil, err
	}
	if x.Max >= wideSpan*x.Min {
		x.Scale = plot.LogScale{}
		x.Tick.Marker = logTicks{}
		c.xLabel += " (log scale)"
	}
	slices.Sort(xs)
	if xs = slices.Compact(xs); len(xs) <= mostTicks+2 {
		x.Tick.Marker = ticksAt(xs, x)
	}
	return c, nil
}

func (c *Chart) addGuides(g Guides) error {
	x, y := &c.plot.X, &c.plot.Y
	if g.Y != 0 {
		level := Series{Label: g.YLabel, Colour: Grey, Dash: 2, Points: []Point{{X: x.Min, Y: g.Y}, {X: x.Max, Y: g.Y}}}
		if err := c.addLine(level); err != nil {
			return err
		}
	}
	if g.X == 0 {
		return nil
	}
	return c.addLine(Series{Label: g.XLabel, Colour: Grey, Dash: 1, Points: []Point{{X: g.X, Y: y.Min}, {X: g.X, Y: y.Max}}})
}

// ticksAt marks an axis at some values, in order, except where their labels would touch.
func ticksAt(values []float64, axis *plot.Axis) (ticks plot.ConstantTicks) {
	const closest = 0.12 // of the axis' length
	for _, at := range values {
		if len(ticks) == 0 || axis.Norm(at)-axis.Norm(ticks[len(ticks)-1].Value) > closest {
			ticks = append(ticks, plot.Tick{Value: at, Label: tickLabel(at, at)})
		}
	}
	return ticks
}

// Ratios is Sweep for values from about 1 up. The y axis is logarithmic if that is asked for, or if they span much.
func Ratios(xLabel, yLabel string, all []Series, logarithmic bool) (*Chart, error) {
	const wideSpan = 50
	c, err := Sweep(xLabel, yLabel, all, Guides{})
	if err != nil {
		return nil, err
	}
	y := &c.plot.Y
	y.Min = min(1, y.Min)
	if (logarithmic || y.Max > wideSpan) && y.Min > 0 {
		y.Max = max(y.Max, 2)
		y.Scale = plot.LogScale{}
		y.Tick.Marker = logTicks{}
		c.yLabel = "Ratio (log scale)"
	}
	return c, nil
}

// ShareY gives the panels of a sweep one range of y, if they are on linear scales. A logarithmic
// one keeps its own, since the bound on one tree can be astronomical, and would flatten all others.
func ShareY(panels []*Chart) {
	panels = slices.DeleteFunc(slices.Clone(panels), func(c *Chart) bool { return c.plot.Y.Scale == plot.LogScale{} })
	for _, c := range panels {
		for _, other := range panels {
			c.plot.Y.Min = min(c.plot.Y.Min, other.plot.Y.Min)
			c.plot.Y.Max = max(c.plot.Y.Max, other.plot.Y.Max)
		}
	}
}

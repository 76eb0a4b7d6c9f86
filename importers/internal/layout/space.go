package layout

import (
	"cmp"
	"math"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Frame says what a pair of coordinate columns is measured in.
type Frame struct {
	Space replay.Space
	Scale float64 // multiplies a value as written
	Style value.Style
	// Swapped says that the column named as the latitude holds the longitude.
	Swapped bool
	// Warning is set if the values contradict the headers.
	Warning string
}

// FrameOf tells degrees from a plane by the values, as headers cannot be
// trusted with it: "lat" may hold feet, and "x" degrees. unit is the metres per
// unit of a plane, if the user has given it.
func FrameOf(x, y *Column, style value.Style, unit float64) Frame {
	named := x.Meaning.Has(SaysLongitude) || y.Meaning.Has(SaysLatitude)
	xs, ys := x.Numbers(value.NoThousands), y.Numbers(value.NoThousands)
	degrees := Frame{Space: replay.Degrees, Scale: 1, Style: value.NoThousands}
	planar := Frame{Space: replay.Plane, Scale: 1, Style: style}
	if unit = cmp.Or(unit, x.Unit()); unit != 0 {
		planar.Space, planar.Scale = replay.Metres, unit
	}
	if len(xs) > 0 && len(ys) > 0 {
		midX, midY := math.Abs(xs[len(xs)/2]), math.Abs(ys[len(ys)/2])
		spread := func(v []float64) float64 { return v[len(v)*4/5] - v[len(v)/5] }
		// A city is a small patch of the globe, well away from 0°, 0°.
		citylike := x.mostly(2*x.fractions) && max(spread(xs), spread(ys)) < 1 && max(midX, midY) > 5 && unit == 0
		switch {
		case midX <= 180 && midY <= 90 && (named || citylike) && (ys[len(ys)/2] > -60 || midX > 70): // no fleet works in Antarctica
			return degrees
		case midX <= 90 && midY <= 180 && (named || citylike):
			degrees.Swapped = true
			degrees.Warning = "no city has such latitudes, so latitude and longitude were read the other way round"
			return degrees
		}
	} else if named && len(x.Numbers(style)) == 0 {
		return degrees
	}
	if named && planar.Space == replay.Plane {
		planar.Warning = "the coordinates should be latitude and longitude, but their values are not degrees; they were read as a plane in an unknown unit, which --coordinate-unit can name"
	}
	return planar
}

// FrameOfPoints is FrameOf for positions in a form that should hold degrees.
func FrameOfPoints(points []replay.Point, unit float64) Frame {
	x, y := &Column{Meaning: SaysLongitude}, &Column{Meaning: SaysLatitude}
	for _, p := range points {
		x.add(table.Cell{Kind: table.Number, Number: p.X})
		y.add(table.Cell{Kind: table.Number, Number: p.Y})
	}
	return FrameOf(x, y, value.DecimalPoint, unit)
}

// Point converts a pair of values as written.
func (f Frame) Point(x, y float64) replay.Point {
	if f.Swapped {
		x, y = y, x
	}
	return replay.Point{X: x * f.Scale, Y: y * f.Scale}
}

// OnGlobe reports whether a point in degrees exists.
func OnGlobe(p replay.Point) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/crs"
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

	// System is what the file says of its coordinates, or nil.
	System    *crs.System
	toDegrees func(replay.Point) replay.Point // in place of Scale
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

// In returns the frame of coordinates that are in a system, or f if that is nil. unit is
// the metres in a unit of the plane, if the user has given it.
func (f Frame) In(system *crs.System, unit float64) Frame {
	if system == nil {
		return f
	}
	if system.Geographic {
		if f.Space == replay.Degrees {
			f.System = system
			f.Scale = system.Unit
		}
		return f
	}
	if toDegrees := system.Degrees(); system.Distorts() && toDegrees != nil {
		return Frame{Space: replay.Degrees, Style: f.Style, System: system, toDegrees: toDegrees}
	}
	plane := Frame{Space: replay.Metres, Scale: cmp.Or(unit, system.Unit), Style: f.Style, System: only(unit == 0, system)}
	if system.Distorts() {
		plane.Warning = fmt.Sprintf("its projection, %s, is for maps of the world and distorts distances; save the shapes in latitude and longitude", system.Method)
	}
	return plane
}

// InTable is [Frame.In] for the system that a table, or one of its cells, names. That may be meant
// for another column, so values that are degrees stay so.
func (f Frame) InTable(t *table.Table, c *Column, unit float64) Frame {
	name := t.CRS()
	if name == "" && len(c.Cells) > 0 {
		name = value.SRID(c.Cells[0].Text)
	}
	system := crs.Parse(name)
	if system != nil && !system.Geographic && f.Space == replay.Degrees {
		return f
	}
	return f.In(system, unit)
}

// Point converts a pair of values as written.
func (f *Frame) Point(x, y float64) replay.Point {
	if f.toDegrees != nil {
		return f.toDegrees(replay.Point{X: x, Y: y})
	}
	if f.Swapped {
		x, y = y, x
	}
	return replay.Point{X: x * f.Scale, Y: y * f.Scale}
}

// OnGlobe reports whether a point in degrees exists.
func OnGlobe(p replay.Point) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// Axes is a pair of columns that hold positions.
type Axes struct {
	X, Y  *Column
	Frame Frame
	Doubt string // if another pair came close
}

// FindAxes ranks the pairs of coordinate columns in a table with one position a
// row: degrees first, then columns of one topic that stand side by side. X is nil
// if there is none.
func FindAxes(columns []*Column, style value.Style, unit float64) (best Axes) {
	const eastward, northward = SaysLongitude | SaysX, SaysLatitude | SaysY
	topic := func(c *Column) []string {
		return slices.DeleteFunc(slices.Clone(c.Words), func(w string) bool { return vocabulary[w].Has(AnyAxis) })
	}
	most := 0
	for _, x := range columns {
		for _, y := range only(x.Meaning.Has(eastward) && x.Numeric(), columns) {
			if x == y || !y.Meaning.Has(northward) || !y.Numeric() {
				continue
			}
			frame := FrameOf(x, y, style, unit)
			score := 20 + when(frame.Space == replay.Degrees, 8) + when(slices.Equal(topic(x), topic(y)), 16) + when(max(x.Index-y.Index, y.Index-x.Index) == 1, 1) +
				when(x.Meaning.Has(SaysLongitude) == y.Meaning.Has(SaysLatitude), 2) + when(x.Says("geometry"), 4) - when(x.Says("min", "max"), 4) - when(x.Constant() && y.Constant(), 12)
			if score > most {
				best, most = Axes{X: x, Y: y, Frame: frame}, score
			} else if score == most {
				best.Doubt = fmt.Sprintf("the positions were read from %q and %q, but %q and %q fit as well; remove those that are wrong", best.Y.Header, best.X.Header, y.Header, x.Header)
			}
		}
	}
	return best
}

// Read returns the position in a row, as it is written.
func (a Axes) Read(row *table.Row) (p replay.Point, ok bool) {
	var okY bool
	p.X, ok = value.Number(row.Cell(a.X.Index), a.Frame.Style)
	p.Y, okY = value.Number(row.Cell(a.Y.Index), a.Frame.Style)
	return p, ok && okY
}

// Columns names the two columns for a summary.
func (a Axes) Columns() []replay.Column {
	if a.Frame.Space == replay.Degrees && !a.Frame.Swapped {
		return []replay.Column{{Role: "lat", Header: a.Y.Label()}, {Role: "lon", Header: a.X.Label()}}
	}
	return []replay.Column{{Role: "x", Header: a.X.Label()}, {Role: "y", Header: a.Y.Label()}}
}

// isGeometry reports whether a column is the geometry of a feature, as GeoJSON and GeoParquet have it.
func (c *Column) isGeometry() bool {
	return len(c.Words) > 0 && slices.Contains([]string{"geometry", "geom", "wkt", "wkb"}, c.Words[len(c.Words)-1])
}

// outranks reports whether a column of shapes is to be trusted over one of coordinates, which may be
// nil. Beside a geometry, x and y may mean anything: a label's place, or another projection.
func outranks(shapes, x *Column) bool {
	return x == nil || shapes.isGeometry() && !x.Meaning.Has(SaysLongitude)
}

// OutrankedBy reports whether a column of shapes, which may be nil, gives the positions in place of the axes.
func (a Axes) OutrankedBy(shapes *Column, t *table.Table) bool {
	return shapes != nil && (outranks(shapes, a.X) || shapes.Header == "geometry" && t.Typed)
}

// ToWGS84 returns a function from the result of [Frame.Point] to longitude and latitude, or nil if the
// file does not tell. Those are on another datum than WGS 84 if it also returns the name of one.
func (f Frame) ToWGS84() (convert func(replay.Point) replay.Point, foreignDatum string) {
	if f.System == nil {
		return nil, ""
	}
	converted := *f.System
	converted.Unit = 1
	if f.toDegrees != nil {
		converted = f.System.Unprojected()
	}
	return converted.WGS84(), converted.ForeignDatum()
}

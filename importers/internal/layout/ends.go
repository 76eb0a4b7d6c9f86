package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// AnyAxis has the meanings of all coordinates.
const AnyAxis = SaysLatitude | SaysLongitude | SaysX | SaysY

// option is one way to read the ends of a ride.
type option struct {
	shape Shape
	ends  [2]End
}

func (o option) has(side int) bool {
	e := o.ends[side]
	return e.Place != nil || e.X != nil && e.Y != nil
}

// findEnds chooses among coordinates, paths and names, and returns the share of
// the sample that has both ends. Positions win unless names are filled in far
// more often, or are those of a file of places.
func (f *finder) findEnds() (float64, error) {
	coordinates, points, path, places := f.coordinates(), f.points(), f.path(), f.places()
	options := []option{coordinates, points, path, places}
	switch given := cmp.Or(f.given["pickup"], f.given["dropoff"]); {
	case f.named("path"):
		options = []option{path}
	case f.named("pickup_lat", "pickup_lon", "dropoff_lat", "dropoff_lon", "pickup_x", "pickup_y", "dropoff_x", "dropoff_y"):
		options = []option{coordinates}
	case given != nil && given.HasPoints():
		options = []option{points}
	case given != nil, places.has(0) && places.has(1) && 2*f.matches(places) > f.usable(places):
		options = []option{places}
	case path.has(0) && coordinates.has(0) && outranks(path.ends[0].Place, coordinates.ends[0].X):
		options = []option{path, coordinates, points, places}
	}
	var best *option
	most := 0
	for _, o := range options {
		if !o.has(0) || !o.has(1) {
			continue
		}
		if n := f.usable(o); best == nil || 4*n > 5*most {
			best, most = &o, n
		}
	}
	if best == nil || f.named("occupied", "vacant") && f.headsFor(*best) {
		best = f.pings()
		if best == nil {
			return 0, f.lacking(options)
		}
		most = f.usable(*best)
	}
	f.Shape = best.shape
	f.Ends = best.ends
	switch f.Shape {
	case Coordinates:
		f.Frame = FrameOf(f.Ends[0].X, f.Ends[0].Y, f.Style, f.options.CoordinateUnit)
		if f.Ends[0].X.Says("geometry") { // as in Esri's JSON and GeoArrow
			f.Frame = f.Frame.InTable(f.table, f.Ends[0].X, f.options.CoordinateUnit)
		}
	case Names:
		f.recogniseTLC()
		if c := f.Ends[0].Place; c.Meaning.Has(SaysRegion) {
			f.warn("the places were read from %q, which looks too coarse, as no finer pair of columns is filled in", c.Header)
		}
	default:
		f.Frame = f.frameOfPoints()
	}
	if f.Frame.Warning != "" {
		f.Warnings = append(f.Warnings, f.Frame.Warning)
	}
	return float64(most) / float64(len(f.rows)), nil
}

// usable counts the rows of the sample that have both ends.
func (f *finder) usable(o option) (n int) {
	present := func(row *table.Row, e End) bool {
		if o.shape != Coordinates {
			return !value.Missing(row.Cell(e.Place.Index))
		}
		x, okX := value.Number(row.Cell(e.X.Index), f.Style)
		y, okY := value.Number(row.Cell(e.Y.Index), f.Style)
		return okX && okY && (x != 0 || y != 0 || !e.X.Meaning.Has(SaysLongitude))
	}
	for i := range f.rows {
		n += when(present(&f.rows[i], o.ends[0]) && present(&f.rows[i], o.ends[1]), 1)
	}
	return n
}

func (f *finder) coordinates() option {
	o := option{shape: Coordinates}
	for side, name := range sideNames {
		axis := func(degrees, planar Meaning, roles ...string) *Column {
			return f.choose(func(c *Column) int {
				fits := c.Meaning.Has(degrees|planar) && c.Meaning&AnyAxis&^(degrees|planar) == 0 && (!c.Meaning.Has(SaysPerson) || c.Meaning.Has(SaysVehicle)) &&
					(c.Numeric() || len(c.Cells) == 0 || c.Meaning.Has(degrees))
				// Beside dropoff_lat, a bare lat is the pickup's.
				sided := when(c.Side() == side, 10) + when(c.Side() < 0 && side == 0, 2)
				secondary := when(c.isIntended(), 4) + when(c.Meaning.Has(SaysVehicle), 4)
				return when(fits && sided > 0, 10+when(c.Numeric(), 20)+sided+when(c.Meaning.Has(degrees), 2)-secondary)
			}, roles...)
		}
		o.ends[side].X = axis(SaysLongitude, SaysX, name+"_lon", name+"_x")
		o.ends[side].Y = axis(SaysLatitude, SaysY, name+"_lat", name+"_y")
	}
	return o
}

func (f *finder) points() option {
	o := option{shape: Points}
	for side, name := range sideNames {
		o.ends[side].Place = f.choose(func(c *Column) int {
			return when(c.HasPoints(), when(c.Side() == side, c.points*(2+when(!c.isIntended(), 2)))+when(c.Side() < 0 && side == 0, 1))
		}, name)
	}
	return o
}

func (f *finder) path() option {
	path := f.choose(func(c *Column) int { return when(c.mostly(c.paths), c.paths) }, "path")
	return option{Path, [2]End{{Place: path}, {Place: path}}}
}

// lacking says which end of a ride has no column.
func (f *finder) lacking(options []option) error {
	if f.Header == nil && len(f.given) == 0 {
		return errors.New("no header found; give the columns by position, as in --column pickup=1 --column dropoff=2, or pickup_lat=1 and so on; for GPS pings, lat, lon, time and occupied")
	}
	among := " among " + List(f.Header)
	if f.Header == nil {
		among = ""
	}
	for side, end := range options[0].ends {
		if name := sideNames[side]; end.X != nil && end.Y == nil {
			return fmt.Errorf("no %s latitude column%s; name it with --column %s_lat=HEADER", name, among, name)
		} else if end.X == nil && end.Y != nil {
			return fmt.Errorf("no %s longitude column%s; name it with --column %s_lon=HEADER", name, among, name)
		}
	}
	found := func(side int) bool { return slices.ContainsFunc(options, func(o option) bool { return o.has(side) }) }
	if !slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Side() >= 0 }) && found(0) {
		return fmt.Errorf("no pickup or drop-off column%s, only one position a row; for GPS pings, name the flag with --column occupied=HEADER, and for places, pass the file to --places", among)
	}
	if found(0) || !found(1) && slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Meaning.Has(SaysPlace) }) {
		return fmt.Errorf("no drop-off column%s; name it with --column dropoff=HEADER, or dropoff_lat and dropoff_lon", among)
	}
	if found(1) {
		return fmt.Errorf("no pickup column%s; name it with --column pickup=HEADER, or pickup_lat and pickup_lon", among)
	}
	return fmt.Errorf("no pickup or drop-off column%s; name them with --column pickup=HEADER --column dropoff=HEADER, or pickup_lat and so on", among)
}

func (f *finder) frameOfPoints() Frame {
	c := f.Ends[0].Place
	frame := FrameOfPoints(c.Points(), f.options.CoordinateUnit).InTable(f.table, c, f.options.CoordinateUnit)
	if len(c.Cells) == 0 || frame.Swapped || frame.System != nil {
		return frame
	}
	text, header := c.Cells[0].Text, strings.ToLower(c.Header)
	lat, lon := strings.Index(header, "lat"), max(strings.Index(header, "lon"), strings.Index(header, "lng"))
	switch ordered := lat >= 0 && lon >= 0; {
	case strings.HasPrefix(text, "["):
		frame.Swapped = ordered && lat < lon
	case f.Shape == Path || !value.BarePair(text):
	case ordered || strings.HasSuffix(header, "xy"):
		frame.Swapped = !ordered || lon < lat
	default:
		frame.Warning = cmp.Or(frame.Warning, fmt.Sprintf("the pairs in %q were read as latitude, longitude; if they are the other way round, put lon_lat in the header", c.Header))
	}
	return frame
}

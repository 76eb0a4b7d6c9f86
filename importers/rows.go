package importers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// rowReader reads a table that has a row for each ride.
type rowReader struct {
	*layout.Layout
	dates     *dateEvidence
	delimited bool
	typed     bool
	lastUsed  int
	// distanceScale converts this table's distances to the unit of the trace.
	distanceScale float64
	measured      int // rows whose distance has been read
	// harmlessStatus is the last that did not say "cancelled". Most rows have the same, and are spared the test.
	harmlessStatus table.Cell
}

// tripRows is the source for a table that has a row for each ride. number is the
// table's among those read, and distanceUnit that of the trace.
func tripRows(t *table.Table, l *layout.Layout, number int32, dates *dateEvidence, distanceUnit float64) source {
	r := &rowReader{Layout: l, dates: dates, delimited: t.Delimiter != 0, typed: t.Typed, lastUsed: l.LastUsed(), distanceScale: 1}
	if distanceUnit != 0 && l.DistanceUnit != 0 {
		r.distanceScale = l.DistanceUnit / distanceUnit
	}
	return func(ctx context.Context, yield func(*finding) error) error {
		var f finding
		return t.Each(ctx, func(row *table.Row) error {
			f = finding{row: row}
			f.origin = origin{number, int32(row.Line)}
			f.why = r.read(row, &f)
			if (f.why != "" || l.Shape == layout.Names) && f.why != repeatedHeader && r.reordersHeader(row) {
				return fmt.Errorf("%s:%d: a second header, with the columns in another order; import the parts as separate files", t.Name, row.Line)
			}
			return yield(&f)
		})
	}
}

// read fills in a ride, or says why the row is none.
func (r *rowReader) read(row *table.Row, ride *finding) reason {
	ride.PickupTime = replay.NoTime
	ride.DropoffTime = replay.NoTime
	ride.vehicle = replay.NoVehicle
	if r.Vehicle != nil && !value.Missing(row.Cell(r.Vehicle.Index)) {
		ride.vehicleID = value.Name(row.Cell(r.Vehicle.Index))
	}
	readable := true
	if r.Occupied != nil {
		occupied, ok := r.IsOccupied(row)
		ride.vacant = ok && !occupied || r.Rows == layout.MaybeLegs && value.Missing(row.Cell(r.Occupied.Index))
		readable = ok || r.Rows == layout.MaybeLegs
	}
	why := r.readEnds(row, ride)
	if why == "" && !readable {
		why = unreadableFlag
	}
	if why == "" {
		r.readExtras(row, ride)
	}
	return why
}

// readEnds reads where and when a ride began and ended.
func (r *rowReader) readEnds(row *table.Row, ride *finding) reason {
	why := r.checkShape(row)
	if why != "" {
		return why
	}
	switch {
	case !r.Keeps(row):
		why = excluded
	case r.Shape == layout.Names:
		ride.names, why = r.names(row)
	default:
		ride.From, ride.To, why = r.points(row)
	}
	if why == "" || r.Pings() || ride.vehicleID != "" { // a skipped ride keeps its place among its vehicle's
		why = cmp.Or(why, r.times(row, ride, why == "" || r.Pings()))
	}
	if (why != "" || r.Shape == layout.Names) && r.repeatsHeader(row) {
		return repeatedHeader
	}
	return why
}

// readExtras reads what a ride can do without, and notes its flaws.
func (r *rowReader) readExtras(row *table.Row, ride *finding) {
	if r.Shape == layout.Names && (!utf8.ValidString(row.Cell(r.Ends[0].Place.Index).Text) || !utf8.ValidString(row.Cell(r.Ends[1].Place.Index).Text)) {
		ride.flaws |= recodedName
	}
	for side := range r.Ends {
		if station := r.Ends[side].Station; station != nil && !value.Missing(row.Cell(station.Index)) {
			ride.names[side] = row.Cell(station.Index).String()
		}
	}
	if r.Distance != nil && (r.Shape == layout.Names || r.measured < checkedDistances) {
		r.measured++
		cell := row.Cell(r.Distance.Index)
		if distance, ok := value.Number(cell, r.DistanceStyle); ok && distance > 0 {
			ride.Distance = distance * r.distanceScale
		} else if !ok && !value.Missing(cell) && r.Shape == layout.Names {
			ride.flaws |= noDistance
		}
	}
	if r.delimited && r.overflows(row) {
		ride.flaws |= extraValues
	}
	if r.Status != nil && row.Cell(r.Status.Index) != r.harmlessStatus {
		if status := row.Cell(r.Status.Index); r.IsCancelled(status) {
			ride.cancelled = status.String()
		} else {
			r.harmlessStatus = status
		}
	}
	if row.Fault == table.Swallowed {
		ride.flaws |= swallowedRows
	}
}

func (r *rowReader) repeatsHeader(row *table.Row) bool {
	return r.Header != nil && !r.typed && !slices.ContainsFunc(r.Ends[:], func(e layout.End) bool {
		c := e.Place
		if c == nil {
			c = e.X
		}
		return !strings.EqualFold(row.Cell(c.Index).Text, c.Header)
	})
}

// reordersHeader reports whether every cell of a row is one of the headers.
func (r *rowReader) reordersHeader(row *table.Row) bool {
	return len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells, func(c table.Cell) bool { return c.Text == "" || !slices.Contains(r.Header, c.Text) }) &&
		row.Cells[0] != row.Cells[1]
}

// checkShape looks for signs that a line was cut short, or that a delimiter
// within a value has pushed the fields out of their columns.
func (r *rowReader) checkShape(row *table.Row) reason {
	switch width := len(row.Cells); {
	case row.Fault == table.Unclosed:
		return unclosedQuote
	case row.Fault == table.BadJSON:
		return badJSON
	case !r.delimited || width == r.Width:
		return ""
	case width <= r.lastUsed+1 && width < r.Width && width < len(r.Header) && !r.endsWhole(row):
		return tooFewFields
	case r.overflows(row) && slices.ContainsFunc(r.Columns, func(c *layout.Column) bool { return r.misplaced(c, row.Cell(c.Index)) }):
		return shiftedFields
	}
	return ""
}

// endsWhole reports whether a short row has lost only optional fields: its last
// field is none of those that a ride needs, and none of them comes after it.
func (r *rowReader) endsWhole(row *table.Row) bool {
	from, to := r.Ends[0], r.Ends[1]
	return !slices.ContainsFunc([]*layout.Column{from.Place, from.X, from.Y, from.Time, from.Date, to.Place, to.X, to.Y},
		func(c *layout.Column) bool { return c != nil && c.Index >= len(row.Cells)-1 })
}

// overflows reports whether a row has values beyond both the header and the usual width.
func (r *rowReader) overflows(row *table.Row) bool {
	width := max(r.Width, len(r.Header))
	return len(row.Cells) > width && slices.ContainsFunc(row.Cells[width:], func(c table.Cell) bool { return c.Text != "" })
}

func (r *rowReader) misplaced(c *layout.Column, cell table.Cell) bool {
	_, numeric := value.Number(cell, r.Style)
	return len(c.Cells) > 0 && !value.Missing(cell) && numeric != c.Numeric()
}

func (r *rowReader) names(row *table.Row) (names [2]string, why reason) {
	for side, end := range r.Ends {
		cell := row.Cell(end.Place.Index)
		names[side] = value.Name(cell)
		switch {
		case value.Missing(cell):
			return names, missingPlace
		case len(names[side]) > maxNameSize:
			return names, overlongPlace
		case r.TLC && (names[side] == "0" || names[side] == "264" || names[side] == "265"):
			why = unknownZone
		case value.Unknown(names[side]):
			why = unknownPlace
		}
	}
	return names, why
}

func (r *rowReader) points(row *table.Row) (from, to replay.Point, why reason) {
	var ends [2]replay.Point
	if r.Shape == layout.Path {
		cell := row.Cell(r.Ends[0].Place.Index)
		var short, ok bool
		ends[0], ends[1], short, ok = value.Path(cell.Text)
		if short || !ok {
			return from, to, fault(false, short, missingCoordinates, unreadableCoordinates)
		}
	} else {
		for side := range ends {
			if ends[side], why = r.point(row, &r.Ends[side]); why != "" {
				return from, to, why
			}
		}
	}
	from, to = r.Frame.Point(ends[0].X, ends[0].Y), r.Frame.Point(ends[1].X, ends[1].Y)
	switch {
	case r.Frame.Space != replay.Degrees:
		if math.IsInf(from.X+from.Y+to.X+to.Y, 0) {
			why = unreadableCoordinates
		}
	case from.X == 0 || from.Y == 0 || to.X == 0 || to.Y == 0:
		why = zeroCoordinates
	case !layout.OnGlobe(from) || !layout.OnGlobe(to):
		why = offTheGlobe
	}
	return from, to, why
}

func (r *rowReader) point(row *table.Row, end *layout.End) (replay.Point, reason) {
	if r.Shape == layout.Points {
		cell := row.Cell(end.Place.Index)
		p, ok := value.Point(cell.Text)
		return p, fault(ok, value.Missing(cell), missingCoordinates, unreadableCoordinates)
	}
	cellX, cellY := row.Cell(end.X.Index), row.Cell(end.Y.Index)
	x, okX := value.Number(cellX, r.Frame.Style)
	y, okY := value.Number(cellY, r.Frame.Style)
	return replay.Point{X: x, Y: y}, fault(okX && okY, value.Missing(cellX) || value.Missing(cellY), missingCoordinates, unreadableCoordinates)
}

func fault(ok, missing bool, ifMissing, otherwise reason) reason {
	switch {
	case ok:
		return ""
	case missing:
		return ifMissing
	}
	return otherwise
}

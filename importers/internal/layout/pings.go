package layout

import (
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Pings reports whether each row is one position of a vehicle, and not a ride.
func (l *Layout) Pings() bool { return l.Occupied != nil }

// IsOccupied reads the flag of a ping.
func (l *Layout) IsOccupied(row *table.Row) (occupied, ok bool) {
	occupied, ok = value.Occupied(row.Cell(l.Occupied.Index))
	return occupied != l.vacantFlag, ok
}

// pings returns the position of a table that has one a row and a flag for a
// rider on board, or nil.
func (f *finder) pings() *option {
	options := []option{f.coordinates(), f.points()}
	if point := options[1].ends[0].Place; point != nil && outranks(point, options[0].ends[0].X) && !f.named("pickup_x") {
		slices.Reverse(options)
	}
	at := slices.IndexFunc(options, func(o option) bool { return o.has(0) })
	if at < 0 {
		return nil
	}
	f.findOccupied()
	if f.Occupied == nil {
		return nil
	}
	options[at].ends[1] = options[at].ends[0]
	return &options[at]
}

func (f *finder) findOccupied() {
	explicit := func(c *Column) bool {
		return c.Says("occupied", "occupancy", "occ", "hired", "busy", "loaded", "onboard", "ocupado", "occupe", "besetzt")
	}
	vacant := func(c *Column) bool {
		return c.Says("for") && c.Says("hire") || c.Says("vacant", "vacancy", "free", "empty", "available", "libre", "livre", "frei")
	}
	// A list of stations has a status too, but no times.
	hasTimes := slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.mostly(c.stamps) || c.Meaning.Has(SaysTime) })
	f.Occupied = f.choose(func(c *Column) int {
		readable := 0
		for _, cell := range c.Cells {
			_, ok := value.Occupied(cell)
			readable += when(ok, 1)
		}
		likely := c.distinct() <= 2 && c.Says("status", "state", "flag", "fare", "load") || c.Says("passenger", "passengers", "pax")
		return when(c.mostly(readable) && hasTimes, when(explicit(c) || vacant(c) && c.distinct() <= 2, 6)+when(likely, 3)-when(c.Constant(), 2))
	}, "occupied", "vacant")
	c := f.Occupied
	if c == nil {
		return
	}
	f.vacantFlag = f.named("vacant") || !f.named("occupied") && vacant(c) && !explicit(c)
	if !explicit(c) && !vacant(c) && !f.named("occupied", "vacant") {
		f.warn("the rows were read as GPS pings, with a rider on board where %q is set; if that means the opposite, pass --column vacant=HEADER", c.Header)
	}
}

// findVehicle finds the column that tells the vehicles apart. Pings cannot do without
// one, so for them a driver or any id that recurs will do.
func (f *finder) findVehicle() {
	f.Vehicle = f.choose(func(c *Column) int {
		other := AnyAxis | SaysTime | SaysDate | SaysAmount | SaysPlace | SaysDistance | SaysDuration
		fits := c != f.Occupied && !c.Meaning.Has(other) && !c.mostly(c.fractions+c.stamps+c.points) && len(c.Cells) > 0 &&
			!c.Says("status", "state", "model", "make", "color", "colour", "company", "class", "category", "capacity", "seats", "size", "base", "hvfhs", "wav", "fuel", "age")
		vehicle, driver := c.Meaning.Has(SaysVehicle), c.Says("driver", "hack")
		if !f.Pings() {
			named := c.Meaning.Has(SaysID) || len(c.Words) == 1 || c.Says("license", "licence", "plate", "medallion")
			return when(fits && vehicle && named && !driver && !c.Says("trip", "ride", "order"), 4+when(c.Meaning.Has(SaysID) || c.Says("medallion"), 4))
		}
		recurs := 2*c.distinct() <= len(c.Cells) && !c.Says("trip", "ride", "order", "passenger")
		return when(fits, when(vehicle, 6)+when(c.Says("driver"), 4)+when(c.Meaning.Has(SaysID) && (recurs || vehicle), 2))
	}, "vehicle")
}

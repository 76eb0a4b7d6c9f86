package layout

import (
	"cmp"
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// Pings reports whether each row is one position of a vehicle, and not a ride.
func (l *Layout) Pings() bool { return l.Rows == Pings }

// IsOccupied reads the flag of a ping or a leg.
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
	f.findPingFlag()
	if f.Occupied == nil {
		return nil
	}
	f.Rows = Pings
	options[at].ends[1] = options[at].ends[0]
	return &options[at]
}

// headsFor reports whether the second place of a row is only where a vehicle is heading, or the user has named the first alone.
func (f *finder) headsFor(o option) bool {
	from, to := cmp.Or(o.ends[0].X, o.ends[0].Place), cmp.Or(o.ends[1].X, o.ends[1].Place)
	if o.shape == Names || o.shape == Path {
		return false
	}
	return f.taken(from) && !f.taken(to) || !Mean(from.Words).Has(eitherSide) && to.Says("dest", "destination", "target")
}

func (c *Column) saysOccupied() bool {
	return c.Says("occupied", "occupancy", "occ", "hired", "busy", "loaded", "onboard", "ocupado", "occupe", "besetzt") || c.Says("on") && c.Says("board")
}

func (c *Column) saysVacant() bool {
	return c.Says("for") && c.Says("hire") || c.Says("vacant", "vacancy", "free", "empty", "deadhead", "available", "libre", "livre", "frei")
}

func (c *Column) saysRiders() bool {
	return c.Says("passenger", "passengers", "pax", "person", "persons", "riders", "customers", "pasajeros", "passageiros", "passagers", "fahrgaeste", "fahrgaste")
}

// readsAsOccupancy reports whether most values are flags, words for them, or counts.
func (c *Column) readsAsOccupancy() bool {
	return c.mostlyReads(func(cell table.Cell) bool {
		_, ok := value.Occupied(cell)
		return ok
	})
}

// chooseOccupied sets the column that says whether a rider is on board.
func (f *finder) chooseOccupied(score func(*Column) int) {
	f.Occupied = f.choose(func(c *Column) int {
		if byHeader := score(c); byHeader > 0 && c.readsAsOccupancy() {
			return byHeader
		}
		return 0
	}, "occupied", "vacant")
	if f.named("vacant") {
		f.Occupied = f.given["vacant"]
	}
	c := f.Occupied
	f.vacantFlag = c != nil && (f.named("vacant") || !f.named("occupied") && c.saysVacant() && !c.saysOccupied())
}

func (f *finder) findPingFlag() {
	// A list of stations has a status too, but no times.
	hasTimes := slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.mostly(c.stamps) || c.Meaning.Has(SaysTime) })
	f.chooseOccupied(func(c *Column) int {
		likely := c.distinct() <= 2 && c.Says("status", "state", "flag", "fare", "load") || c.saysRiders()
		return when(hasTimes, when(c.saysOccupied() || c.saysVacant() && c.distinct() <= 2, 6)+when(likely, 3)-when(c.Constant(), 2))
	})
	if c := f.Occupied; c != nil && !c.saysOccupied() && !c.saysVacant() && !f.named("occupied", "vacant") {
		f.warn("the rows were read as GPS pings, with a rider on board where %q is set; if that means the opposite, pass --column vacant=HEADER", c.Header)
	}
}

// findLegs finds the column by which rows with two ends may be a vehicle's legs, of which only some
// are rides. A header such as "occupied" settles that. A count of riders does not, since taxi meters log 0 for "not entered".
func (f *finder) findLegs() {
	if f.Pings() {
		return
	}
	isFlag := func(c *Column) bool {
		rest := slices.DeleteFunc(slices.Clone(c.Words), func(w string) bool { return slices.Contains([]string{"is", "was", "flag", "leg", "trip", "status"}, w) })
		isCount := c.ones+c.zeros < c.numbers
		return len(rest) == 1 && (c.saysOccupied() || c.saysVacant() && !isCount) && !c.Says("occupancy", "occ", "free", "available", "busy")
	}
	isMetered := f.TLC || slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Says("tpep", "lpep", "medallion") })
	f.chooseOccupied(func(c *Column) int {
		isMeasure := c.fractions > 0 && !c.Says("occupancy") || c.Meaning.Has(SaysDistance|SaysDuration|SaysTime) || c.Says("id")
		isCount := c.Numeric() && (c.saysRiders() && !isMetered || len(c.Words) == 1 && c.Says("load"))
		isState := c.Says("status", "state") && (c.distinct() <= 2 || !c.Numeric()) || c.Says("type", "kind") && !c.Numeric()
		return when(!isMeasure, when(isFlag(c), 8)+when(c.saysOccupied(), 4)+when(f.Vehicle != nil, when(isCount, 3)+when(isState, 1)))
	})
	switch {
	case f.Occupied == nil:
	case f.named("occupied", "vacant") || isFlag(f.Occupied):
		f.Rows = Legs
	default:
		f.Rows = MaybeLegs
		delete(f.doubts, f.Occupied)
	}
}

package layout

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

package layout

import (
	"cmp"
	"math"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// isDeparture reports whether the header speaks of a departure. In a traffic
// simulation, that is when a person begins to wait.
func (c *Column) isDeparture() bool { return c.Says("departure", "depart", "dep") }

// Waited reads how many milliseconds passed between the time in the pickup's column and the real pickup.
func (l *Layout) Waited(row *table.Row) (int64, bool) {
	cell := row.Cell(l.Wait.Index)
	millis, ok := value.Number(cell, l.Style)
	millis *= l.waitUnit
	if !ok {
		millis, ok = value.Duration(cell)
	}
	return int64(math.Round(millis)), ok && millis >= 0 && millis < value.DayMillis
}

// findWait finds the wait of a log that tells when a ride was wanted, and not when it began.
func (f *finder) findWait() {
	wanted := f.Ends[0].Time
	if !f.named("wait") && (f.named("pickup_time") || !wanted.isDeparture() && !wanted.Meaning.Has(SaysRequest)) {
		return
	}
	c := f.choose(func(c *Column) int {
		waits := c.Says("wait", "waiting", "espera", "attente", "wartezeit") && c.Side() != 1
		fits := waits && !c.isIntended() && !c.Says("max", "maximum", "mean", "avg") && !c.Meaning.Has(SaysAmount|SaysID)
		return when(fits && (c.Numeric() || c.spelledOut()), 1)
	}, "wait")
	if c == nil {
		return
	}
	f.Wait = c
	f.waitUnit = cmp.Or(c.unitOfTime(), second)
	switch {
	case f.named("wait"):
	case f.Duration != nil && f.Duration.Says("trav", "travel", "total") && !f.Duration.Says("vehicle") && f.Ends[1].Time == nil:
		f.Wait = nil
		f.warn("%q was not added to %q, as %q may be of a whole journey with its wait; --column wait=HEADER adds it", c.Label(), wanted.Label(), f.Duration.Label())
	case f.waitOutlastsRides():
		f.Wait = nil
		f.warn("%q was not added to %q, as the rides would end before they start", c.Label(), wanted.Label())
	case c.unitOfTime() == 0 && c.Numeric():
		f.warn("the pickup time is %q plus %q, read as seconds; for another unit, put it into the header, and --column wait=none leaves it out", wanted.Label(), c.Label())
	default:
		f.warn("the pickup time is %q plus %q; --column wait=none leaves that out", wanted.Label(), c.Label())
	}
}

// waitOutlastsRides reports whether over a tenth of the sample's waits end after the drop-off.
func (f *finder) waitOutlastsRides() bool {
	late := 0
	for i := range only(f.Ends[1].Time != nil, f.rows) {
		from, okFrom := f.Ends[0].Stamp(&f.rows[i], 0)
		to, okTo := f.Ends[1].Stamp(&f.rows[i], 0)
		wait, _ := f.Waited(&f.rows[i])
		late += when(okFrom && okTo && to.Millis >= from.Millis && to.Millis < from.Millis+wait, 1)
	}
	return 10*late > len(f.rows)
}

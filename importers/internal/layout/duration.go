package layout

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

const second, minute = 1000, 60_000

// Lasted reads how many milliseconds the ride in a row took.
func (l *Layout) Lasted(row *table.Row) (int64, bool) {
	const longest = 1000 * value.DayMillis
	cell := row.Cell(l.Duration.Index)
	millis, ok := value.Number(cell, l.Style)
	millis *= l.durationUnit
	if !ok {
		millis, ok = value.Duration(cell)
		if l.minutesFirst && twoFields(cell) {
			millis /= 60
		}
	}
	if l.durationUnit == value.DayMillis { // a day's fraction is not exact
		millis = math.Round(millis/second) * second
	}
	return int64(math.Round(millis)), ok && millis >= 0 && millis < longest
}

func twoFields(cell table.Cell) bool { return strings.Count(cell.Text, ":") == 1 }

// spelledOut reports whether most values are durations that carry their own unit.
func (c *Column) spelledOut() bool {
	return c.mostlyReads(func(cell table.Cell) bool {
		_, ok := value.Duration(cell)
		return ok
	})
}

func (c *Column) unitOfTime() float64 {
	for _, w := range slices.Backward(c.Words) {
		if millis := millisPer[w]; millis != 0 {
			return millis
		}
	}
	return 0
}

// findDuration finds how long rides took. That is used where the log has no
// drop-off times, where those are rounded, or where the user says so.
func (f *finder) findDuration() {
	c := f.choose(func(c *Column) int {
		ofRide := c.Says("duration", "duracion", "duracao", "duree", "dauer", "fahrzeit", "travel", "trav", "elapsed") ||
			c.Says("trip", "ride", "viaje", "viagem", "trajet", "fahrt") && (c.Meaning.Has(SaysTime) || c.unitOfTime() != 0)
		fits := ofRide && c.Side() < 0 && c != f.Ends[0].Time && !c.Meaning.Has(SaysID|SaysDistance|SaysDate) &&
			(!c.Meaning.Has(SaysAmount) || c.Says("total")) &&
			!c.Says("wait", "waiting", "espera", "attente", "estimated", "direct")
		return when(fits && (c.Numeric() || c.spelledOut()), 4+when(c.unitOfTime() != 0 || !c.Numeric(), 2)+when(c.Says("vehicle"), 4))
	}, "duration")
	if c == nil || f.named("dropoff_time") && !f.named("duration") {
		return
	}
	f.Duration = c
	f.durationUnit = c.unitOfTime()
	f.minutesFirst = f.durationUnit == minute || c.Says("mm")
	numbers := c.Numbers(f.Style)
	if f.durationUnit == 0 && f.table.Serial != 0 && len(numbers) > 0 && numbers[len(numbers)/2] < 0.5 {
		f.durationUnit = value.DayMillis
		f.doubts[c] = fmt.Sprintf("%q was read as fractions of a day, as a spreadsheet stores durations", c.Label())
	}
	if f.Ends[1].Time != nil && !f.named("duration") {
		f.keepDurationIfRounded()
		return
	}
	switch unitless := f.durationUnit == 0 && c.Numeric(); {
	case unitless && !f.named("duration"):
		f.Duration = nil
		f.warn("%q has no unit, so the rides have no drop-off times; if it is in seconds, pass --column duration=HEADER", c.Header)
	case unitless:
		f.durationUnit = second
		f.warn("%s was read as seconds; for another unit, put it into the header, as in duration_min", c.Label())
	case !f.minutesFirst && slices.ContainsFunc(c.Cells, twoFields):
		f.warn("a duration such as 1:05 in %s was read as hours and minutes; for minutes and seconds, put min into the header", c.Label())
	}
}

// keepDurationIfRounded drops the duration again unless both times are rounded, and
// it agrees with them up to that rounding. That also tells its unit.
func (f *finder) keepDurationIfRounded() {
	grain := f.grain()
	units := []float64{f.durationUnit}
	if f.durationUnit == 0 && f.Duration.Numeric() {
		units = []float64{second, minute, 1}
	}
	best, least := 0.0, math.Inf(1)
	for _, unit := range only(grain > 0, units) {
		f.durationUnit = unit
		if miss := f.durationMiss(); miss < least {
			best, least = unit, miss
		}
	}
	f.durationUnit = best
	if least == 0 || least > float64(grain) {
		f.Duration = nil
		return
	}
	f.warn("the times are rounded to %v minutes, so each ride was taken to last as long as %q says. Rides that are logged as starting together make the least fleet too high",
		(time.Duration(grain) * time.Millisecond).Minutes(), f.Duration.Label())
}

// grain returns what the times of the sample are all multiples of, if that is
// from five minutes to an hour, and otherwise 0.
func (f *finder) grain() int64 {
	grain := int64(60 * minute)
	for i := range f.rows {
		for side := range f.Ends {
			stamp, _ := f.Ends[side].Stamp(&f.rows[i], 0)
			for rest := (stamp.Millis%grain + grain) % grain; rest != 0; {
				grain, rest = rest, grain%rest
			}
		}
	}
	return only(grain >= 5*minute, grain)
}

// durationMiss returns how far the durations are from the times in nine rows of ten.
func (f *finder) durationMiss() float64 {
	var misses []float64
	for i := range f.rows {
		from, okFrom := f.Ends[0].Stamp(&f.rows[i], 0)
		to, okTo := f.Ends[1].Stamp(&f.rows[i], 0)
		if lasted, ok := f.Lasted(&f.rows[i]); ok && okFrom && okTo {
			misses = append(misses, math.Abs(float64(to.Millis-from.Millis-lasted)))
		}
	}
	if misses == nil {
		return math.Inf(1)
	}
	slices.Sort(misses)
	return misses[len(misses)*9/10]
}

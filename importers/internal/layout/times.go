package layout

import (
	"fmt"
	"slices"

	"example.com/replay/importers/internal/table"
	"example.com/replay/importers/internal/value"
)

// isEpoch reports whether the values could be seconds or milliseconds since
// 1970, between 2001 and 2039, and the header does not say otherwise.
func (c *Column) isEpoch() bool {
	if !c.Numeric() || c.Meaning.Has(SaysID|SaysPlace|SaysPerson|SaysAmount|AnyAxis) {
		return false
	}
	numbers := c.Numbers(value.DecimalPoint)
	if len(numbers) == 0 {
		return false
	}
	typical := numbers[len(numbers)/2]
	return typical > 1e9 && typical < 2.2e9 || typical > 1e12 && typical < 2.2e12
}

// timeColumn is a column that may hold times.
type timeColumn struct {
	scale               value.Timescale
	readable            bool
	dateOnly, clockOnly bool
	midnight            bool // every value has a time of day, which is 0:00
}

func (f *finder) examine(c *Column) timeColumn {
	t := timeColumn{scale: value.TimescaleOf(c.Cells, f.Style, f.table.Serial, c.unitOfTime())}
	var stamps, dates, midnights, clocks int
	for _, cell := range c.Cells {
		if s, ok := t.scale.Stamp(cell, 0); ok {
			stamps++
			dates += when(!s.HasClock, 1)
			midnights += when(s.HasClock && s.HasDate && s.Millis%value.DayMillis == 0, 1)
			clocks += when(!s.HasDate, 1)
		}
	}
	t.readable = c.mostly(stamps)
	t.dateOnly = stamps > 0 && dates == stamps
	t.midnight = midnights > 0 && dates+midnights == stamps && !t.scale.Counted()
	t.clockOnly = c.mostly(clocks)
	return t
}

// couldBeTime reports whether the header or the values suggest a time. Any number
// can be read as one, so a number needs a header that says so.
func (f *finder) couldBeTime(c *Column) bool {
	switch {
	case f.taken(c):
		return true
	case c.Meaning.Has(SaysDuration) && !c.Meaning.Has(SaysDate) && (c.Side() < 0 || !c.Says("time") || c.unitOfTime() == 0 || c.Says("wait", "travel")):
		return false
	case !c.Numeric():
		return c.mostly(c.stamps)
	case c.isEpoch():
		return c.Header == "" || c.Meaning.Has(eitherSide|SaysTime|SaysDate|SaysRequest)
	case c.Side() >= 0:
		spreadsheetDays := c.topic() == "" && c.mostly(c.fractions)
		return spreadsheetDays || c.Meaning.Has(SaysTime) || c.Meaning.Has(SaysDate) && !c.Meaning.Has(SaysID|SaysAmount|SaysPlace) && !c.Says("day")
	}
	byInitial := c.Strange() && c.Says("t", "at", "ms", "dt", "tm", "ts") // as in VoT, the value of time
	return c.Meaning.Has(SaysTime|SaysDate) && !c.Meaning.Has(SaysID|SaysAmount|SaysPlace|SaysDuration) && !c.Says("trip", "ride", "day") && !byInitial
}

// findTimes finds when each end of a ride took place: in one column, or in one
// for the date and one for the time of day.
func (f *finder) findTimes() error {
	times := map[*Column]timeColumn{}
	hasClocks := false
	for _, c := range f.Columns {
		if f.couldBeTime(c) {
			times[c] = f.examine(c)
			hasClocks = hasClocks || times[c].readable && (times[c].clockOnly || times[c].scale.Counted() && c.Meaning.Has(SaysTime))
		}
	}
	for c, t := range times {
		// A date that went through a data frame has a time of midnight. But so have
		// the first thousand rides of a sorted log with rounded times.
		t.dateOnly = t.dateOnly || t.midnight && (hasClocks || c.Side() < 0)
		times[c] = t
	}
	if err := f.chooseTime(0, times); err != nil || f.Pings() {
		return err
	}
	if err := f.chooseTime(1, times); err != nil {
		return err
	}
	if f.Ends[0].Time == nil {
		f.Ends[1].Time = nil
		f.Ends[1].Date = nil
		return nil
	}
	f.pairByValues(times)
	if to := &f.Ends[1]; to.Time != nil && !to.ClockOnly && !f.named("dropoff_time") && onOtherClocks(f.gaps(&f.Ends[0], to)) {
		f.warn("%q lies years from %q in every row, so it was not taken for the drop-off time", to.Time.Label(), f.Ends[0].Time.Label())
		to.Time = nil
		to.Date = nil
	}
	f.findDuration()
	f.findWait()
	return nil
}

// Stamp reads the time of one end. order is 0, or the one to read a doubtful date in.
func (e *End) Stamp(row *table.Row, order value.Order) (value.Stamp, bool) {
	stamp, ok := e.TimeScale.Stamp(row.Cell(e.Time.Index), order)
	stamp.Zoned = (stamp.Zoned || e.saysUTC) && (!e.saysLocal || stamp.Offset != 0)
	if e.Date == nil || !ok {
		return stamp, ok && (stamp.HasDate || e.ClockOnly)
	}
	day, ok := e.DateScale.Stamp(row.Cell(e.Date.Index), order)
	if stamp.HasDate {
		stamp.Millis = (stamp.Millis%value.DayMillis + value.DayMillis) % value.DayMillis
	}
	day.Millis += stamp.Millis
	day.Zoned = stamp.Zoned
	day.Offset = stamp.Offset
	return day, ok && day.HasDate
}

// gaps returns the milliseconds from one time to another, in each row of the
// sample that has both.
func (f *finder) gaps(from, to *End) (gaps []int64) {
	for i := range f.rows {
		a, okA := from.Stamp(&f.rows[i], 0)
		b, okB := to.Stamp(&f.rows[i], 0)
		if okA && okB {
			gaps = append(gaps, b.Millis-a.Millis)
		}
	}
	return gaps
}

func onOtherClocks(gaps []int64) bool {
	return len(gaps) > 0 && !slices.ContainsFunc(gaps, func(gap int64) bool { return max(gap, -gap) < 366*value.DayMillis })
}

// pairByValues is for times whose headers say nothing, or that have none. Of two
// such columns, the one that is earlier in nearly every row is the pickup's.
func (f *finder) pairByValues(times map[*Column]timeColumn) {
	mute := func(c *Column) bool {
		return c.Meaning&^(SaysTime|SaysDate|SaysFiller) == 0 && (c.Header == "" || !c.Meaning.Has(SaysTime|SaysDate))
	}
	follows := func(from, to *End) bool {
		gaps := f.gaps(from, to)
		all := len(gaps)
		return 5*len(slices.DeleteFunc(gaps, func(gap int64) bool { return gap <= 0 || gap > value.DayMillis })) > 4*all
	}
	first := f.Ends[0]
	if _, given := f.given["dropoff_time"]; given || f.Ends[1].Time != nil || !mute(first.Time) && !f.named("pickup_time") {
		return
	}
	for _, c := range f.Columns {
		t := times[c]
		other := End{Time: c, TimeScale: t.scale, ClockOnly: t.clockOnly}
		if !t.readable || t.dateOnly || c == first.Time || f.taken(c) || !mute(c) {
			continue
		}
		pair := [2]End{first, other}
		if !f.named("pickup_time") && follows(&other, &first) {
			pair = [2]End{other, first}
		} else if !follows(&first, &other) {
			continue
		}
		for side, end := range pair {
			e := &f.Ends[side]
			e.Time, e.TimeScale, e.ClockOnly = end.Time, end.TimeScale, end.ClockOnly
		}
		delete(f.doubts, first.Time)
		f.warn("by their values, %s was taken for the pickup time and %s for the drop-off time", pair[0].Time.Label(), pair[1].Time.Label())
		return
	}
	if first.Time.Numeric() && !f.named("pickup_time") {
		f.warn("by its values, %s was taken for the pickup time; --column pickup_time=none goes without", first.Time.Label())
	}
}

// chooseTime picks the time and the date of one end among the candidates.
func (f *finder) chooseTime(side int, times map[*Column]timeColumn) error {
	name, end := sideNames[side], &f.Ends[side]
	rank := func(c *Column) int {
		switch {
		case !times[c].readable || c == f.Ends[0].Place || c == f.Ends[1].Place || c == f.Ends[0].Time:
			return 0
		case c.Numeric() && c.Constant() && !times[c].dateOnly: // such as a setting of a simulation
			return when(c.Side() == side, 1)
		case c.Side() == side:
			return 40 + when(c.Says("actual"), 2) - when(c.isIntended() || c.Says("scene"), 10) - when(c.isDeparture(), 2) -
				when(!Mean(c.wordsBut("on")).Has(eitherSide), 5) - when(c.Constant(), 12)
		case c.Side() < 0 && side == 0:
			return 10 + when(c.Meaning.Has(SaysTime|SaysDate), 4) + when(c.Meaning.Has(SaysRequest), 3) + when(!c.Numeric(), 2) -
				when(c.Strange() && c.Header != "", 2) - when(c.Constant(), 8)
		}
		return 0
	}
	end.Time = f.choose(func(c *Column) int { return when(!times[c].dateOnly, rank(c)) }, name+"_time")
	date := f.choose(func(c *Column) int { return when(times[c].dateOnly, rank(c)) }, name+"_date")
	if times[end.Time].scale.Counted() && (date != nil || f.Ends[0].Date != nil) {
		scale, ok := value.ClockOf(end.Time.Cells)
		if !ok {
			return fmt.Errorf("cannot tell what time of day %.40q in column %q is; write it like 08:15, or pass --column %s_time=none to go by the date alone",
				end.Time.Cells[0].String(), end.Time.Header, name)
		}
		times[end.Time] = timeColumn{scale: scale, readable: true, clockOnly: true}
	}
	if _, off := f.given[name+"_time"]; end.Time == nil && (!off || side == 0 && date != nil) {
		end.Time = date
	} else if end.Time != nil && (times[end.Time].clockOnly || f.named(name+"_date")) {
		end.Date = date
	}
	if end.Time == nil {
		if err := f.unreadTime(side); err != nil {
			return err
		}
	}
	end.TimeScale, end.DateScale = times[end.Time].scale, times[end.Date].scale
	end.ClockOnly = times[end.Time].clockOnly
	if end.Time != nil {
		end.saysUTC = end.Time.Says("utc", "gmt")
		end.saysLocal = end.Time.Says("local")
	}
	return nil
}

// unreadTime refuses a log whose header promises a time that its values do not
// give. Taking its rides in file order would be a silent misread.
func (f *finder) unreadTime(side int) error {
	role := sideNames[side] + "_time"
	if _, off := f.given[role]; off || side == 1 && f.Ends[0].Time == nil {
		return nil
	}
	for _, c := range f.Columns {
		bare := side == 0 && c.Side() < 0 && (len(c.Words) == 1 || c.Meaning.Has(SaysRequest))
		if (c.Side() == side || bare) && c.Meaning.Has(SaysTime|SaysDate) && !c.Meaning.Has(SaysDuration) && !c.Says("day", "at", "t") && len(c.Cells) > 0 && (!c.Numeric() || !c.Constant()) {
			return fmt.Errorf("cannot read %.40q in column %q as a time; write it like 2024-01-31 08:15:00, or pass --column %s=none to go without",
				c.Cells[0].String(), c.Header, role)
		}
	}
	return nil
}

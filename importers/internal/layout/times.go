package layout

import (
	"cmp"
	"fmt"

	"example.com/replay/importers/internal/value"
)

// isEpoch reports whether the values could be seconds or milliseconds since
// 1970, between 2001 and 2039, and the header does not say otherwise.
func (c *Column) isEpoch() bool {
	if !c.Numeric() || c.Meaning.Has(SaysID|SaysPlace|SaysPerson|SaysAmount|anyAxis) {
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
}

func (f *finder) examine(c *Column) timeColumn {
	t := timeColumn{scale: value.TimescaleOf(c.Cells, f.Style, f.serial)}
	var stamps, dates, clocks int
	for _, cell := range c.Cells {
		if s, ok := t.scale.Stamp(cell, 0); ok {
			stamps++
			// A date that went through a data frame has a time of midnight.
			dates += when(!s.HasClock || s.HasDate && s.Millis%value.DayMillis == 0, 1)
			clocks += when(!s.HasDate, 1)
		}
	}
	t.readable, t.dateOnly, t.clockOnly = c.mostly(stamps), stamps > 0 && dates == stamps, c.mostly(clocks)
	return t
}

// findTimes finds when each end of a ride took place: in one column, or in one
// for the date and one for the time of day.
func (f *finder) findTimes() error {
	times := map[*Column]timeColumn{}
	for _, c := range f.Columns {
		numericTime := c.Meaning.Has(SaysTime|SaysDate) && !c.Meaning.Has(SaysDuration|SaysID|SaysAmount|SaysPlace) && !c.Says("trip", "ride", "day") ||
			c.Meaning.Has(SaysTime) && c.side() >= 0 && !c.Meaning.Has(SaysDuration) ||
			c.isEpoch() && c.Meaning.Has(eitherSide|SaysTime|SaysDate|SaysRequest) ||
			c.side() >= 0 && c.topic() == "" && c.mostly(c.fractions) // a spreadsheet's days
		if c.mostly(c.stamps) && !c.Meaning.Has(SaysDuration) || c.Numeric() && numericTime || f.taken(c) {
			times[c] = f.examine(c)
		}
	}
	for side := range sideNames {
		if err := f.chooseTime(side, times); err != nil {
			return err
		}
	}
	f.findDuration()
	if f.Ends[0].Time == nil {
		f.Ends[1].Time, f.Ends[1].Date = nil, nil
	}
	return nil
}

// chooseTime picks the time and the date of one end among the candidates.
func (f *finder) chooseTime(side int, times map[*Column]timeColumn) error {
	name, end := sideNames[side], &f.Ends[side]
	rank := func(c *Column) int {
		switch {
		case !times[c].readable || c == f.Ends[0].Place || c == f.Ends[1].Place || c == f.Ends[0].Time:
			return 0
		case c.side() == side:
			return 30 + when(c.Says("actual"), 1) - when(c.Says("scene", "scheduled", "planned", "estimated"), 10) - when(!Mean(c.wordsBut("on")).Has(eitherSide), 5)
		case c.side() < 0 && side == 0:
			return 1 + when(c.Meaning.Has(SaysTime|SaysDate), 4) + when(c.Meaning.Has(SaysRequest), 2) + when(!c.Numeric(), 1)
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
		if end.Time = date; date != nil && side == 0 {
			f.Warnings = append(f.Warnings, fmt.Sprintf("%q has no time of day, so the rides of each day keep the order of the file", date.Header))
		}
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
	return nil
}

// findDuration finds how long rides took, for a log without drop-off times.
// Only a header that names the unit is taken unasked.
func (f *finder) findDuration() {
	if f.Ends[0].Time == nil || f.Ends[1].Time != nil {
		return
	}
	millis := func(c *Column) int {
		return max(when(c.Says("ms", "millis"), 1), when(c.Says("s", "sec", "secs", "seconds"), 1000), when(c.Says("min", "mins", "minutes"), 60_000))
	}
	f.Duration = f.choose(func(c *Column) int {
		return when(c.Says("duration", "trip", "ride", "travel") && !c.Says("wait") && millis(c) > 0 && c.Numeric() && c.side() < 0 && c != f.Ends[0].Time, 1)
	}, "duration")
	if f.Duration != nil {
		f.DurationUnit = float64(cmp.Or(millis(f.Duration), 1000))
	}
}

// unreadTime refuses a log whose header promises a time that its values do not
// give. Taking its rides in file order would be a silent misread.
func (f *finder) unreadTime(side int) error {
	role := sideNames[side] + "_time"
	if _, off := f.given[role]; off || side == 1 && f.Ends[0].Time == nil {
		return nil
	}
	for _, c := range f.Columns {
		bare := side == 0 && c.side() < 0 && (len(c.Words) == 1 || c.Meaning.Has(SaysRequest))
		if (c.side() == side || bare) && c.Meaning.Has(SaysTime|SaysDate) && !c.Meaning.Has(SaysDuration) && !c.Says("day", "at", "t") && len(c.Cells) > 0 {
			return fmt.Errorf("cannot read %.40q in column %q as a time; write it like 2024-01-31 08:15:00, or pass --column %s=none to go without",
				c.Cells[0].String(), c.Header, role)
		}
	}
	return nil
}

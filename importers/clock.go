package importers

import (
	"fmt"
	"time"
	_ "time/tzdata" // for a machine without zone files

	"example.com/replay"
)

// loadZone returns nil for "".
func loadZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || zone == time.Local { // the machine's own would give other results on the next
		return nil, fmt.Errorf("--time-zone: unknown zone %q; give a name such as America/Chicago or Europe/Berlin", name)
	}
	return zone, nil
}

// rawTime is a time as a row gave it. What it means depends on the whole log.
type rawTime struct {
	*replay.Time
	table   int32
	swap    int16 // see draft
	instant bool
}

// allTimes yields the known times of the rides, the missed rides and the pings.
func (c *collector) allTimes(yield func(rawTime) bool) {
	visit := func(t rawTime) bool { return *t.Time == replay.NoTime || yield(t) }
	for i := range c.rides.count {
		r := c.rides.at(i)
		for side, t := range [...]*replay.Time{&r.PickupTime, &r.DropoffTime} {
			if !visit(rawTime{t, r.table, r.swap[side], r.instant[side]}) {
				return
			}
		}
	}
	for i := range c.missed {
		m := &c.missed[i]
		for side := range m.times {
			if !visit(rawTime{&m.times[side], m.origin.table, m.swap[side], m.instant[side]}) {
				return
			}
		}
	}
	for i := range c.pings.pings {
		p := &c.pings.pings[i]
		if !visit(rawTime{&p.time, p.origin.table, p.swap, p.instant}) {
			return
		}
	}
}

// settleWallTimes turns the times that a wall clock showed into instants, if
// the log has instants too and the user has said whose clock that was.
func (c *collector) settleWallTimes() {
	if c.zone == nil || c.dates.zoned.count == 0 {
		return
	}
	for t := range c.allTimes {
		if !t.instant {
			wall := time.UnixMilli(int64(*t.Time)).UTC()
			*t.Time = replay.Time(time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), wall.Second(), wall.Nanosecond(), c.zone).UnixMilli())
		}
	}
}

// setClock gives the trace its offsets: those of the user's zone, or else the log's own.
func (c *collector) setClock(order []timeKey) {
	trace := c.trace
	hasInstants, hasWallTimes := c.dates.zoned.count > 0, c.dates.unzoned.count > 0
	ahead := 0
	for i, key := range order {
		minutes := int(c.rides.at(key.ride).offset)
		if c.zone != nil && hasInstants {
			_, seconds := time.UnixMilli(int64(key.time)).In(c.zone).Zone()
			minutes = seconds / 60
		}
		if minutes != ahead {
			ahead = minutes
			trace.Offsets = append(trace.Offsets, replay.Offset{Ride: i, Minutes: minutes})
		}
	}
	switch {
	case c.zone != nil && hasInstants:
		trace.TimeZone = c.zone.String()
	case c.zone != nil:
		c.warn("--time-zone changed nothing, as times without an offset are taken to be local already; if they are UTC, put utc into their headers")
	case hasInstants && hasWallTimes:
		c.warn("the time at %s is in UTC or has an offset, and that at %s has none; times without one were taken as UTC, unless --time-zone names their clock",
			c.where(c.dates.zoned.first[0]), c.where(c.dates.unzoned.first[0]))
	case hasInstants && trace.Offsets == nil:
		trace.TimeZone = replay.UTC
		c.warn("the times are in UTC, and so are the hours in reports; --time-zone, with a name such as America/Chicago, puts them on the city's clock, unless they are local already")
	}
}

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

// settleWallTimes turns the times that a wall clock showed into instants, if
// the log has both kinds and the user has said whose clock that was.
func (c *collector) settleWallTimes() {
	if c.zone == nil || c.dates.zoned.count == 0 || c.dates.unzoned.count == 0 {
		return
	}
	for i := range c.rides.count {
		ride := c.rides.at(i)
		for side, t := range [...]*replay.Time{&ride.PickupTime, &ride.DropoffTime} {
			if !ride.instant[side] && *t != replay.NoTime {
				wall := time.UnixMilli(int64(*t)).UTC()
				*t = replay.Time(time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), wall.Second(), wall.Nanosecond(), c.zone).UnixMilli())
			}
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

package importers

import (
	"cmp"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/value"
)

// senseTest returns a test for the rides that can be read and yet make no sense
// beside the others. It gives the reason, or "".
func (c *collector) senseTest() func(*replay.Ride) reason {
	placeholders, stray := c.hasPlaceholderDates(), c.strayTest()
	longest := replay.Time(c.options.MaxDuration.Milliseconds())
	return func(r *replay.Ride) reason {
		switch {
		case placeholders && (isEarly(r.PickupTime) || isEarly(r.DropoffTime)):
			return undated
		case longest > 0 && r.DropoffTime != replay.NoTime && r.DropoffTime-r.PickupTime > longest:
			return tooLong
		case stray(r.From) || stray(r.To):
			return farAway
		}
		return ""
	}
}

// isEarly reports whether a time is before 1971. Systems write 1970, 1900 or the
// year 1 for a time that never came, as in a cancelled order.
func isEarly(t replay.Time) bool { return t != replay.NoTime && t < 365*value.DayMillis }

// hasPlaceholderDates tells such times from those of a simulation, which counts
// seconds from 0 and so lies in 1970 altogether.
func (c *collector) hasPlaceholderDates() bool {
	const year1990 = 20 * 365 * value.DayMillis
	modern := 0
	early := map[replay.Time]bool{}
	for i := range c.rides.count {
		if t := c.rides.at(i).PickupTime; t >= year1990 {
			modern++
		} else if isEarly(t) && len(early) < 3 {
			early[t] = true
		}
	}
	return modern > 0 && (10*modern >= c.rides.count || len(early) < 3)
}

// warnOfTimes points out rides that were kept in spite of odd times.
func (c *collector) warnOfTimes(order []timeKey) {
	if !c.hasTimes {
		return
	}
	// Tukey's fences, but never closer than two days.
	low, high := order[len(order)/4].time, order[(len(order)-1)*3/4].time
	margin := max(2*value.DayMillis, (high-low)*3/2)
	var far, backward tally
	for i, ride := range c.trace.Rides {
		if ride.PickupTime < low-margin || ride.PickupTime > high+margin {
			far.note(c.rides.at(order[i].ride).origin)
		}
		if ride.DropoffTime != replay.NoTime && ride.DropoffTime < ride.PickupTime {
			backward.note(c.rides.at(order[i].ride).origin)
		}
	}
	if len(order) >= 4 && far.count <= max(3, len(order)/10) { // more than that is no stray few
		c.warnOf(&far, "{is|are} dated far from the rest, and {was|were} kept; --from and --until leave {it|them} out of a run")
	}
	c.warnOf(&backward, "{ends before it starts|end before they start}, as across a clock change, and {was|were} kept")
	// A few rides may all start at one midnight, but then their drop-offs have a time of day.
	oneMoment := order[0].time == order[len(order)-1].time && c.hasRole("dropoff_time")
	hasClock := func(r replay.Ride) bool {
		return r.PickupTime%value.DayMillis != 0 || oneMoment && r.DropoffTime != replay.NoTime && r.DropoffTime%value.DayMillis != 0
	}
	if !slices.ContainsFunc(c.trace.Rides, hasClock) {
		c.warn("the pickups have no time of day, so the rides of each day keep the order of the file, and count as starting at once")
	}
}

// warnOfDuplicates points out rides that equal an earlier one. Without times,
// rides are alike all the time, so only a whole table that repeats is pointed out.
func (c *collector) warnOfDuplicates(order []timeKey) {
	if !c.hasTimes {
		c.warnOfTwinTables()
		return
	}
	type summed struct {
		sum  uint64
		ride int
	}
	var duplicates tally
	var group []summed // the rides of one pickup time
	for i, key := range order {
		group = append(group, summed{mix(0, &c.trace.Rides[i]), key.ride})
		if i+1 < len(order) && order[i+1].time == key.time {
			continue
		}
		slices.SortFunc(group, func(a, b summed) int { return cmp.Or(cmp.Compare(a.sum, b.sum), a.ride-b.ride) })
		for j := 1; j < len(group); j++ {
			if ride := c.rides.at(group[j].ride); group[j].sum == group[j-1].sum && ride.Ride == c.rides.at(group[j-1].ride).Ride {
				duplicates.note(ride.origin)
			}
		}
		group = group[:0]
	}
	c.warnOf(&duplicates, "{is an exact duplicate|are exact duplicates} of another in times and places, and {was|were} kept. "+
		"A few duplicates may be refunds or groups; many mean that a file came twice")
}

func (c *collector) warnOfTwinTables() {
	sums := make([]uint64, len(c.tables))
	for i := range c.rides.count {
		ride := c.rides.at(i)
		sums[ride.table] = mix(sums[ride.table]+1, &ride.Ride)
	}
	for i, sum := range sums {
		if first := slices.Index(sums, sum); first < i && sum != 0 {
			c.warn("%s is a duplicate of %s, and the rides of both were kept", c.tables[i], c.tables[first])
		}
	}
}

package importers

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/value"
)

// finish does what needs the whole log: it settles the dates, makes rides of
// pings or legs, drops rides that make no sense, and puts the rest in order.
func (c *collector) finish(ctx context.Context) error {
	if err := c.settleDates(); err != nil {
		return err
	}
	c.settleWallTimes()
	if err := cmp.Or(c.pings.rides(ctx, c.take), c.checkPings()); err != nil {
		return err
	}
	c.warnOfGaps()
	c.pings = pingLog{}
	if err := c.joinLegs(); err != nil {
		return err
	}
	senseless := c.senseTest()
	order := make([]timeKey, 0, c.rides.count)
	for i := range c.rides.count {
		ride := c.rides.at(i)
		if ride.joined {
			continue
		}
		why := senseless(&ride.Ride)
		if why == "" {
			order = append(order, timeKey{ride.PickupTime, i})
			continue
		}
		c.miss(ride, why)
		if err := c.skip(ride.origin, why, func() string { return c.describe(&ride.Ride) }); err != nil {
			return err
		}
	}
	c.account()
	if len(order) == 0 {
		return c.noRides()
	}
	order = sortByTime(order)
	c.trace.Rides = make([]replay.Ride, len(order))
	for i, key := range order {
		c.trace.Rides[i] = c.rides.at(key.ride).Ride
	}
	c.trace.Stations = c.stationNames.takeFrom(c.trace.Rides)
	c.trace.Vehicles = c.listVehicles(order)
	c.trace.AfterSkips = c.listAfterSkips(order)
	c.trace.RoundedEnds = c.listRoundedEnds(order)
	c.setClock(order)
	c.warnOfConditions()
	c.warnOfTimes(order)
	c.warnOfDuplicates(order)
	for i, warning := range flawWarnings {
		c.warnOf(&c.flawed[i], warning)
	}
	c.rides = drafts{}
	return c.tidyPlaces()
}

func (c *collector) settleDates() error {
	dayFirst, warning, err := c.dates.dayFirst(c.where)
	if warning != "" {
		c.warn("%s", warning)
	}
	if err != nil || !slices.Contains(dayFirst, true) {
		return err
	}
	for t := range c.allTimes {
		if dayFirst[t.table] {
			*t.Time += replay.Time(t.swap) * value.DayMillis
		}
	}
	return nil
}

func (c *collector) describe(r *replay.Ride) string {
	if c.trace.Named {
		return fmt.Sprintf("%s from %s to %s", r.PickupTime, c.trace.Places[r.Pickup].Name, c.trace.Places[r.Dropoff].Name)
	}
	return fmt.Sprintf("%s from %g %g to %g %g", r.PickupTime, r.From.Y, r.From.X, r.To.Y, r.To.X)
}

// seal fills in what follows from a trace's rides. content has been fed the
// trace's source. The digest covers the rides as well, since the same source
// can be read in several ways.
func seal(trace *replay.Trace, content hash.Hash) {
	var sum uint64
	for i := range trace.Rides {
		sum = mix(sum, &trace.Rides[i])
	}
	fmt.Fprintln(content, len(trace.Rides), sum, trace.Space)
	for _, p := range trace.Places {
		fmt.Fprintf(content, "%q", p.Name)
	}
	trace.Digest = hex.EncodeToString(content.Sum(nil)[:16])
	trace.RideCount = len(trace.Rides)
	trace.First = trace.Rides[0].PickupTime
	trace.Last = trace.Rides[len(trace.Rides)-1].PickupTime
}

// mix adds a ride to a checksum.
func mix(sum uint64, r *replay.Ride) uint64 {
	for _, word := range [...]uint64{
		uint64(r.PickupTime), uint64(r.DropoffTime), uint64(r.Pickup)<<32 | uint64(r.Dropoff), math.Float64bits(r.Distance),
		math.Float64bits(r.From.X), math.Float64bits(r.From.Y), math.Float64bits(r.To.X), math.Float64bits(r.To.Y),
	} {
		sum = (sum ^ sum>>29 ^ word) * 0x9e3779b97f4a7c15
	}
	return sum
}

package importers

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/value"
)

// finish does what needs the whole log: it settles the dates, drops stray
// points, and puts the rides in order.
func (c *collector) finish() error {
	dayFirst, err := c.dates.dayFirst(c.where)
	if err != nil {
		return err
	}
	stray := c.strayTest()
	order := make([]timeKey, 0, c.rides.count)
	for i := range c.rides.count {
		ride := c.rides.at(i)
		if dayFirst {
			ride.PickupTime += replay.Time(ride.swap[0]) * value.DayMillis
			ride.DropoffTime += replay.Time(ride.swap[1]) * value.DayMillis
		}
		if !stray(ride.From) && !stray(ride.To) {
			order = append(order, timeKey{ride.PickupTime, i})
		} else if err := c.skip(ride.origin, farAway, func() string { return describe(&ride.Ride) }); err != nil {
			return err
		}
	}
	if c.account(); len(order) == 0 {
		return c.noRides()
	}
	order = sortByTime(order)
	c.trace.Rides = make([]replay.Ride, len(order))
	for i, key := range order {
		c.trace.Rides[i] = c.rides.at(key.ride).Ride
	}
	c.warnOfTimes(order)
	for i, warning := range flawWarnings {
		c.warn(&c.flawed[i], warning)
	}
	return nil
}

func describe(r *replay.Ride) string {
	return fmt.Sprintf("%s from %g %g to %g %g", r.PickupTime, r.From.Y, r.From.X, r.To.Y, r.To.X)
}

// strayTest returns a test for points that lie far outside the city. One such
// point would add levels to the tree and stretch every ride.
func (c *collector) strayTest() func(replay.Point) bool {
	const samples, leastRadius, metresPerDegree = 5000, 100_000, 111_200
	if c.trace.Named || c.rides.count == 0 || c.rides.count < 3 && c.options.Radius == 0 {
		return func(replay.Point) bool { return false }
	}
	var points []replay.Point
	for i := 0; i < c.rides.count; i += 1 + c.rides.count/samples {
		points = append(points, c.rides.at(i).From, c.rides.at(i).To)
	}
	quantile := func(quarters int, of func(replay.Point) float64) float64 {
		slices.SortFunc(points, func(a, b replay.Point) int { return cmp.Compare(of(a), of(b)) })
		return of(points[(len(points)-1)*quarters/4])
	}
	middle := replay.Point{X: quantile(2, func(p replay.Point) float64 { return p.X }), Y: quantile(2, func(p replay.Point) float64 { return p.Y })}
	perX, perY, degrees := 1.0, 1.0, c.trace.Space == replay.Degrees
	if degrees {
		perX, perY = math.Round(metresPerDegree*math.Cos(middle.Y*math.Pi/180)), metresPerDegree
	}
	squared := func(p replay.Point) float64 {
		dx := math.Abs(p.X - middle.X)
		if degrees && dx > 180 {
			dx = 360 - dx
		}
		dx, dy := dx*perX, (p.Y-middle.Y)*perY
		return float64(dx*dx) + float64(dy*dy)
	}
	radius := cmp.Or(c.options.Radius, max(leastRadius, 10*math.Sqrt(quantile(3, squared))))
	return func(p replay.Point) bool { return squared(p) > radius*radius }
}

type timeKey struct {
	time replay.Time
	ride int
}

// sortByTime is a stable radix sort.
func sortByTime(keys []timeKey) []timeKey {
	const bits, mask = 11, 1<<11 - 1
	byTime := func(a, b timeKey) int { return cmp.Compare(a.time, b.time) }
	if slices.IsSortedFunc(keys, byTime) {
		return keys
	}
	first, last := slices.MinFunc(keys, byTime).time, slices.MaxFunc(keys, byTime).time
	sorted := make([]timeKey, len(keys))
	for shift := 0; (last-first)>>shift > 0; shift += bits {
		var next [mask + 2]int
		for _, key := range keys {
			next[(key.time-first)>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, key := range keys {
			digit := (key.time - first) >> shift & mask
			sorted[next[digit]] = key
			next[digit]++
		}
		keys, sorted = sorted, keys
	}
	return keys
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
		c.warn(&far, "are dated far from the rest, and were kept; --from and --until leave them out of a run")
	}
	c.warn(&backward, "end before they start, as across a clock change, and were kept")
	if c.dates.zoned.count > 0 && c.dates.unzoned.count > 0 {
		c.trace.Warnings = append(c.trace.Warnings, fmt.Sprintf("the time at %s has an offset and that at %s has none; times without one were taken as UTC",
			c.where(c.dates.zoned.first[0]), c.where(c.dates.unzoned.first[0])))
	}
}

// seal fills in what follows from a trace's rides. content has been fed the
// trace's source. The digest covers the rides as well, since the same source
// can be read in several ways.
func seal(trace *replay.Trace, content hash.Hash) {
	var sum uint64
	for i := range trace.Rides {
		r := &trace.Rides[i]
		for _, word := range [...]uint64{
			uint64(r.PickupTime), uint64(r.DropoffTime), uint64(r.Pickup)<<32 | uint64(r.Dropoff), math.Float64bits(r.Distance),
			math.Float64bits(r.From.X), math.Float64bits(r.From.Y), math.Float64bits(r.To.X), math.Float64bits(r.To.Y),
		} {
			sum = (sum ^ sum>>29 ^ word) * 0x9e3779b97f4a7c15
		}
	}
	fmt.Fprintln(content, len(trace.Rides), sum, trace.Space)
	for _, p := range trace.Places {
		fmt.Fprintf(content, "%q", p.Name)
	}
	trace.Digest = hex.EncodeToString(content.Sum(nil)[:16])
	trace.RideCount, trace.First, trace.Last = len(trace.Rides), trace.Rides[0].PickupTime, trace.Rides[len(trace.Rides)-1].PickupTime
}

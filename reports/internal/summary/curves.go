package summary

import (
	"slices"

	"example.com/replay"
)

// CostSoFar returns, for each ride of a run that has its instance, the empty distance
// that a result has driven up to and including that ride.
func CostSoFar(o Outcome) []int64 {
	sums := make([]int64, o.Run.Rides)
	var sum int64
	in, latest := o.Run.Instance, 0
	rideOf := func(leg replay.Leg) int {
		if leg.Ride != replay.NoRide || HasTimes(in) { // without times, a move counts with the leg before it
			latest = in.RideOf(leg)
		}
		return latest
	}
	for ride, tally := range o.Run.PlanOf(o.Result).Breakdown(len(sums), rideOf) {
		sum += tally.Empty()
		sums[ride] = sum
	}
	return sums
}

// ReachedWithin returns a function that says how many pickups a result served with an
// approach of at most some distance. The run must have its instance.
func ReachedWithin(o Outcome) func(distance int64) int {
	approaches := o.OnGround.SortedApproaches()
	return func(distance int64) int {
		within, _ := slices.BinarySearch(approaches, distance+1)
		return within
	}
}

// Activity is how many taxis do what, on average, at one time of day.
type Activity struct {
	At replay.Time // since midnight; past a day in a short run that crosses it
	// With a rider, on the way to a pickup, on any other empty drive, and standing.
	Loaded, Approaching, Moving, Idle float64
}

// ThroughTheDay returns a result's activity in the middle of each quarter of an hour that its
// run covers. The run must have its Instance, with the Trace set.
func ThroughTheDay(o Outcome) (all []Activity) {
	const quarters = 96
	const quarter = replay.Day / quarters
	in := o.Run.Instance
	taxis := float64(o.Run.Params.Taxis)
	uses := o.Run.PlanOf(o.Result).TimeUseByDay(in, quarters)
	first := int(dayBegins(in) / quarter)
	for i := first; i < first+quarters; i++ {
		use := uses[i%quarters]
		if use.Elapsed == 0 {
			continue
		}
		all = append(all, Activity{
			At:     replay.Time(i)*quarter + quarter/2,
			Loaded: use.Loaded / use.Elapsed, Approaching: use.Approaching / use.Elapsed, Moving: use.Moving / use.Elapsed,
			Idle: taxis * replay.IdleShare(use.Shares(o.Run.Params.Taxis)),
		})
	}
	return all
}

// dayBegins returns the time of day at which to begin a chart of a day: midnight or,
// if the rides span less than a day, the first pickup, so that a night stays in one piece.
func dayBegins(in *replay.Instance) replay.Time {
	if first, last := in.Core(); in.Ride(last).PickupTime-in.Ride(first).PickupTime < replay.Day {
		return in.Clock(first).TimeOfDay()
	}
	return 0
}

// HourPart is the rides of one hour of the day.
type HourPart struct {
	At replay.Time // the middle of the hour, as in [Activity]
	Part
}

// HourByHour returns a result's parts for the hours that have rides. The run must have times.
func HourByHour(o Outcome) (all []HourPart) {
	parts := By(o.Run, Hour).Of(o.Result)
	first := int(dayBegins(o.Run.Instance) / replay.Hour)
	for hour := first; hour < first+len(parts); hour++ {
		if part := parts[hour%len(parts)]; part.Rides > 0 {
			all = append(all, HourPart{replay.Time(hour)*replay.Hour + replay.Hour/2, part})
		}
	}
	return all
}

// BusiestDay returns the calendar day that has the most pickups, by the log's own clock. If the
// rides span little more than a day, it returns all of their time instead. The instance must have times.
func BusiestDay(in *replay.Instance) replay.Period {
	const aDayAndANight = 30 * replay.Hour
	const quarter = replay.Hour / 4
	pickup := func(ride int) replay.Time { return in.Ride(ride).PickupTime }
	first, last := in.Core()
	if pickup(last)-pickup(first) <= aDayAndANight {
		return replay.Period{From: pickup(first) - pickup(first).TimeOfDay()%quarter, Until: pickup(last) - pickup(last).TimeOfDay()%quarter + quarter}
	}
	midnight := func(ride int) replay.Time { return in.Clock(ride) - in.Clock(ride).TimeOfDay() }
	var busiest replay.Period
	most, firstOfDay := 0, first
	for ride := first; ride <= last; ride++ {
		if midnight(ride) != midnight(firstOfDay) {
			firstOfDay = ride
		}
		if rides := ride - firstOfDay + 1; rides > most {
			most = rides
			busiest.From = pickup(firstOfDay) - in.Clock(firstOfDay).TimeOfDay()
			busiest.Until = pickup(ride) - in.Clock(ride).TimeOfDay() + replay.Day
		}
	}
	return busiest
}

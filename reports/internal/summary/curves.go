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
	for ride, tally := range o.Run.PlanOf(o.Result).Breakdown(len(sums), o.Run.Instance.RideOf) {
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
	first := 0
	if firstRide, lastRide := in.Core(); in.Ride(lastRide).PickupTime-in.Ride(firstRide).PickupTime < replay.Day {
		first = int(in.Clock(firstRide).TimeOfDay() / quarter)
	}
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

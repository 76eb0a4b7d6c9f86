package replay

// Period is the time from one moment up to another.
type Period struct{ From, Until Time }

// Length returns how long the period is, and 0 if it ends before it begins.
func (p Period) Length() Time { return max(p.Until, p.From) - p.From }

func (p Period) within(other Period) Period {
	return Period{max(p.From, other.From), min(p.Until, other.Until)}
}

// TotalLength returns the sum of some periods' lengths.
func TotalLength(periods []Period) (total Time) {
	for _, p := range periods {
		total += p.Length()
	}
	return total
}

const (
	// LongestRide is the most that a ride plausibly takes. One that takes longer had its meter left running.
	LongestRide = 3 * Hour
	// LongestLull is the longest time without any ride in which a fleet is still taken to be at work.
	LongestLull = 6 * Hour
)

// Core returns the first and the last of an instance's rides that are not strays. Logs have a few
// rides with a wrong date, such as 2009 in a month of 2023. They are replayed, but say nothing of
// when the fleet works. The instance must have its trace, and that must have times.
//
// Strays are at most the first and the last hundredth of the rides, or one ride at each end. They
// lie beyond a gap of over a day, in which many of the others would have come.
func (in *Instance) Core() (first, last int) {
	const manyRides = 50
	pickup := func(ride int) Time { return in.Ride(ride).PickupTime }
	rides := len(in.Demand.Seq)
	edge := max(1, rides/100)
	last = rides - 1
	inner := last - 2*edge // the gaps between rides that are surely no strays
	if inner < 1 {
		return first, last
	}
	usualGap := (pickup(last-edge) - pickup(edge)) / Time(inner)
	isFar := func(gap Time) bool { return gap > Day && gap/manyRides > usualGap }
	for i := 1; i <= edge; i++ {
		if isFar(pickup(i) - pickup(i-1)) {
			first = i
		}
		if isFar(pickup(rides-i) - pickup(rides-i-1)) {
			last = rides - i - 1
		}
	}
	return first, last
}

// WorkingPeriods returns the times at which the fleet works, in order. They run from the first
// pickup of the [Instance.Core] to its last drop-off, but for breaks longer than [LongestLull].
// A ride that takes longer than [LongestRide] counts with its pickup alone.
func (in *Instance) WorkingPeriods() (periods []Period) {
	first, last := in.Core()
	for i := first; i <= last; i++ {
		ride := in.Ride(i)
		if periods == nil || ride.PickupTime-periods[len(periods)-1].Until > LongestLull {
			periods = append(periods, Period{ride.PickupTime, ride.PickupTime})
		}
		current := &periods[len(periods)-1]
		current.Until = max(current.Until, ride.PickupTime)
		if ride.DropoffTime <= ride.PickupTime+LongestRide {
			current.Until = max(current.Until, ride.DropoffTime)
		}
	}
	return periods
}

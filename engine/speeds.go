package engine

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/replay"
)

const (
	hoursInADay = 24
	// enoughRides give an hour a speed of its own. One with fewer borrows from its neighbours.
	enoughRides = 20
	// absurdSpeed is how many times faster or slower than the median ride one may be, and still count.
	absurdSpeed = 10
)

// driving is what some rides add up to.
type driving struct {
	rides    int
	distance int64
	time     replay.Time
}

func (d *driving) add(other driving) {
	d.rides += other.rides
	d.distance += other.distance
	d.time += other.time
}

// speed is in thousands of the ground's unit an hour, which on a map is km/h.
func (d driving) speed() float64 {
	return float64(d.distance) * float64(replay.Hour/1000) / float64(d.time)
}

// takeSpeedsFromLog gives each hour of the day the ground distance of its rides over their duration.
// That is slower than taxis really drive by as much as the ground is shorter than their routes.
func (s *Study) takeSpeedsFromLog() error {
	byHour, absurd := s.drivingByHour()
	if byHour == [hoursInADay]driving{} {
		return fmt.Errorf("%s has no ride with both a distance and a plausible duration, so it does not tell how fast taxis drive; pass a speed, such as --speed 20", s.in.Trace.Name)
	}
	var speeds [hoursInADay]float64
	thin := 0
	for hour, own := range byHour {
		speeds[hour] = fourDigits(withNeighbours(byHour, hour).speed())
		if own.rides > 0 && own.rides < enoughRides {
			thin++
		}
	}
	s.speeds = speeds[:]
	s.pace = replay.HourlyPace(speeds, s.in.Trace)
	if absurd > 0 {
		s.note("The speeds leave out %d of the rides, whose duration is implausible: none, over 3 hours, or at a speed %d times off the median.", absurd, absurdSpeed)
	}
	if thin > 0 {
		s.note(replay.Agree(thin, "%d of the hours of the day {has|have} under %d usable rides, and {borrows|borrow} the speed of {its|their} neighbours."), thin, enoughRides)
	}
	return nil
}

// drivingByHour adds up the rides by the hour of their pickup. It leaves out those that go
// nowhere, and those with an absurd duration, which it counts.
func (s *Study) drivingByHour() (byHour [hoursInADay]driving, absurd int) {
	ride := func(i int) driving {
		return driving{rides: 1, distance: s.lengths[i], time: s.slots[i].Free - s.slots[i].Pickup}
	}
	isPlausible := func(r driving) bool { return r.time > 0 && r.time <= replay.LongestRide }
	speeds := make([]float64, 0, len(s.slots))
	for i := range s.slots {
		if r := ride(i); r.distance > 0 && isPlausible(r) {
			speeds = append(speeds, r.speed())
		}
	}
	if len(speeds) == 0 {
		return byHour, 0
	}
	slices.Sort(speeds)
	median := speeds[len(speeds)/2]

	for i, slot := range s.slots {
		switch r := ride(i); {
		case r.distance == 0:
		case !isPlausible(r) || r.speed() > median*absurdSpeed || r.speed() < median/absurdSpeed:
			absurd++
		default:
			byHour[s.in.Trace.HourAt(slot.Pickup)].add(r)
		}
	}
	return byHour, absurd
}

// withNeighbours returns the driving of an hour, together with as many hours on both sides as it takes to have enough rides.
func withNeighbours(byHour [hoursInADay]driving, hour int) driving {
	sum := byHour[hour]
	for apart := 1; apart <= hoursInADay/2 && sum.rides < enoughRides; apart++ {
		earlier := (hour - apart + hoursInADay) % hoursInADay
		later := (hour + apart) % hoursInADay
		sum.add(byHour[earlier])
		if later != earlier {
			sum.add(byHour[later])
		}
	}
	return sum
}

// fourDigits rounds a speed, so that the one which is printed is just the one which is used.
func fourDigits(speed float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(speed, 'g', 4, 64), 64) // it reads what it wrote
	return rounded
}

// Speeds returns those of [replay.Run], or nil unless they are the log's.
func (s *Study) Speeds() []float64 { return slices.Clone(s.speeds) }

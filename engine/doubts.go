package engine

import (
	"fmt"
	"slices"
	"time"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/leastfleet"
)

// fleetDoubts names the faults of a log that raise the most rides under way at
// once. slots are those of some of its rides.
func fleetDoubts(log []replay.Ride, slots []replay.Slot) (doubts []string) {
	least := leastfleet.MostAtOnce(slots)
	without := func(faulty func(replay.Slot) bool) (fleet, rides int) {
		if !slices.ContainsFunc(slots, faulty) {
			return least, 0
		}
		rest := slices.DeleteFunc(slices.Clone(slots), faulty)
		return leastfleet.MostAtOnce(rest), len(slots) - len(rest)
	}
	if fleet, rides := without(func(s replay.Slot) bool { return s.Free-s.Pickup > replay.LongestRide }); fleet < least {
		format := replay.Agree(rides, "%d of the rides {lasts|last} over 3 hours, as when one is not closed properly, and {raises|raise} the fleet that is needed. "+
			"To skip {it|them}, import the log with --max-duration 3h. The most rides under way at once then falls from %d to %d.")
		doubts = append(doubts, fmt.Sprintf(format, rides, least, fleet))
	}
	repeated := repeatedHours(log)
	if fleet, _ := without(func(s replay.Slot) bool { return repeated[hourOf(s.Pickup)] }); fleet < least {
		doubts = append(doubts, fmt.Sprintf("The least fleet is too high: the clocks went back, so the rides of two hours are logged as one. "+
			"Without that hour, at most %d rides are under way at once, and not %d; --from and --until can leave its night out.", fleet, least))
	}
	return doubts
}

func hourOf(t replay.Time) replay.Time { return t - (t%replay.Hour+replay.Hour)%replay.Hour }

// repeatedHours finds the hours that a wall clock showed twice. A ride from the
// first of them into the second ends before it starts, within that one hour.
// Countries change their clocks at night, around an equinox.
func repeatedHours(log []replay.Ride) map[replay.Time]bool {
	hours := map[replay.Time]bool{}
	for i := range log {
		r := &log[i]
		if r.DropoffTime == replay.NoTime || r.DropoffTime >= r.PickupTime || hourOf(r.DropoffTime) != hourOf(r.PickupTime) {
			continue
		}
		t := time.UnixMilli(int64(r.PickupTime)).UTC()
		if (t.Hour() <= 3 || t.Hour() == 23) && slices.Contains([]time.Month{2, 3, 4, 9, 10, 11}, t.Month()) {
			hours[hourOf(r.PickupTime)] = true
		}
	}
	return hours
}

// senseNotes compares a sample of the rides' lengths on the ground with what the log says of them, and tells of a clock that is not the city's.
func (s *Study) senseNotes() (notes []string) {
	const samples = 5000
	trace := s.in.Trace
	if s.scene.Unit == replay.UnitMetre {
		var rides []replay.Measures
		for i := 0; i < len(s.lengths); i += 1 + len(s.lengths)/samples {
			rides = append(rides, replay.MeasuresOf(&trace.Rides[s.scene.Demand.Seq[i]], float64(s.lengths[i])))
		}
		for _, doubt := range replay.Doubts(rides, trace.DistanceUnit) {
			notes = append(notes, "Warning: "+doubt+".")
		}
	}
	if trace.TimeZone == replay.UTC {
		notes = append(notes, "Times and hours are in UTC. For the city's own clock, import the log with --time-zone.")
	}
	return notes
}

// longGap is how long a vehicle may well stand or cruise between two rides. If most
// gaps in a log are longer, then it probably lacks the rides in between.
const longGap = 30 * replay.Minute

// sampleNotes say if the log's vehicles show that it has only some of their rides.
func (s *Study) sampleNotes() []string {
	const enoughPairs = 20
	trace, demand := s.in.Trace, s.scene.Demand
	if len(trace.Vehicles) != len(trace.Rides) {
		return nil
	}
	_, areaOf := demand.Areas()
	lastRide := map[int32]int{} // by vehicle
	pairs, apart := 0, 0
	for ride, at := range demand.Seq {
		vehicle := trace.Vehicles[at]
		if before, seen := lastRide[vehicle]; seen && vehicle != replay.NoVehicle {
			pairs++
			elsewhere := areaOf(demand.Requests[before].Dropoff) != areaOf(demand.Requests[ride].Pickup)
			if elsewhere && s.slots[ride].Pickup-s.slots[before].Free > longGap {
				apart++
			}
		}
		lastRide[vehicle] = ride
	}
	if pairs < enoughPairs || 2*apart <= pairs {
		return nil
	}
	return []string{looksLikeASample(apart, pairs) + " The whole demand would need a larger fleet, but fewer taxis for each ride."}
}

// looksLikeASample opens a note on a log in which so many of the pairs of a vehicle's rides have a [longGap] between them.
func looksLikeASample(apart, pairs int) string {
	return fmt.Sprintf("The log looks like a sample: in %d of %d cases, a vehicle's next ride starts elsewhere after a gap of over %d minutes.",
		apart, pairs, longGap/replay.Minute)
}

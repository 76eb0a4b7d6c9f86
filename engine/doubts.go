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
		doubts = append(doubts, fmt.Sprintf("%d of the rides last over 3 hours, as when a meter is left running. Without them, at most %d rides are under way at once, "+
			"and not %d; import the log with --max-duration 3h to skip them.", rides, fleet, least))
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

package engine

import (
	"fmt"
	"slices"

	"example.com/replay"
)

// LeastFleet returns the most rides of a trace that are under way at once, or 0
// if it has no drop-off times.
func LeastFleet(trace *replay.Trace) int { return mostAtOnce(timed, timedSlots(trace)) }

// FleetDoubts returns remarks on faults in a trace that raise its [LeastFleet].
func FleetDoubts(trace *replay.Trace) []string {
	return fleetDoubts(trace.Rides, timedSlots(trace))
}

var timed = replay.Scope{Timed: true}.Model()

// timedSlots returns nil for a trace without drop-off times.
func timedSlots(trace *replay.Trace) []replay.Slot {
	if !slices.ContainsFunc(trace.Rides, func(r replay.Ride) bool { return r.DropoffTime != replay.NoTime }) {
		return nil
	}
	slots := make([]replay.Slot, len(trace.Rides))
	for i := range slots {
		slots[i] = timed.Slot(&trace.Rides[i])
	}
	return slots
}

// LeastFleet returns the fewest taxis that can serve the study's rides: 1 in
// the paper's model.
func (s *Study) LeastFleet() int { return s.leastFleet }

// mostAtOnce returns the most rides that are under way at the time of a pickup.
func mostAtOnce(model replay.Model, slots []replay.Slot) (most int) {
	endBefore := make([]int32, len(slots)+1) // rides that end just before each pickup
	underWay := 0
	for i, slot := range slots {
		endBefore[i+1+model.Missed(slot.Free, slots[i+1:])]++
		underWay += 1 - int(endBefore[i])
		most = max(most, underWay)
	}
	return most
}

// schedule gives each ride its slot under the study's model, and finds the least fleet.
func (s *Study) schedule() error {
	var withEnd, instant int
	s.slots = make([]replay.Slot, len(s.scene.Demand.Seq))
	for i, at := range s.scene.Demand.Seq {
		ride := &s.in.Trace.Rides[at]
		s.slots[i] = s.model.Slot(ride)
		if ride.DropoffTime != replay.NoTime {
			withEnd++
		}
		if ride.DropoffTime < ride.PickupTime {
			instant++
		}
	}
	s.leastFleet = mostAtOnce(s.model, s.slots)
	if s.model.IsPaper() {
		return nil
	}
	if withEnd == 0 {
		return fmt.Errorf("%s has no drop-off times, which --timed needs; give the log again with --column dropoff_time=HEADER or duration=HEADER, or leave out --timed", s.in.Trace.Name)
	}
	s.note("Timed: a taxi is busy from pickup until drop-off, and the least fleet is %d. "+
		"The empty approach still takes no time. The paper's bounds do not apply.", s.leastFleet)
	s.scene.Notes = append(s.scene.Notes, fleetDoubts(s.in.Trace.Rides, s.slots)...)
	if instant > 0 {
		s.note("%d of the rides lack a drop-off time or end before they start, and were taken to last no time.", instant)
	}
	return nil
}

// note adds a remark to every run of the study.
func (s *Study) note(format string, args ...any) {
	s.scene.Notes = append(s.scene.Notes, fmt.Sprintf(format, args...))
}

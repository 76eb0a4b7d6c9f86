package engine

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/leastfleet"
)

// LeastFleet returns the most rides of a trace that are under way at once, or 0
// if it has no drop-off times.
func LeastFleet(trace *replay.Trace) int { return leastfleet.MostAtOnce(timedSlots(trace)) }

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

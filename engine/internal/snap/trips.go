package snap

import (
	"context"
	"math"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// onTrips takes the ground from the logged distances of the whole trace. Trips
// may join the places into several separate parts; the ground covers the one
// with the most rides.
func (r *roster) onTrips(ctx context.Context, seq []int32) (*Scene, error) {
	trips, unit := r.loggedTrips()
	inScope, _, err := r.scene(seq, everyPlace, "")
	if err != nil {
		return nil, err
	}
	if err := checkTable(r.trace.Name, len(inScope.Demand.Places), ground.GraphBytes(len(r.places), len(trips)), r.memory); err != nil {
		return nil, err
	}
	graph, err := ground.FromTrips(ctx, r.cores, len(r.places), trips)
	if err != nil {
		return nil, err
	}
	parts := graph.Components()
	main := r.busiest(seq, parts.Find)
	s, used, err := r.scene(seq, func(p int32) bool { return parts.Find(p) == main }, "no usable trip connects to the rest")
	if err != nil {
		return nil, err
	}
	s.Unit = unit
	if unit == replay.UnitMilli {
		s.Notes = append(s.Notes, "The log does not name the unit of its distances, so figures are in that unit; --distance-unit m, km, mi or ft gives kilometres.")
	}
	flattenForDrawing(r.trace.Space, s.Demand.Places)
	s.Bytes = ground.TableBytes(len(used))
	s.Ground, err = graph.Table(ctx, r.cores, used, 1)
	return s, err
}

// loggedTrips returns an edge for each ride and each empty leg that has a distance, and their
// unit. It adds the places that only empty legs have.
func (r *roster) loggedTrips() (trips []ground.Edge, unit replay.Unit) {
	trace := r.trace
	// Longer trips are cut to this, so that no sum of them overflows. They are
	// then dropped as absurd, or refused as too long for the table.
	const longest = 1e12
	unit, scale := replay.UnitMetre, trace.DistanceUnit
	if scale == 0 {
		unit, scale = replay.UnitMilli, 1000
	}
	add := func(from, to int32, distance float64) {
		if distance > 0 {
			length := min(max(1, math.Round(distance*scale)), longest)
			trips = append(trips, ground.Edge{A: from, B: to, Length: int64(length)})
		}
	}
	for _, ride := range trace.Rides {
		add(ride.Pickup, ride.Dropoff, ride.Distance)
	}
	index := indexByName(r.places)
	place := func(name string) int32 {
		if _, known := index[name]; !known {
			index[name] = int32(len(r.places))
			r.places = append(r.places, replay.Place{Name: name})
		}
		return index[name]
	}
	for _, leg := range trace.EmptyLegs {
		add(place(leg.From), place(leg.To), leg.Distance)
	}
	return trips, unit
}

// busiest returns the part that has the most rides within it.
func (r *roster) busiest(seq []int32, partOf func(place int32) int32) int32 {
	rides, best := map[int32]int{}, int32(-1)
	for _, i := range seq {
		part := partOf(r.trace.Rides[i].Pickup)
		if part != partOf(r.trace.Rides[i].Dropoff) {
			continue
		}
		rides[part]++
		if rides[part] > rides[best] {
			best = part
		}
	}
	return best
}

package snap

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// chooseGround returns the ground asked for, if the input has what it needs, or
// else the best one at hand.
func chooseGround(in Input) (replay.GroundKind, error) {
	trace, asked := in.Trace, in.Scope.Ground
	if !trace.Named && in.Tree != nil {
		return "", fmt.Errorf("%s has coordinates, and --tree needs rides between the tree's named vertices; use --metric hst or mst", trace.Name)
	}
	hasDistances := trace.Named && slices.ContainsFunc(trace.Rides, func(r replay.Ride) bool { return r.Distance > 0 })
	for _, g := range []struct {
		kind     replay.GroundKind
		possible bool
		needs    string
	}{
		{replay.GroundRoads, in.Roads != nil, "a road network; pass --roads FILE"},
		{replay.GroundTree, in.Tree != nil, "a tree; pass --tree FILE"},
		{replay.GroundStraight, trace.Space != "", "the positions of the places; pass --places FILE"},
		{replay.GroundL1, trace.Space != "", "the positions of the places; pass --places FILE"},
		{replay.GroundTrips, hasDistances, "a log with named places and a distance column; name that with --column distance=HEADER"},
	} {
		if g.possible && (asked == "" || asked == g.kind) {
			return g.kind, nil
		}
		if asked == g.kind {
			return "", fmt.Errorf("%s: --ground %s needs %s", trace.Name, asked, g.needs)
		}
	}
	if asked != "" {
		return "", fmt.Errorf("unknown ground %q; choose straight, l1, trips, roads or tree", asked)
	}
	return "", fmt.Errorf("%s names its places, but has neither positions nor trip distances; pass --places FILE (a CSV of ids with lat and lon, GeoJSON or a zipped shapefile), --roads FILE or --tree FILE", trace.Name)
}

// named lays the named places of a trace on the chosen ground.
func named(ctx context.Context, in Input, seq []int32) (Scene, error) {
	r := newRoster(in)
	switch in.Scope.Ground {
	case replay.GroundTree:
		t, _, err := r.demand(seq, func(int32) bool { return true }, "")
		t.Unit = replay.UnitPlain
		t.chartIfPossible(in.Trace.Space)
		return t, err
	case replay.GroundRoads:
		return r.onRoads(ctx, seq, in.Roads)
	case replay.GroundTrips:
		return r.onTrips(ctx, seq)
	default:
		return r.onPlane(seq, in.Scope.Ground == replay.GroundL1)
	}
}

func (r *roster) onPlane(seq []int32, l1 bool) (Scene, error) {
	t, _, err := r.demand(seq, func(p int32) bool { return r.places[p].Located }, "has no position")
	if err != nil {
		return t, err
	}
	points, unit, err := chartPlaces(r.trace.Space, t.Demand.Places)
	t.Ground, t.Unit = &ground.Plane{Points: points, L1: l1}, unit
	return t, err
}

// chartPlaces moves located places onto a flat map, in whole units.
func chartPlaces(space replay.Space, places []replay.Place) ([]ground.Point, replay.Unit, error) {
	c := newChart(space, len(places), func(i int) replay.Point { return places[i].At })
	points := make([]ground.Point, len(places))
	for i, p := range places {
		at, err := c.locate(p.At)
		if err != nil {
			return nil, "", placeError(p, "is misplaced: "+err.Error())
		}
		points[i] = nearestNode(at, 1)
	}
	for i, at := range points {
		places[i].At = position(at)
	}
	return points, c.unit, nil
}

// chartIfPossible keeps positions that the ground does not need, for drawing
// maps, if all places have one.
func (t *Scene) chartIfPossible(space replay.Space) {
	places := t.Demand.Places
	if len(places) > 0 && !slices.ContainsFunc(places, func(p replay.Place) bool { return !p.Located }) {
		if _, _, err := chartPlaces(space, places); err == nil {
			return
		}
	}
	for i := range places {
		places[i].At, places[i].Located = replay.Point{}, false
	}
}

// onTrips takes the ground from the logged distances of the whole trace. It
// covers the largest group of places that trips connect.
func (r *roster) onTrips(ctx context.Context, seq []int32) (Scene, error) {
	const longest = 1e12 // keeps sums in range; such a trip is dropped or refused later
	unit, scale := replay.UnitMetre, r.trace.DistanceUnit
	if scale == 0 {
		unit, scale = replay.UnitMilli, 1000
	}
	var trips []ground.Edge
	for _, ride := range r.trace.Rides {
		if ride.Distance > 0 {
			trips = append(trips, ground.Edge{A: ride.Pickup, B: ride.Dropoff, Length: int64(min(max(1, math.Round(ride.Distance*scale)), longest))})
		}
	}
	if err := checkDense(r.trace.Name, len(r.places)); err != nil {
		return Scene{}, err
	}
	graph, err := ground.FromTrips(ctx, len(r.places), trips)
	if err != nil {
		return Scene{}, err
	}
	parts := graph.Components()
	main := r.busiest(seq, parts.Find)
	t, used, err := r.demand(seq, func(p int32) bool { return parts.Find(p) == main }, "no usable trip connects to the rest")
	if err != nil {
		return t, err
	}
	if t.Unit = unit; unit == replay.UnitMilli {
		t.Notes = append(t.Notes, "The log does not name the unit of its distances, so figures are in that unit; --distance-unit m, km, mi or ft gives kilometres.")
	}
	t.chartIfPossible(r.trace.Space)
	t.Ground, err = graph.Table(ctx, used, 1)
	return t, err
}

// busiest returns the part that has the most rides within it.
func (r *roster) busiest(seq []int32, partOf func(place int32) int32) int32 {
	rides, best := map[int32]int{}, int32(-1)
	for _, i := range seq {
		if part := partOf(r.trace.Rides[i].Pickup); part == partOf(r.trace.Rides[i].Dropoff) {
			if rides[part]++; rides[part] > rides[best] {
				best = part
			}
		}
	}
	return best
}

func checkDense(trace string, places int) error {
	if places > MaxDensePlaces {
		return fmt.Errorf("%s: %d places are too many for a ground that is no plane; the limit is %d", trace, places, MaxDensePlaces)
	}
	return nil
}

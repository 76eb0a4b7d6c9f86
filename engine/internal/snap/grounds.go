package snap

import (
	"fmt"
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

// checkTable refuses a table of distances among so many places before it is
// built, if it would be too large. graph is the bytes that building it needs besides.
func checkTable(trace string, places int, graph, memory int64) error {
	const wayOut = "take fewer rides with --limit, or use positions with --ground straight"
	if places > MaxDensePlaces {
		return fmt.Errorf("%s: %d places are too many for a ground that is no plane, and the limit is %d; %s", trace, places, MaxDensePlaces, wayOut)
	}
	work := fmt.Sprintf("%s: the distances among %d places need", trace, places)
	return replay.CheckMemory(work, ground.TableBytes(places)+graph, memory, "pass a larger --memory, or "+wayOut)
}

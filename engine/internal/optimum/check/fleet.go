package check

import (
	"context"
	"fmt"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// Fleet returns the fleet that a matching needs, if a vertex cover proves that none is smaller.
//
// previous has, for each ride, the one that its taxi served before, or -1 if it needs a new taxi.
// crowded marks a set of rides that are too many for the rides that they can follow.
//
// The cover has the pickup of each ride that is not crowded, and the drop-off of each ride
// that a crowded one follows. If every ride that needs a new taxi is crowded, the cover is
// as large as the matching. If it also touches every pair that can follow each other, no
// matching is larger.
func Fleet(ctx context.Context, ground metric.Ground, p *problem.Problem, previous []int32, crowded []bool) (fleet int, err error) {
	canFollow := func(ride int, earlier int32) bool {
		return p.MayServe(earlier, ground.Distance(p.Place(earlier), p.Requests[ride].Pickup), ride)
	}
	followed := make([]bool, len(previous))
	covered := make([]bool, len(previous)) // by drop-off
	for ride, earlier := range previous {
		switch {
		case earlier < 0 && crowded[ride]:
			fleet++
		case earlier < 0 || followed[earlier] || !canFollow(ride, earlier):
			return 0, fmt.Errorf("%w: ride %d has no taxi of its own in the least fleet", errUnproven, ride+1)
		default:
			followed[earlier] = true
			covered[earlier] = crowded[ride]
		}
	}

	uncovered := slices.DeleteFunc(p.ByFreeTime(), func(ride int32) bool { return covered[ride] })
	for ride := range previous {
		if !crowded[ride] {
			continue // its pickup is in the cover
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for _, earlier := range uncovered {
			if p.Slots[earlier].Free > p.Slots[ride].Pickup {
				break
			}
			if canFollow(ride, earlier) {
				return 0, fmt.Errorf("%w: ride %d could follow ride %d in a smaller fleet", errUnproven, ride+1, earlier+1)
			}
		}
	}
	return fleet, nil
}

package check

import (
	"context"
	"fmt"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// Fleet returns the fleet of a matching, if a vertex cover proves that none is smaller.
//
// The cover has the pickup of each ride that is not stuck, and the drop-off of each ride
// that a stuck one follows. If every ride without a ride before it is stuck, the cover is
// as large as the matching. If it also touches every pair that can follow each other, no
// matching is larger.
func Fleet(ctx context.Context, ground metric.Ground, p *problem.Problem, before []int32, stuck []bool) (fleet int, err error) {
	canFollow := func(ride int, earlier int32) bool {
		return p.MayServe(earlier, ground.Distance(p.Place(earlier), p.Requests[ride].Pickup), ride)
	}
	followed, covered := make([]bool, len(before)), make([]bool, len(before))
	for ride, earlier := range before {
		switch {
		case earlier < 0 && stuck[ride]:
			fleet++
		case earlier < 0 || followed[earlier] || !canFollow(ride, earlier):
			return 0, fmt.Errorf("%w: ride %d has no taxi of its own in the least fleet", errUnproven, ride+1)
		default:
			followed[earlier], covered[earlier] = true, stuck[ride]
		}
	}
	uncovered := slices.DeleteFunc(p.ByFreeTime(), func(ride int32) bool { return covered[ride] })
	for ride := range before {
		for i := 0; stuck[ride] && i < len(uncovered) && p.Slots[uncovered[i]].Free <= p.Slots[ride].Pickup; i++ {
			if canFollow(ride, uncovered[i]) {
				return 0, fmt.Errorf("%w: ride %d could follow ride %d in a smaller fleet", errUnproven, ride+1, uncovered[i]+1)
			}
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
	return fleet, nil
}

package engine

import (
	"context"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/simulate"
)

// setPlan gives a result its plan, and every figure on the ground, which all follow from that.
func (s *Study) setPlan(r *replay.Result, plan *replay.Plan) {
	total := plan.Total()
	r.Plan = plan
	r.OnGround = plan.Assignment()
	r.GroundCost = new(total.Empty())
	r.Lost = len(s.slots) - total.Served
	r.LostDistance = s.loaded - total.Loaded
	r.MoveCost = new(total.Moved)
	approaches := r.OnGround.SortedApproaches()
	r.Median = nearestRank(approaches, 50)
	r.P95 = nearestRank(approaches, 95)
	if s.scene.AtCentres {
		zeros, _ := slices.BinarySearch(approaches, 1)
		r.ZeroApproaches = &zeros
	}
	if s.model.IsStreet() {
		s.setTimes(r, plan)
	}
}

// setTimes gives a result the figures that need the street model's clock.
func (s *Study) setTimes(r *replay.Result, plan *replay.Plan) {
	if use := plan.TimeUse(s.working...); use.Elapsed > 0 {
		loaded, empty := use.Shares(plan.Taxis())
		r.LoadedShare = &loaded
		r.ApproachShare = &empty
	}
	approaches, waits := plan.SortedTimes(s.slots)
	r.MedianApproachTime = nearestRank(approaches, 50)
	r.P95ApproachTime = nearestRank(approaches, 95)
	r.MedianWait = nearestRank(waits, 50)
	r.P90Wait = nearestRank(waits, 90)
	r.TotalWait = new(plan.TotalWait(s.slots))
}

// setAssignment is setPlan for an assignment that no policy decides ride by ride.
func (s *Study) setAssignment(ctx context.Context, r *replay.Result, scenario *simulate.Scenario, taxis []int32) error {
	plan, err := simulate.Follow(ctx, scenario, taxis)
	if err != nil {
		return err
	}
	s.setPlan(r, plan)
	return nil
}

// nearestRank returns the least of some sorted values that so many percent of them do not exceed, or nil if there are none.
func nearestRank[T any](sorted []T, percent int) *T {
	if len(sorted) == 0 {
		return nil
	}
	rank := (len(sorted)*percent + 99) / 100
	return new(sorted[rank-1])
}

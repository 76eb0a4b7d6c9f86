package engine

import (
	"context"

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
	if approaches := r.OnGround.SortedApproaches(); len(approaches) > 0 {
		r.Median = new(nearestRank(approaches, 50))
		r.P95 = new(nearestRank(approaches, 95))
	}
	if !s.model.IsStreet() {
		return
	}
	if period := s.period(); period.Length() > 0 {
		loaded, empty := plan.TimeUse(period).Shares(plan.Taxis())
		r.LoadedShare = &loaded
		r.ApproachShare = &empty
	}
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

// nearestRank returns the least of some sorted values that so many percent of them do not exceed.
func nearestRank(sorted []int64, percent int) int64 {
	rank := (len(sorted)*percent + 99) / 100
	return sorted[rank-1]
}

// period returns the time of which a fleet's shares are taken: from the first pickup to the last drop-off.
func (s *Study) period() replay.Period {
	period := replay.Period{From: s.slots[0].Pickup, Until: s.slots[0].Pickup}
	for _, slot := range s.slots {
		period.Until = max(period.Until, slot.Free)
	}
	return period
}

package engine

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/score"
)

// setGround fills in the figures that follow from an assignment on the ground.
func setGround(r *replay.Result, game *score.Game, cost int64, a *replay.Assignment) {
	r.GroundCost = &cost
	r.OnGround = a
	served := make([]int64, 0, len(a.Approaches))
	for i, taxi := range a.Taxis {
		if taxi == replay.Lost {
			r.Lost++
			r.LostDistance += game.Ground.Distance(game.Requests[i].Pickup, game.Requests[i].Dropoff)
		} else {
			served = append(served, a.Approaches[i])
		}
	}
	if len(served) > 0 {
		slices.Sort(served)
		nearestRank := func(percent int) *int64 { return new(served[(len(served)*percent+99)/100-1]) }
		r.Median = nearestRank(50)
		r.P95 = nearestRank(95)
	}
	if game.Model.IsStreet() {
		r.LoadedShare, r.ApproachShare = timeShares(game, a)
	}
}

// timeShares returns the parts of the fleet's time that it is loaded and that it drives
// empty, from the first pickup to the last drop-off. Both are nil if that is no time.
func timeShares(game *score.Game, a *replay.Assignment) (loaded, approaching *float64) {
	begin, end := game.Slots[0].Pickup, game.Slots[0].Pickup
	for _, slot := range game.Slots {
		end = max(end, slot.Free)
	}
	if end == begin {
		return nil, nil
	}
	var riding, driving float64
	for i, slot := range game.Slots {
		from, until := game.Model.EmptyDrive(slot, a.Taxis[i], a.Approaches[i])
		driving += float64(max(0, min(until, end)-max(from, begin)))
		if a.Taxis[i] != replay.Lost {
			riding += float64(slot.Free - slot.Pickup)
		}
	}
	all := float64(end-begin) * float64(len(game.Start))
	return new(riding / all), new(driving / all)
}

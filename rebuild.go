package replay

import "slices"

// PlanOf returns the legs of one of the run's results, or nil if it has nothing on the ground.
// A result without a Plan gets the one that [Run.RebuildPlan] makes without the ground.
func (r *Run) PlanOf(result *Result) *Plan {
	if result.Plan != nil || result.OnGround == nil {
		return result.Plan
	}
	return r.RebuildPlan(result.OnGround, nil)
}

// RebuildPlan returns the legs of an assignment, as database formats 1 and 2 hold it. The run
// must have its Instance. If that lacks its Trace, the legs have no times.
//
// An assignment does not say how long a ride is, or which taxi moved to a lost one. Both follow
// from the ground's distances. If distance is nil they are [Unknown], and so is the place that
// a taxi comes from if it may have moved.
func (r *Run) RebuildPlan(a *Assignment, distance func(from, to int32) int64) *Plan {
	in := r.Instance
	model := r.Scope.Model()
	hasTimes := !model.IsPaper() && in.Trace != nil
	plan := NewPlan(in.Start, in.Demand.Requests)
	places := slices.Clone(in.Start)
	free := slices.Repeat([]Time{Always}, len(places))
	add := func(leg Leg) {
		if !hasTimes {
			leg.Depart = NoTime
			leg.Arrive = NoTime
		}
		plan.Add(leg)
		if leg.Taxi != Unknown {
			places[leg.Taxi] = leg.To
			free[leg.Taxi] = leg.Arrive
		}
	}

	for i, request := range in.Demand.Requests {
		var slot Slot
		if hasTimes {
			slot = model.Slot(new(in.Ride(i)))
		}
		empty := Leg{Taxi: a.Taxis[i], Ride: int32(i), From: Unknown, To: request.Pickup, Distance: a.Approaches[i]}
		empty.Depart, empty.Arrive = model.EmptyDrive(slot, a.Taxis[i], a.Approaches[i])
		switch {
		case a.Taxis[i] != Lost:
			empty.From = places[empty.Taxi]
			add(empty)
			ride := Leg{Kind: RideLeg, Taxi: empty.Taxi, Ride: int32(i), From: request.Pickup, To: request.Dropoff, Distance: Unknown}
			ride.Depart = slot.Pickup
			ride.Arrive = slot.Free
			if distance != nil {
				ride.Distance = distance(ride.From, ride.To)
			}
			add(ride)
		case a.Approaches[i] > 0: // no move has a length of 0, since a free taxi at the pickup would have served
			empty.Kind = MoveLeg
			empty.Taxi, empty.From = findMover(empty, places, free, distance)
			add(empty)
		}
	}
	return plan
}

// findMover returns the taxi that made a move to a lost ride, and its place. That was the
// nearest free one, and of several the lowest. If it cannot be told, then any free taxi may
// have left, so it forgets the places of them all.
func findMover(move Leg, places []int32, free []Time, distance func(from, to int32) int64) (taxi, place int32) {
	for taxi, place := range places {
		if distance != nil && place != Unknown && free[taxi] <= move.Depart && distance(place, move.To) == move.Distance {
			return int32(taxi), place
		}
	}
	for taxi := range places {
		if free[taxi] <= move.Depart {
			places[taxi] = Unknown
		}
	}
	return Unknown, Unknown
}

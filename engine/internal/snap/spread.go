package snap

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
)

// roundingOf returns the step to which a log's pickup times are rounded: a quarter of an
// hour, a half or a whole one. It returns 0 if they are finer, or if there are too few to tell.
func roundingOf(rides []replay.Ride) replay.Time {
	const quarter = replay.Hour / 4
	const fewRides, fewTimes = 20, 10
	step := replay.Hour
	times := 0 // that are distinct
	for i, ride := range rides {
		for step >= quarter && ride.PickupTime%step != 0 {
			step /= 2
		}
		if step < quarter {
			return 0
		}
		if i == 0 || ride.PickupTime != rides[i-1].PickupTime {
			times++
		}
	}
	switch {
	case len(rides) < fewRides || times == len(rides): // rides that never share a time may keep a timetable
		return 0
	case times < fewTimes: // they may fall on the hour by chance
		return quarter
	}
	return step
}

// spreadTimes delays each ride of a log with rounded times by a part of one step, and sorts them
// again. Rides that one vehicle has at one time are delayed alike, and so keep their order.
func (s *Scene) spreadTimes(trace *replay.Trace) {
	const second = replay.Minute / 60
	step := roundingOf(trace.Rides)
	if step == 0 {
		return
	}
	type spread struct {
		request     replay.Request
		position    int32
		time, delay replay.Time
	}
	demand := s.Demand
	rides := make([]spread, len(demand.Seq))
	for i, position := range demand.Seq {
		logged := trace.Rides[position].PickupTime
		who := int64(position)
		if len(trace.Vehicles) == len(trace.Rides) && trace.Vehicles[position] != replay.NoVehicle {
			who = -1 - int64(trace.Vehicles[position])
		}
		delay := replay.Time(draw(forTime, who, int64(logged))%uint64(step/second)) * second
		rides[i] = spread{request: demand.Requests[i], position: position, time: logged + delay, delay: delay}
	}
	slices.SortStableFunc(rides, func(a, b spread) int { return cmp.Compare(a.time, b.time) })

	demand.Delays = make([]replay.Time, len(rides))
	for i, ride := range rides {
		demand.Requests[i] = ride.request
		demand.Seq[i] = ride.position
		demand.Delays[i] = ride.delay
	}
	s.Notes = append(s.Notes, fmt.Sprintf("The log's times look rounded to %d minutes, so each ride was moved to a random moment within that step, and keeps its duration. --no-scatter keeps the times.",
		step/replay.Minute))
}

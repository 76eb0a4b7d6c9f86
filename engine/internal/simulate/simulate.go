// Package simulate drives a fleet through a sequence of rides, and records its legs. It makes
// every plan of a run, in every model.
//
// The clock goes from one event to the next. A ride becomes known, or a taxi becomes available.
// A dispatcher answers by sending taxis off. It is either a policy, whose decisions are checked
// against the rules ([Play]), or an assignment that is known in advance ([Follow]).
//
// In the paper's model, all events happen at one moment, in the order of the trace.
package simulate

import (
	"context"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/queue"
	"example.com/replay/engine/metric"
)

// Scenario is what every policy of a run is given alike.
type Scenario struct {
	Tree     *metric.Tree
	Ground   metric.Ground
	Model    replay.Model
	Start    []int32 // each taxi's first place
	Requests []replay.Request
	Slots    []replay.Slot                  // by request
	Lengths  []int64                        // by request: from its pickup to its drop-off, on the ground
	Logged   func(request int) *replay.Ride // the ride as the trace has it
}

// dispatcher decides what the taxis do.
type dispatcher interface {
	// taxiAvailable says that a taxi will be free by the pickup of any ride that becomes known from now on.
	taxiAvailable(taxi int)
	// rideKnown must serve the ride, or leave it lost.
	rideKnown(ctx context.Context, ride int) error
}

// simulation is the true state of the taxis.
type simulation struct {
	*Scenario
	dispatcher dispatcher
	plan       *replay.Plan
	now        replay.Time

	// Where and when each taxi's last leg ends. A drive is never cut short, so that is all that matters of it.
	places []int32
	free   []replay.Time

	unavailable queue.Queue // taxis, by the time at which they become available
	hasClock    bool        // legs get their times
}

func newSimulation(scenario *Scenario) *simulation {
	s := &simulation{
		Scenario: scenario,
		plan:     replay.NewPlan(scenario.Start, scenario.Requests),
		now:      scenario.Model.Known(scenario.Slots[0]),
		places:   slices.Clone(scenario.Start),
		free:     slices.Repeat([]replay.Time{replay.Always}, len(scenario.Start)),
		hasClock: !scenario.Model.IsPaper(),
	}
	s.unavailable.ResetAt(int64(s.now))
	return s
}

// run hands each event to a dispatcher, in order of time, until no ride is left. At one moment,
// taxis come before rides. It tells progress how many more rides have been dealt with.
func (s *simulation) run(ctx context.Context, d dispatcher, progress func(rides int)) error {
	const reportEvery = 64
	s.dispatcher = d
	for ride := 0; ride < len(s.Requests); {
		known := s.Model.Known(s.Slots[ride])
		if s.unavailable.HasWithin(int64(known)) {
			taxi, at, _ := s.unavailable.Pop()
			s.now = replay.Time(at)
			d.taxiAvailable(int(taxi))
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s.now = known
		if err := d.rideKnown(ctx, ride); err != nil {
			return fmt.Errorf("ride %d: %w", ride+1, err)
		}
		ride++
		if ride%reportEvery == 0 {
			progress(reportEvery)
		}
	}
	return nil
}

// approach returns how far a taxi has to drive to a ride's pickup.
func (s *simulation) approach(taxi, ride int) int64 {
	return s.Ground.Distance(s.places[taxi], s.Requests[ride].Pickup)
}

// serve has a taxi drive an approach of some length, so that it arrives just in time, and then carry the ride.
func (s *simulation) serve(taxi, ride int, approach int64) {
	request, slot := s.Requests[ride], s.Slots[ride]
	leg := replay.Leg{
		Kind: replay.ApproachLeg, Taxi: int32(taxi), Ride: int32(ride), From: s.places[taxi], To: request.Pickup,
		Depart: replay.NoTime, Arrive: replay.NoTime, Distance: approach,
	}
	if s.hasClock {
		leg.Depart = s.Model.SetOff(slot, approach)
		leg.Arrive = slot.Pickup
	}
	s.plan.AddRide(leg, slot.Free-slot.Pickup, s.Lengths[ride])
	s.await(taxi, request.Dropoff, slot.Free)
}

// move sends a taxi to a place, as soon as it is free. cause is a lost ride, or replay.NoRide.
// The model must have a clock. A move keeps the pace of the moment at which it is ordered.
func (s *simulation) move(taxi int, to int32, cause int) {
	distance := s.Ground.Distance(s.places[taxi], to)
	depart := max(s.now, s.free[taxi])
	arrive := depart + s.Model.Pace().Drive(s.now, distance)
	s.plan.Add(replay.Leg{
		Kind: replay.MoveLeg, Taxi: int32(taxi), Ride: int32(cause), From: s.places[taxi], To: to,
		Depart: depart, Arrive: arrive, Distance: distance,
	})
	s.await(taxi, to, arrive)
}

// await notes where and when a taxi that was just sent off will be free. It is available again
// from the moment at which a ride would become known whose pickup is just then.
func (s *simulation) await(taxi int, place int32, free replay.Time) {
	s.places[taxi] = place
	s.free[taxi] = free
	available := s.Model.Known(replay.Slot{Pickup: free})
	if available <= s.now {
		s.dispatcher.taxiAvailable(taxi)
		return
	}
	s.unavailable.Push(int32(taxi), int64(available))
}

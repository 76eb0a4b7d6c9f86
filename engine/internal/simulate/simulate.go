// Package simulate drives a fleet through a sequence of rides, and records its legs. It makes
// every plan of a run, in every model.
//
// The clock goes from one event to the next. A ride becomes known, a taxi becomes available, or the
// dispatcher's alarm rings. A dispatcher answers by sending taxis off. It is either a policy, whose
// decisions are checked against the rules ([Play]), or an assignment that is known in advance ([Follow]).
//
// In the paper's model, all events happen at one moment, in the order of the trace.
package simulate

import (
	"context"
	"fmt"
	"math"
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
	Places   int     // how many the ground has
	Start    []int32 // each taxi's first place
	Requests []replay.Request
	Slots    []replay.Slot                 // by request
	Lengths  []int64                       // by request: from its pickup to its drop-off, on the ground
	Logged   func(request int) replay.Ride // the ride with its times, in any model
}

// dispatcher decides what the taxis do.
type dispatcher interface {
	// taxiAvailable says that a taxi will be free by the latest pickup of any ride that becomes known from now on.
	taxiAvailable(taxi int)
	// rideKnown serves the ride, keeps it for later, or leaves it lost.
	rideKnown(ctx context.Context, ride int) error
	// alarm returns when to call ring, or never. That is no earlier than now.
	alarm() replay.Time
	ring(ctx context.Context) error
}

// never is the time of an event that does not come.
const never replay.Time = math.MaxInt64

// simulation is the true state of the taxis.
type simulation struct {
	*Scenario
	dispatcher dispatcher
	plan       *replay.Plan
	now        replay.Time
	next       int // the first ride that is not known yet

	// Where and when each taxi's last leg ends. A drive is never cut short, so that is all that matters of it.
	places []int32
	free   []replay.Time

	// A taxi is available once it will be free within the horizon, which is the notice and the wait.
	horizon     replay.Time
	available   []bool
	unavailable queue.Queue // taxis, by the time at which they become available; an entry may be outdated
	hasClock    bool        // legs get their times
}

func newSimulation(scenario *Scenario) *simulation {
	s := &simulation{
		Scenario:  scenario,
		plan:      replay.NewPlan(scenario.Start, scenario.Requests),
		now:       scenario.Model.Known(scenario.Slots[0]),
		places:    slices.Clone(scenario.Start),
		free:      slices.Repeat([]replay.Time{replay.Always}, len(scenario.Start)),
		horizon:   scenario.Model.Notice() + scenario.Model.Wait(),
		available: slices.Repeat([]bool{true}, len(scenario.Start)),
		hasClock:  !scenario.Model.IsPaper(),
	}
	s.unavailable.ResetAt(int64(s.now))
	return s
}

// run hands each event to a dispatcher, in order of time, until none is left. At one moment, taxis
// come first, then the alarm, and then rides. It tells progress how many more rides have become known.
func (s *simulation) run(ctx context.Context, d dispatcher, progress func(rides int)) error {
	const reportEvery = 64
	s.dispatcher = d
	for ctx.Err() == nil {
		alarm := d.alarm()
		if s.next < len(s.Requests) && s.known(s.next) < alarm {
			s.advance(s.known(s.next))
			s.next++
			if err := d.rideKnown(ctx, s.next-1); err != nil {
				return fmt.Errorf("ride %d: %w", s.next, err)
			}
			if s.next%reportEvery == 0 {
				progress(reportEvery)
			}
			continue
		}
		if alarm == never {
			return nil
		}
		s.advance(alarm)
		if err := d.ring(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// known returns when a ride becomes known.
func (s *simulation) known(ride int) replay.Time { return s.Model.Known(s.Slots[ride]) }

// advance moves the clock on, and tells the dispatcher of the taxis that become available meanwhile.
func (s *simulation) advance(to replay.Time) {
	s.now = to
	for s.unavailable.HasWithin(int64(to)) {
		taxi, _, _ := s.unavailable.Pop()
		if !s.available[taxi] && s.free[taxi] <= to+s.horizon { // otherwise it was sent on since
			s.available[taxi] = true
			s.dispatcher.taxiAvailable(int(taxi))
		}
	}
}

// approach returns how far a taxi has to drive to a ride's pickup.
func (s *simulation) approach(taxi, ride int) int64 {
	return s.Ground.Distance(s.places[taxi], s.Requests[ride].Pickup)
}

// serve has a taxi drive an approach of some length, so that it arrives just in time, and then carry the ride.
func (s *simulation) serve(taxi, ride int, approach int64) {
	drive := replay.Period{From: replay.NoTime, Until: replay.NoTime}
	if slot := s.Slots[ride]; s.hasClock {
		drive = replay.Period{From: s.Model.SetOff(slot, approach), Until: slot.Pickup}
	}
	s.serveBy(drive, taxi, ride, approach)
}

// serveAtOnce is serve for a taxi that sets off as soon as it is free. Then either the taxi or the rider waits.
func (s *simulation) serveAtOnce(taxi, ride int, approach int64) {
	drive := replay.Period{From: max(s.now, s.free[taxi]), Until: s.arrival(taxi, approach, s.Slots[ride].Pickup)}
	s.serveBy(drive, taxi, ride, approach)
}

// arrival returns when a taxi that is sent now ends an approach to a ride that is wanted at some time.
func (s *simulation) arrival(taxi int, approach int64, wanted replay.Time) replay.Time {
	return max(s.now, s.free[taxi]) + s.Model.Pace().Drive(wanted, approach)
}

// serveBy records an approach that takes some period, and the ride.
func (s *simulation) serveBy(drive replay.Period, taxi, ride int, approach int64) {
	request, slot := s.Requests[ride], s.Slots[ride]
	pickup := max(slot.Pickup, drive.Until)
	duration := slot.Free - slot.Pickup
	leg := replay.Leg{
		Kind: replay.ApproachLeg, Taxi: int32(taxi), Ride: int32(ride), From: s.places[taxi], To: request.Pickup,
		Depart: drive.From, Arrive: drive.Until, Distance: approach,
	}
	if s.hasClock && drive.Until < pickup {
		s.plan.Add(leg)
		s.plan.Add(replay.Leg{
			Kind: replay.RideLeg, Taxi: leg.Taxi, Ride: leg.Ride, From: request.Pickup, To: request.Dropoff,
			Depart: pickup, Arrive: pickup + duration, Distance: s.Lengths[ride],
		})
	} else {
		s.plan.AddRide(leg, duration, s.Lengths[ride])
	}
	s.await(taxi, request.Dropoff, pickup+duration)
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

// await notes where and when a taxi that was just sent off will be free.
func (s *simulation) await(taxi int, place int32, free replay.Time) {
	s.places[taxi] = place
	s.free[taxi] = free
	s.available[taxi] = free <= s.now+s.horizon
	if s.available[taxi] {
		s.dispatcher.taxiAvailable(taxi)
		return
	}
	s.unavailable.Push(int32(taxi), int64(free-s.horizon))
}

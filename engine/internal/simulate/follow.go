package simulate

import (
	"context"

	"example.com/replay"
)

// Follow returns the legs of an assignment, which has a taxi or replay.Lost for each ride.
//
// It checks nothing, as the optimum has passed a check of its own.
func Follow(ctx context.Context, scenario *Scenario, taxis []int32) (*replay.Plan, error) {
	s := newSimulation(scenario)
	if err := s.run(ctx, assigned{s, taxis}, func(int) {}); err != nil {
		return nil, err
	}
	return s.plan, nil
}

// assigned is the dispatcher that follows an assignment.
type assigned struct {
	*simulation
	taxis []int32
}

func (assigned) taxiAvailable(int)          {}
func (assigned) alarm() replay.Time         { return never }
func (assigned) ring(context.Context) error { return nil }

func (a assigned) rideKnown(_ context.Context, ride int) error {
	if taxi := int(a.taxis[ride]); taxi != replay.Lost {
		a.serve(taxi, ride, a.approach(taxi, ride))
	}
	return nil
}

// Turn is a ride in the work of the vehicle that served it.
type Turn struct {
	Ride, Taxi int32
	// Resumes says that the vehicle came here on a ride that is not known, so that it has no approach.
	Resumes bool
}

// Retrace is [Follow] for a log, which gives each vehicle's rides in an order of its own. What they
// did is taken as it stands, even where a taxi's legs then overlap.
func Retrace(ctx context.Context, scenario *Scenario, turns []Turn) (*replay.Plan, error) {
	s := newSimulation(scenario)
	s.dispatcher = assigned{simulation: s} // which ignores what it is told
	for i, turn := range turns {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		taxi, ride := int(turn.Taxi), int(turn.Ride)
		if turn.Resumes {
			s.places[taxi] = s.Requests[ride].Pickup
		}
		s.serve(taxi, ride, s.approach(taxi, ride))
	}
	return s.plan, nil
}

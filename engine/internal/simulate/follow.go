package simulate

import (
	"context"

	"example.com/replay"
)

// Follow returns the legs of an assignment, which has a taxi or replay.Lost for each ride.
//
// It checks nothing. The optimum has passed a check of its own, and what a log's vehicles
// did is taken as it stands, even where a taxi's legs then overlap.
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

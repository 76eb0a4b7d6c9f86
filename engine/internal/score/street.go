package score

import (
	"context"
	"fmt"
	"math"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/policy"
)

// serveOnStreet has the policy choose, if any taxi can get to the ride in time. Its moves
// on the tree are its own affair, since no cost is counted there.
func (s *Score) serveOnStreet(ctx context.Context, f *fleet, p policy.Policy, ride replay.Request) error {
	nearest := f.Nearest(ride.Pickup)
	if nearest == ground.NoTaxi {
		s.lose(f, p, ride)
		return nil
	}
	decision, err := f.ask(ctx, p)
	if err != nil {
		return err
	}
	taxi := decision.Taxi
	if taxi < 0 || taxi >= len(f.places) {
		return fmt.Errorf("the policy chose taxi %d, and there is none of that number", taxi)
	}
	if !f.inTime(taxi, f.approach(taxi)) {
		s.Overruled++
		if f.idle(taxi) {
			f.freed = append(f.freed, taxi) // the policy takes it to be gone
		}
		taxi = nearest
		f.withdraw(p, taxi)
	}
	s.serve(f, taxi)
	return nil
}

// lose gives a ride up. A taxi that is free at the moment of notice may drive to its pickup.
func (s *Score) lose(f *fleet, p policy.Policy, ride replay.Request) {
	s.Taxis[f.now] = replay.Lost
	if w, ok := p.(policy.Watcher); ok {
		w.Lost(ride)
	}
	model := f.game.Model
	if !model.Repositions() {
		return
	}
	known := model.Known(f.game.Slots[f.now])
	taxi, distance := f.idleTaxis().Nearest(ride.Pickup, math.MaxInt64, func(taxi int, _ int64) bool { return f.free[taxi] <= known })
	if taxi == ground.NoTaxi {
		return
	}
	s.Ground += distance
	s.Approaches[f.now] = distance
	f.withdraw(p, taxi)
	f.dispatch(taxi, ride.Pickup, known+model.Drive(distance))
}

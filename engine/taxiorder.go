package engine

import (
	"cmp"
	"context"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/policy"
)

// hideTaxiOrder returns a definition whose policy sees the taxis numbered in order of their places.
//
// The log's vehicles are numbered in order of their first rides, and start at those pickups. In
// that order, their places would tell a policy where the next rides begin. This wraps the policy
// and not the scenario, so that a guard around it still breaks ties as dc does.
func hideTaxiOrder(d policy.Definition) policy.Definition {
	hidden := d
	hidden.Open = func(ctx context.Context, s policy.Setup) (policy.Policy, error) {
		p, err := d.Start(ctx, s)
		return &reordered{inner: p, taxis: s.Taxis}, err
	}
	if d.Parse != nil {
		hidden.Parse = func(argument string, lookup func(string) (policy.Definition, error)) (policy.Definition, error) {
			member, err := d.Parse(argument, lookup)
			return hideTaxiOrder(member), err
		}
	}
	return hidden
}

// reordered translates the numbers of taxis. It is a policy to the simulator, and a fleet to the inner policy.
type reordered struct {
	inner           policy.Policy
	taxis           int
	fleet           policy.Fleet
	original, shown []int32 // each is the other's inverse
	approaches      []int64
}

func (r *reordered) Choose(ctx context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	r.fleet = fleet
	if r.original == nil {
		r.original = sortedNumbers(r.taxis, func(a, b int32) int { return cmp.Compare(fleet.Place(int(a)), fleet.Place(int(b))) })
		r.shown = inverse(r.original)
	}
	chosen, err := r.inner.Choose(ctx, ride, r)
	decision := policy.Decision{Taxi: r.translate(chosen.Taxi)}
	for _, move := range chosen.Moves {
		move.Taxi = r.translate(move.Taxi)
		decision.Moves = append(decision.Moves, move)
	}
	return decision, err
}

// translate returns the simulator's number for a taxi. It leaves one that does not exist for the simulator to refuse.
func (r *reordered) translate(taxi int) int {
	if taxi < 0 || taxi >= r.taxis {
		return taxi
	}
	return int(r.original[taxi])
}

func (r *reordered) Lost(ride replay.Request) {
	if watcher, ok := r.inner.(policy.Watcher); ok {
		watcher.Lost(ride)
	}
}

// Withdrawn is never called before the first Choose, as it concerns a taxi that the policy has heard of.
func (r *reordered) Withdrawn(taxi int, place int32) {
	if watcher, ok := r.inner.(policy.Watcher); ok {
		watcher.Withdrawn(int(r.shown[taxi]), place)
	}
}

func (r *reordered) Close() error { return policy.Close(r.inner) }

func (r *reordered) Place(taxi int) int32 { return r.fleet.Place(r.translate(taxi)) }

func (r *reordered) BusyFor(taxi int) int { return r.fleet.BusyFor(r.translate(taxi)) }

func (r *reordered) Booked() []policy.Booking { return r.fleet.Booked() }

func (r *reordered) Times() (pickup, dropoff replay.Time) { return policy.Times(r.fleet) }

func (r *reordered) Approaches(place int32) []int64 {
	approaches := r.fleet.Approaches(place)
	r.approaches = r.approaches[:0]
	for _, taxi := range r.original {
		r.approaches = append(r.approaches, approaches[taxi])
	}
	return r.approaches
}

// Freed sorts the taxis, since at the first ride they come in the original order.
func (r *reordered) Freed() (freed []int) {
	for _, taxi := range r.fleet.Freed() {
		freed = append(freed, int(r.shown[taxi]))
	}
	slices.Sort(freed)
	return freed
}

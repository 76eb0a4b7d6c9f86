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
		r := &reordered{inner: p, taxis: s.Taxis}
		if planner, ok := p.(policy.Planner); ok {
			return reorderedPlanner{r, planner}, err
		}
		return r, err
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
	r.settleOrder(fleet.Place)
	chosen, err := r.inner.Choose(ctx, ride, r)
	decision := policy.Decision{Taxi: r.translate(chosen.Taxi), Hold: chosen.Hold, Orders: r.translateOrders(chosen.Orders)}
	for _, move := range chosen.Moves {
		move.Taxi = r.translate(move.Taxi)
		decision.Moves = append(decision.Moves, move)
	}
	return decision, err
}

// settleOrder numbers the taxis, the first time that the inner policy is to see them.
func (r *reordered) settleOrder(placeOf func(taxi int) int32) {
	if r.original == nil {
		r.original = sortedNumbers(r.taxis, func(a, b int32) int { return cmp.Compare(placeOf(int(a)), placeOf(int(b))) })
		r.shown = inverse(r.original)
	}
}

// reorderedPlanner is reordered for an inner policy that is a planner.
type reorderedPlanner struct {
	*reordered
	planner policy.Planner
}

func (r reorderedPlanner) Wake(ctx context.Context, street policy.Street) (policy.Orders, error) {
	r.settleOrder(street.Place)
	orders, err := r.planner.Wake(ctx, reorderedStreet{street, r.reordered})
	return r.translateOrders(orders), err
}

func (r *reordered) translateOrders(shown policy.Orders) policy.Orders {
	orders := policy.Orders{WakeIn: shown.WakeIn}
	for _, pairing := range shown.Serve {
		pairing.Taxi = r.translate(pairing.Taxi)
		orders.Serve = append(orders.Serve, pairing)
	}
	for _, drive := range shown.Drive {
		drive.Taxi = r.translate(drive.Taxi)
		orders.Drive = append(orders.Drive, drive)
	}
	return orders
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

func (r *reordered) Notes() []string {
	if annotator, ok := r.inner.(policy.Annotator); ok {
		return annotator.Notes()
	}
	return nil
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

func (r *reordered) Street() policy.Street {
	if street := policy.StreetOf(r.fleet); street != nil {
		return reorderedStreet{street, r}
	}
	return nil
}

// reorderedStreet is the street as the inner policy sees it.
type reorderedStreet struct {
	policy.Street
	numbers *reordered
}

func (s reorderedStreet) Place(taxi int) int32 { return s.Street.Place(s.numbers.translate(taxi)) }

func (s reorderedStreet) Free(taxi int) replay.Time { return s.Street.Free(s.numbers.translate(taxi)) }

// Offers asks for them all, since ties must go by the numbers shown.
func (s reorderedStreet) Offers(ride policy.Hail, most int) []policy.Offer {
	offers := s.Street.Offers(ride, s.numbers.taxis)
	for i := range offers {
		offers[i].Taxi = int(s.numbers.shown[offers[i].Taxi])
	}
	slices.SortFunc(offers, policy.Offer.Compare)
	return offers[:min(max(0, most), len(offers))]
}

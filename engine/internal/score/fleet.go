package score

import (
	"context"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

const nobody = -1

// fleet is the true state of the taxis. It implements [policy.Fleet], and hands
// out only copies.
type fleet struct {
	game      *Game
	lookahead int
	now       int // the ride being served

	places []int32        // on the ground
	points []metric.Point // on the tree
	free   []replay.Time

	// The taxis that become idle just before each ride form a linked list.
	firstDue []int32 // by ride
	nextDue  []int32 // by taxi

	finder *ground.Finder // of the idle taxis, once it is needed

	freed      []int // since the policy was last asked
	approaches []int64
	bookings   []policy.Booking
}

func newFleet(g *Game, lookahead int) *fleet {
	k := len(g.Start)
	f := &fleet{
		game: g, lookahead: lookahead,
		places: make([]int32, k), points: make([]metric.Point, k), free: make([]replay.Time, k),
		firstDue: slices.Repeat([]int32{nobody}, len(g.Requests)+1), nextDue: make([]int32, k), approaches: make([]int64, k),
	}
	for taxi, place := range slices.Backward(g.Start) {
		f.send(taxi, place, replay.Always, 0)
	}
	return f
}

// send puts a taxi at a place, where it is free from some time on. next is the
// first ride still to be served.
func (f *fleet) send(taxi int, place int32, free replay.Time, next int) {
	f.places[taxi] = place
	f.points[taxi] = metric.Point{Vertex: place}
	f.free[taxi] = free
	due := next + f.game.Model.Missed(free, f.game.Slots[next:])
	f.nextDue[taxi] = f.firstDue[due]
	f.firstDue[due] = int32(taxi)
}

// dispatch sends an idle taxi off for the current ride.
func (f *fleet) dispatch(taxi int, to int32, free replay.Time) {
	if f.finder != nil {
		f.finder.Remove(taxi, f.places[taxi])
	}
	f.send(taxi, to, free, f.now+1)
}

// withdraw lets a policy know that an idle taxi is about to be dispatched without its choice.
func (f *fleet) withdraw(p policy.Policy, taxi int) {
	if at := slices.Index(f.freed, taxi); at >= 0 {
		f.freed = slices.Delete(f.freed, at, at+1)
	} else if w, ok := p.(policy.Watcher); ok {
		w.Withdrawn(taxi, f.places[taxi])
	}
}

func (f *fleet) ask(ctx context.Context, p policy.Policy) (policy.Decision, error) {
	decision, err := p.Choose(ctx, f.game.Requests[f.now], f)
	f.freed = f.freed[:0]
	return decision, err
}

func (f *fleet) advance(ride int) {
	f.now = ride
	for taxi := f.firstDue[ride]; taxi != nobody; taxi = f.nextDue[taxi] {
		f.freed = append(f.freed, int(taxi))
		if f.finder != nil {
			f.finder.Add(int(taxi), f.places[taxi])
		}
	}
}

func (f *fleet) idle(taxi int) bool {
	return taxi >= 0 && taxi < len(f.free) && f.game.Model.MayServe(f.free[taxi], 0, f.game.Slots[f.now])
}

// inTime reports whether a taxi with an approach of some length can serve the current ride.
func (f *fleet) inTime(taxi int, approach int64) bool {
	model, slot := &f.game.Model, f.game.Slots[f.now]
	return model.MayServe(max(f.free[taxi], model.Known(slot)), approach, slot)
}

func (f *fleet) approach(taxi int) int64 {
	return f.game.Ground.Distance(f.places[taxi], f.game.Requests[f.now].Pickup)
}

func (f *fleet) idleTaxis() *ground.Finder {
	if f.finder != nil {
		return f.finder
	}
	last := slices.Max(f.game.Start)
	for _, r := range f.game.Requests {
		last = max(last, r.Pickup, r.Dropoff)
	}
	f.finder = ground.NewFinder(f.game.Ground, int(last)+1, len(f.places))
	for taxi, place := range f.places {
		if f.idle(taxi) {
			f.finder.Add(taxi, place)
		}
	}
	return f.finder
}

// Nearest serves [policy.Nearest]. It returns ground.NoTaxi if none is in time.
func (f *fleet) Nearest(pickup int32) int {
	const few = 64 // taxis are measured sooner than looked up
	if len(f.places) > few {
		taxi, _ := f.idleTaxis().Nearest(pickup, f.game.Model.Reach(), f.inTime)
		return taxi
	}
	approaches := f.Approaches(pickup)
	if least := slices.Min(approaches); least != policy.Busy {
		return slices.Index(approaches, least)
	}
	return ground.NoTaxi
}

// coming returns the slots of up to n rides, from the current one on.
func (f *fleet) coming(n int) []replay.Slot {
	slots := f.game.Slots[f.now:]
	return slots[:min(n, len(slots))]
}

func (f *fleet) Place(taxi int) int32 { return f.places[taxi] }
func (f *fleet) Freed() []int         { return f.freed }

func (f *fleet) BusyFor(taxi int) int {
	return f.game.Model.Missed(f.free[taxi], f.coming(max(1, f.lookahead)))
}

func (f *fleet) Approaches(place int32) []int64 {
	metric.DistancesTo(f.game.Ground, f.places, place, f.approaches)
	pickup, reach, street := f.game.Slots[f.now].Pickup, f.game.Model.Reach(), f.game.Model.IsStreet()
	for taxi, free := range f.free {
		if approach := f.approaches[taxi]; free > pickup || street && (approach > reach || !f.inTime(taxi, approach)) {
			f.approaches[taxi] = policy.Busy
		}
	}
	return f.approaches
}

func (f *fleet) Booked() []policy.Booking {
	slots := f.coming(f.lookahead)
	f.bookings = f.bookings[:0]
	for i, slot := range slots {
		next := i + 1 + f.game.Model.Missed(slot.Free, slots[i+1:])
		f.bookings = append(f.bookings, policy.Booking{Request: f.game.Requests[f.now+i], Free: next})
	}
	return f.bookings
}

// Times serves [policy.Times].
func (f *fleet) Times() (pickup, dropoff replay.Time) {
	ride := f.game.Logged(f.now)
	return ride.PickupTime, ride.DropoffTime
}

package score

import (
	"slices"

	"example.com/replay"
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

	freed      []int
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

// dispatch has a taxi carry the current ride.
func (f *fleet) dispatch(taxi int) {
	f.send(taxi, f.game.Requests[f.now].Dropoff, f.game.Slots[f.now].Free, f.now+1)
}

func (f *fleet) advance(ride int) {
	f.now = ride
	f.freed = f.freed[:0]
	for taxi := f.firstDue[ride]; taxi != nobody; taxi = f.nextDue[taxi] {
		f.freed = append(f.freed, int(taxi))
	}
}

func (f *fleet) idle(taxi int) bool {
	return taxi >= 0 && taxi < len(f.free) && f.game.Model.MayServe(f.free[taxi], f.game.Slots[f.now])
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
	model, slot := f.game.Model, f.game.Slots[f.now]
	for taxi, free := range f.free {
		if !model.MayServe(free, slot) {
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

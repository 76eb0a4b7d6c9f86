package score

import (
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// fleet is the true state of the taxis. It implements [policy.Fleet], and hands
// out only copies.
type fleet struct {
	game      *Game
	lookahead int
	now       int // the ride being served

	places []int32        // on the ground
	points []metric.Point // on the tree
	free   []int32        // the first ride that each taxi may serve

	// The taxis that become idle before each ride, as linked lists of taxi+1.
	firstDue, nextDue []int32

	freed      []int
	approaches []int64
	bookings   []policy.Booking
}

func newFleet(g *Game, lookahead int) *fleet {
	k := len(g.Start)
	f := &fleet{
		game: g, lookahead: lookahead,
		places: make([]int32, k), points: make([]metric.Point, k), free: make([]int32, k),
		firstDue: make([]int32, len(g.Requests)+1), nextDue: make([]int32, k), approaches: make([]int64, k),
	}
	for taxi := k - 1; taxi >= 0; taxi-- {
		f.send(taxi, g.Start[taxi], 0)
	}
	return f
}

// send puts a taxi at a place, where it is idle from the given ride on.
func (f *fleet) send(taxi int, place, free int32) {
	f.places[taxi], f.points[taxi], f.free[taxi] = place, metric.Point{Vertex: place}, free
	f.nextDue[taxi], f.firstDue[free] = f.firstDue[free], int32(taxi+1)
}

func (f *fleet) freeAfter(ride int) int32 {
	if f.game.Free == nil {
		return int32(ride + 1)
	}
	return f.game.Free[ride]
}

// dispatch has a taxi carry the current ride.
func (f *fleet) dispatch(taxi int) {
	f.send(taxi, f.game.Requests[f.now].Dropoff, f.freeAfter(f.now))
}

func (f *fleet) advance(ride int) {
	f.now, f.freed = ride, f.freed[:0]
	for t := f.firstDue[ride]; t != 0; t = f.nextDue[t-1] {
		f.freed = append(f.freed, int(t-1))
	}
}

func (f *fleet) idle(taxi int) bool {
	return taxi >= 0 && taxi < len(f.free) && int(f.free[taxi]) <= f.now
}

func (f *fleet) Place(taxi int) int32 { return f.places[taxi] }
func (f *fleet) Freed() []int         { return f.freed }

func (f *fleet) BusyFor(taxi int) int {
	return min(max(0, int(f.free[taxi])-f.now), max(1, f.lookahead))
}

func (f *fleet) Approaches(place int32) []int64 {
	f.game.Ground.Distances(place, f.places, f.approaches)
	if f.game.Free != nil {
		for taxi, free := range f.free {
			if int(free) > f.now {
				f.approaches[taxi] = policy.Busy
			}
		}
	}
	return f.approaches
}

func (f *fleet) Booked() []policy.Booking {
	n := min(f.lookahead, len(f.game.Requests)-f.now)
	f.bookings = f.bookings[:0]
	for i := f.now; i < f.now+n; i++ {
		f.bookings = append(f.bookings, policy.Booking{Request: f.game.Requests[i], Free: min(n, int(f.freeAfter(i))-f.now)})
	}
	return f.bookings
}

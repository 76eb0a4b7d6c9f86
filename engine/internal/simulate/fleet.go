package simulate

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// fleet is what a policy sees of a simulation. It implements [policy.Fleet] and [policy.Street], and
// hands out only copies. A taxi is idle if it will be free by the latest pickup of a ride that becomes known now.
type fleet struct {
	*simulation
	lookahead      int
	drivesTakeTime bool
	ride           int // the current one: the last that has become known

	waiting []int // the rides that are known, and neither served nor lost, in order
	lost    []int // the rides that were lost since the policy was last called

	finder  *ground.Finder // of the idle taxis, once it is needed
	nearest candidate      // to the current pickup, once it is needed

	freed   []int // the taxis that became idle since the policy was last asked
	arrived int   // how many of those came after the last ride, and are not yet in order
	sent    int   // how many times a taxi has been sent off
	sentAs  []int // by taxi: the number of the last of those that was its own

	// Room that is used again for each ride:
	keys         []int64
	approaches   []int64
	bookings     []policy.Booking
	offers       []policy.Offer
	waitingHails []policy.Hail
}

// candidate is a taxi, or ground.NoTaxi, with its distance to some ride's pickup.
type candidate struct {
	taxi     int
	approach int64
}

func newFleet(s *simulation, lookahead int) *fleet {
	taxis := len(s.Start)
	f := &fleet{
		simulation:     s,
		lookahead:      lookahead,
		drivesTakeTime: s.Model.IsStreet(),
		sentAs:         make([]int, taxis),
		approaches:     make([]int64, taxis),
	}
	for taxi := range taxis {
		f.freed = append(f.freed, taxi)
	}
	return f
}

func (f *fleet) taxiAvailable(taxi int) {
	f.freed = append(f.freed, taxi)
	f.arrived++
	if f.finder != nil {
		f.finder.Add(taxi, f.places[taxi])
	}
}

// show makes a ride the current one. Of the taxis that became idle since the ride before, the
// one that was sent last comes first. Policies' choices depend on that order, so it must stay.
func (f *fleet) show(ride int) {
	f.ride = ride
	f.waiting = append(f.waiting, ride)
	f.nearest = candidate{taxi: ground.NoTaxi}
	if f.arrived > 1 {
		f.putLastSentFirst(f.freed[len(f.freed)-f.arrived:])
	}
	f.arrived = 0
}

// putLastSentFirst sorts some taxis. Each is joined to its key in one number, as numbers sort fastest.
func (f *fleet) putLastSentFirst(taxis []int) {
	keys := f.keys[:0]
	for _, taxi := range taxis {
		keys = append(keys, -int64(f.sentAs[taxi])<<32|int64(taxi))
	}
	slices.Sort(keys)
	for i, key := range keys {
		taxis[i] = int(uint32(key))
	}
	f.keys = keys
}

// take removes a taxi that is about to be sent off from the idle ones.
func (f *fleet) take(taxi int) {
	f.sent++
	f.sentAs[taxi] = f.sent
	if f.finder != nil && f.available[taxi] {
		f.finder.Remove(taxi, f.places[taxi])
	}
}

func (f *fleet) exists(taxi int) bool { return taxi >= 0 && taxi < len(f.places) }

func (f *fleet) idle(taxi int) bool { return f.exists(taxi) && f.available[taxi] }

// inTime reports whether a taxi with an approach of some length can serve a ride, if it is sent now.
func (f *fleet) inTime(taxi int, approach int64, ride int) bool {
	wanted := f.Slots[ride].Pickup
	deadline := wanted + f.Model.Wait()
	return f.free[taxi] <= deadline && f.arrival(taxi, approach, wanted) <= deadline
}

// reach returns a distance from beyond which no taxi gets to a ride, which is wanted at some time, by a deadline.
func (f *fleet) reach(wanted, deadline replay.Time) int64 {
	return f.Model.Pace().Reach(wanted, deadline-f.now)
}

// reachOf is reach for the last moment of a ride.
func (f *fleet) reachOf(ride int) int64 {
	wanted := f.Slots[ride].Pickup
	return f.reach(wanted, wanted+f.Model.Wait())
}

// idleTaxis returns the finder, and builds it if this is its first use.
func (f *fleet) idleTaxis() *ground.Finder {
	if f.finder != nil {
		return f.finder
	}
	f.finder = ground.NewFinder(f.Ground, f.Places, len(f.places))
	for taxi, place := range f.places {
		if f.idle(taxi) {
			f.finder.Add(taxi, place)
		}
	}
	return f.finder
}

// Nearest serves [policy.Nearest]. It returns ground.NoTaxi if none is in time.
func (f *fleet) Nearest(pickup int32) int {
	if pickup != f.Requests[f.ride].Pickup {
		return f.findNearest(pickup, f.ride).taxi
	}
	if f.nearest.taxi == ground.NoTaxi {
		f.nearest = f.nearestFor(f.ride)
	}
	return f.nearest.taxi
}

// nearestFor returns the nearest taxi that can serve a ride.
func (f *fleet) nearestFor(ride int) candidate { return f.findNearest(f.Requests[ride].Pickup, ride) }

// findNearest returns the nearest taxi that can be at a place in time for a ride.
func (f *fleet) findNearest(place int32, ride int) candidate {
	const few = 64 // so many taxis are measured sooner than they are looked up
	if len(f.places) > few {
		inTime := func(taxi int, approach int64) bool { return f.inTime(taxi, approach, ride) }
		taxi, approach := f.idleTaxis().Nearest(place, f.reachOf(ride), inTime)
		return candidate{taxi, approach}
	}
	nearest := candidate{ground.NoTaxi, policy.Busy}
	for taxi, approach := range f.approachesFor(place, ride) {
		if approach < nearest.approach {
			nearest = candidate{taxi, approach}
		}
	}
	return nearest
}

// approachOf returns how far a taxi has to drive to the current pickup.
func (f *fleet) approachOf(taxi int) int64 {
	if taxi == f.nearest.taxi {
		return f.nearest.approach
	}
	return f.approach(taxi, f.ride)
}

// coming returns the slots of up to n rides, from the current one on.
func (f *fleet) coming(n int) []replay.Slot {
	slots := f.Slots[f.ride:]
	return slots[:min(n, len(slots))]
}

func (f *fleet) Place(taxi int) int32 { return f.places[taxi] }

func (f *fleet) Freed() []int { return f.freed }

func (f *fleet) BusyFor(taxi int) int {
	if f.available[taxi] {
		return 0
	}
	return f.Model.Missed(f.free[taxi], f.coming(max(1, f.lookahead)))
}

func (f *fleet) Approaches(place int32) []int64 { return f.approachesFor(place, f.ride) }

func (f *fleet) approachesFor(place int32, ride int) []int64 {
	approaches := f.approaches
	metric.DistancesTo(f.Ground, f.places, place, approaches)
	reach := f.reachOf(ride)
	drivesTakeTime := f.drivesTakeTime
	for taxi, available := range f.available {
		// The tests are in order of their cost.
		if !available || drivesTakeTime && (approaches[taxi] > reach || !f.inTime(taxi, approaches[taxi], ride)) {
			approaches[taxi] = policy.Busy
		}
	}
	return approaches
}

func (f *fleet) Booked() []policy.Booking {
	slots := f.coming(f.lookahead)
	f.bookings = f.bookings[:0]
	for i, slot := range slots {
		next := i + 1 + f.Model.Missed(slot.Free, slots[i+1:])
		f.bookings = append(f.bookings, policy.Booking{Request: f.Requests[f.ride+i], Free: next})
	}
	return f.bookings
}

// Times serves [policy.Times].
func (f *fleet) Times() (pickup, dropoff replay.Time) {
	ride := f.Logged(f.ride)
	return ride.PickupTime, ride.DropoffTime
}

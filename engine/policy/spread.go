package policy

import (
	"context"
	"math"

	"example.com/replay"
)

var spreadDefinition = Definition{
	Name:      "spread",
	Summary:   "this project's own rule: a near taxi, but first those in a crowd or far from demand",
	Guarantee: "on the ground, at most 2% more than nearest, except in the street model; guard:spread has dc's",
	Version:   "2", // releases 1 and 2 had another rule, without a version
	New:       newSpread,
}

// These were tuned on real logs, which docs/results.md names. None has a unit, so none belongs to a city.
const (
	spreadStrength = 2.9
	warmUp         = 100 // rides until a taxi's worth counts half
	sighted        = 500 // how many sightings of taxis are kept; each ride brings one
	// phantomTaxis are counted at no distance from every taxi. They draw a small fleet toward the middle.
	phantomTaxis = 4
	outskirts    = 0.5  // the less this is, the more a taxi's worth grows with its distance from the pickups
	onTheWay     = 0.92 // see standIn
	whenShort    = 1.5  // how many times more a taxi is worth in a fleet that is short of taxis
	// In choosing a taxi, each metre that it would take of the budget's room counts as up to highestPrice
	// metres of driving. It counts half of that if the room is tightRoom times a usual distance
	// between pickups, times the root of the idle fleet. See priceCharges.
	highestPrice, tightRoom = 1.2, 0.1
)

// spread sends the taxi with the least distance plus worth. A taxi is worth keeping if it is far from the other
// taxis, far from where taxis have lately been, and near to recent pickups. "Far" is a mean of the square
// roots of distances, and counts a busy taxi where it will be free. The first of those means is the pair term of
// Double Coverage's classic potential. The second remembers where taxis tend to pile up, even while none is there.
//
// That pays now to save later, which a log with few rides for each taxi would never repay. So a [budget] limits it.
//
// Every product is converted before it is added, so that no machine fuses the two.
type spread struct {
	setup  Setup
	roots  *roots
	budget *budget

	places    []int32   // by taxi
	toTaxis   []float64 // by taxi: the sum of the roots of its distances to the taxis
	pickups   *recentPickups
	sightings sample // of where the taxis have been

	idle         int
	lostWhenBusy int // the rides that were lost while most of the fleet was busy
	worth        []float64
	fitting      []int64 // room for priceCharges
}

func newSpread(s Setup) Policy {
	roots := newRoots(s)
	return &spread{
		setup:     s,
		roots:     roots,
		toTaxis:   make([]float64, s.Taxis),
		pickups:   newRecentPickups(roots, s.Taxis),
		sightings: newSample(roots, sighted, s.Taxis),
		worth:     make([]float64, s.Taxis),
	}
}

func (s *spread) Lost(ride replay.Request) {
	if 2*s.idle < s.setup.Taxis {
		s.lostWhenBusy++
	}
	s.pickups.remember(ride.Pickup, s.places)
}

func (s *spread) Withdrawn(int, int32) { s.idle-- }

func (s *spread) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	s.follow(fleet)
	s.pickups.remember(ride.Pickup, s.places)
	s.sightNextTaxi()
	s.appraise(ride.Dropoff)
	s.idle--
	approaches := fleet.Approaches(ride.Pickup)
	if s.isShort() {
		return Decision{Taxi: cheapest(approaches, s.worth)}, nil
	}
	s.budget.open(ride.Pickup, approaches)
	if s.budget.isTight() {
		approaches = s.priceCharges(approaches)
	}
	taxi := cheapest(approaches, s.worth)
	if s.setup.Model.IsPaper() {
		taxi = s.standIn(taxi, approaches)
	}
	return Decision{Taxi: s.budget.serve(taxi, ride.Dropoff)}, nil
}

// isShort reports whether the fleet loses rides for want of taxis. There spread saves rides more than distance, which
// a budget of distance would prevent. Rides that are lost while most taxis stand idle do not count, since even a
// huge fleet loses the remote ones.
func (s *spread) isShort() bool {
	const (
		lostOneIn    = 200
		ridesPerTaxi = 4 // with fewer, it is too soon to tell
	)
	rides := s.pickups.seen
	return s.lostWhenBusy*lostOneIn > rides && rides > ridesPerTaxi*s.setup.Taxis
}

// priceCharges adds to each taxi's worth a price for what it would take of the budget. The less room is
// left, the higher that is, so that the room goes to the choices that gain most by it. It returns
// the approaches with Busy for each taxi whose charge does not fit.
func (s *spread) priceCharges(approaches []int64) []int64 {
	scale := s.pickups.scale()
	tight := float64(tightRoom * scale * scale * math.Sqrt(float64(max(1, s.idle))))
	price := highestPrice * tight / (tight + float64(s.budget.room))
	s.fitting = append(s.fitting[:0], approaches...)
	for taxi, approach := range approaches {
		if approach == Busy {
			continue
		}
		charge := s.budget.charge(taxi)
		s.worth[taxi] += float64(price * float64(charge))
		if charge > s.budget.room {
			s.fitting[taxi] = Busy
		}
	}
	return s.fitting
}

// cheapest returns the taxi that can serve with the least approach plus worth.
func cheapest(approaches []int64, worth []float64) (best int) {
	least := math.Inf(1)
	for taxi, approach := range approaches {
		if total := float64(approach) + worth[taxi]; total < least && approach != Busy {
			best = taxi
			least = total
		}
	}
	return best
}

// standIn returns a taxi that stands about on the way of the chosen one, if there is any.
// Where no time passes, nothing is lost if that one serves: the chosen one could still
// drive to its place at the same total distance, and need not unless a ride calls for it.
func (s *spread) standIn(chosen int, approaches []int64) int {
	clear(s.worth)
	s.roots.add(s.worth, s.places, s.places[chosen], 1)
	for taxi, root := range s.worth {
		s.worth[taxi] = onTheWay * root * root
	}
	return cheapest(approaches, s.worth)
}

// follow brings the sums up to date with where the taxis are.
func (s *spread) follow(fleet Fleet) {
	s.idle += len(fleet.Freed())
	if s.places == nil {
		s.begin(fleet)
	}
	for taxi, was := range s.places {
		place := fleet.Place(taxi)
		if place == was {
			continue
		}
		s.roots.replace(s.toTaxis, s.places, weighted{was, 1}, weighted{place, 1})
		s.places[taxi] = place
		s.budget.moved(taxi, place)
		s.measure(taxi)
	}
}

func (s *spread) begin(fleet Fleet) {
	for taxi := range s.worth {
		s.places = append(s.places, fleet.Place(taxi))
	}
	s.budget = newBudget(s.setup, s.places)
	first := map[int32]int{} // a large fleet has many taxis at one place
	for taxi, place := range s.places {
		if twin, known := first[place]; known {
			s.toTaxis[taxi] = s.toTaxis[twin]
			s.pickups.sums[taxi] = s.pickups.sums[twin]
		} else {
			first[place] = taxi
			s.measure(taxi)
		}
	}
}

func (s *spread) measure(taxi int) {
	s.toTaxis[taxi] = s.roots.sum(s.places, s.places[taxi])
	s.pickups.moved(taxi, s.places[taxi])
	s.sightings.moved(taxi, s.places[taxi])
}

// sightNextTaxi notes where one taxi is. The taxis take turns.
func (s *spread) sightNextTaxi() {
	taxi := s.sightings.seen % len(s.places)
	s.sightings.add(s.places[taxi], 1, s.places)
}

// appraise sets each taxi's worth. It grows with the eighth root of the idle fleet, and is
// greater in the outskirts, where all distances are longer.
func (s *spread) appraise(dropoff int32) {
	scale := s.pickups.scale()
	rides := float64(s.pickups.seen)
	trust := rides / (rides + warmUp)
	eighthRoot := math.Sqrt(math.Sqrt(math.Sqrt(float64(max(1, s.idle)))))
	strength := spreadStrength * scale * trust * eighthRoot
	if s.isShort() {
		strength *= whenShort
	}
	perTaxi := 1 / float64(len(s.places)+phantomTaxis) // the drop-off counts as a taxi, in place of the one appraised
	perSighting := 1 / s.sightings.weight
	perPickup := 1 / s.pickups.weight

	copy(s.worth, s.toTaxis)
	s.roots.add(s.worth, s.places, dropoff, 1)
	for taxi, sum := range s.worth {
		toTaxis := float64(sum * perTaxi)
		toSightings := float64(s.sightings.sums[taxi] * perSighting)
		toPickups := float64(s.pickups.sums[taxi] * perPickup)
		lonely := (toTaxis - toPickups) + (toSightings - toPickups)
		s.worth[taxi] = strength * lonely * toPickups / (float64(outskirts*toPickups) + scale)
	}
}

package policy

import (
	"context"
	"math"

	"example.com/replay"
	"example.com/replay/engine/internal/portable"
)

var spreadDefinition = Definition{
	Name:      "spread",
	Summary:   "this project's own rule: a near taxi, but first those in a crowd or far from demand",
	Guarantee: "none; guard:spread has one",
	New:       newSpread,
}

// These were tuned once, on six real logs. None has a unit, so none belongs to a city.
const (
	remembered = 1000 // rides
	warmUp     = 66   // rides, and warmUpPerTaxi more for each taxi, until a taxi's worth counts half
	// warmUpPerTaxi keeps a large fleet from paying for a future that a short log does not have.
	warmUpPerTaxi = 0.7
	comingTaxi    = 0.7 // the weight of the current ride's drop-off, as a taxi
	onTheWay      = 0.9 // see standIn
)

// spreadWeights says for each model how much a taxi's worth depends on the other taxis,
// and on recent drop-offs. Recent pickups weigh as much as both together, the other way.
var spreadWeights = map[string]struct{ taxis, dropoffs float64 }{
	"paper":  {1.82, -0.8},
	"timed":  {0.9, 0},
	"street": {1.38, 0.23},
}

// spread sends the taxi with the least distance plus worth. A taxi is worth keeping if it
// is far from the other taxis, and near to recent pickups. "Far" is a mean of the square
// roots of distances, and counts a busy taxi where it will be free. The first of those
// means is the pair term of Double Coverage's classic potential.
//
// Every product is converted before it is added, so that no machine fuses the two.
type spread struct {
	model replay.Model
	roots *roots

	places            []int32 // by taxi
	pickups, dropoffs []int32 // of the remembered rides, in a ring
	// For each taxi, the sum of the roots of its distances to those three.
	toTaxis, toPickups, toDropoffs []float64

	rides, idle int
	scale       float64 // the mean root of the distance between two pickups
	worth       []float64
}

func newSpread(s Setup) Policy {
	sums := func() []float64 { return make([]float64, s.Taxis) }
	return &spread{model: s.Model, roots: newRoots(s), toTaxis: sums(), toPickups: sums(), toDropoffs: sums(), worth: sums()}
}

func (s *spread) Lost(ride replay.Request) { s.remember(ride) }

func (s *spread) Withdrawn(int, int32) { s.idle-- }

func (s *spread) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	s.follow(fleet)
	s.remember(ride)
	s.appraise(ride)
	approaches := fleet.Approaches(ride.Pickup)
	taxi := cheapest(approaches, s.worth)
	if s.model.IsPaper() {
		taxi = s.standIn(taxi, approaches)
	}
	s.idle--
	return Decision{Taxi: taxi}, nil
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
// Where no time passes, that one can serve, and the chosen one can take its place later.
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
		for taxi := range s.worth {
			s.places = append(s.places, fleet.Place(taxi))
		}
		first := map[int32]int{} // a large fleet has many taxis at one place
		for taxi, place := range s.places {
			if twin, known := first[place]; known {
				s.toTaxis[taxi] = s.toTaxis[twin]
				s.toPickups[taxi] = s.toPickups[twin]
				s.toDropoffs[taxi] = s.toDropoffs[twin]
			} else {
				first[place] = taxi
				s.measure(taxi)
			}
		}
	}
	for taxi, was := range s.places {
		place := fleet.Place(taxi)
		if place == was {
			continue
		}
		s.roots.add(s.toTaxis, s.places, was, -1)
		s.places[taxi] = place
		s.roots.add(s.toTaxis, s.places, place, 1)
		s.measure(taxi)
	}
}

func (s *spread) measure(taxi int) {
	place := s.places[taxi]
	s.toTaxis[taxi] = s.roots.sum(s.places, place)
	s.toPickups[taxi] = s.roots.sum(s.pickups, place)
	s.toDropoffs[taxi] = s.roots.sum(s.dropoffs, place)
}

// remember takes a ride in place of the oldest.
func (s *spread) remember(ride replay.Request) {
	replace := func(ring []int32, sums []float64, place int32) []int32 {
		s.roots.add(sums, s.places, place, 1)
		if len(ring) < remembered {
			return append(ring, place)
		}
		s.roots.add(sums, s.places, ring[s.rides%remembered], -1)
		ring[s.rides%remembered] = place
		return ring
	}
	s.pickups = replace(s.pickups, s.toPickups, ride.Pickup)
	if spreadWeights[s.model.String()].dropoffs != 0 {
		s.dropoffs = replace(s.dropoffs, s.toDropoffs, ride.Dropoff)
	}
	s.rides++
	other := s.rides * 7919 % len(s.pickups) // a prime, to pick all about equally often
	s.scale += (s.roots.sum(s.pickups[other:other+1], ride.Pickup) - s.scale) / float64(len(s.pickups))
}

// appraise sets each taxi's worth. It grows with the cube root of the idle fleet, and is up
// to twice as great in the outskirts, where all distances are longer.
func (s *spread) appraise(ride replay.Request) {
	weights := spreadWeights[s.model.String()]
	taxis := float64(len(s.places))
	rides := float64(s.rides)
	trust := rides / (rides + warmUp + float64(warmUpPerTaxi*taxis))
	strength := 2 * s.scale * trust * portable.Exp(portable.Log(float64(max(1, s.idle)))/3)
	perTaxi := weights.taxis / (taxis - 1 + comingTaxi)
	perRide := 1 / float64(len(s.pickups))
	perDropoff, perPickup := weights.dropoffs*perRide, weights.taxis+weights.dropoffs

	copy(s.worth, s.toTaxis)
	s.roots.add(s.worth, s.places, ride.Dropoff, comingTaxi)
	for taxi, toTaxis := range s.worth {
		toPickups := float64(s.toPickups[taxi] * perRide)
		lonely := float64(toTaxis*perTaxi) + float64(s.toDropoffs[taxi]*perDropoff) - float64(toPickups*perPickup)
		s.worth[taxi] = strength * lonely * toPickups / (toPickups + s.scale + 1e-9)
	}
}

package policy

import (
	"slices"

	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

// marginOneIn says how much more than nearest a budget allows: one part in so many.
const marginOneIn = 50

// budget holds a policy's cost on the ground within 2% of that of nearest, after every ride. docs/theory.md has
// the proof. In the street model, where rides are lost, it only restrains the policy and proves nothing.
//
// A shadow fleet follows nearest, and each real taxi has a partner in it. A taxi's gap is the distance to its
// partner. The policy's cost plus all gaps never exceeds the shadow's cost plus the margin. One choice
// always keeps that so: the partner of the taxi that the shadow sends. Any other must fit into the room that is left.
//
// The two taxis that serve a ride become partners. So partners are busy together, and idle together.
type budget struct {
	ground metric.Ground
	reach  int64          // in the street model, no taxi gets to a ride from farther away
	finder *ground.Finder // of the shadow's taxis
	owners []int          // by shadow taxi: its real partner

	// By real taxi:
	places        []int32
	partners      []int
	partnerPlaces []int32
	gaps          []int64

	shadowCost int64
	committed  int64 // the policy's cost, and all gaps

	// For the current ride:
	approaches []int64
	follower   int   // the partner of the taxi that the shadow sends
	room       int64 // what is left if the follower serves
}

func newBudget(s Setup, start []int32) *budget {
	b := &budget{
		ground: s.Ground, finder: ground.NewFinder(s.Ground, s.Places, s.Taxis),
		places: slices.Clone(start), partnerPlaces: slices.Clone(start),
		gaps: make([]int64, s.Taxis), reach: s.Model.Reach(),
	}
	for taxi, place := range start {
		b.owners = append(b.owners, taxi)
		b.partners = append(b.partners, taxi)
		b.finder.Add(taxi, place)
	}
	return b
}

// open has the shadow choose for a ride. approaches are those of the real taxis.
func (b *budget) open(pickup int32, approaches []int64) {
	b.approaches = approaches
	isIdle := func(shadow int, _ int64) bool { return approaches[b.owners[shadow]] != Busy }
	shadow, shadowApproach := b.finder.Nearest(pickup, Busy-1, isIdle)
	// If the shadow is out of reach, nearest would have lost the ride, and driven no approach.
	if shadowApproach <= b.reach {
		b.shadowCost += shadowApproach
	}
	b.follower = b.owners[shadow]
	b.committed += approaches[b.follower] - b.gaps[b.follower]
	// Only the street model can overdraw the budget. Then the follower still serves.
	b.room = max(0, b.shadowCost+b.shadowCost/marginOneIn-b.committed)
}

// isTight reports whether there is so little room that it is worth the time to save some.
func (b *budget) isTight() bool {
	const ampleOneIn = 8
	return b.room <= b.shadowCost/ampleOneIn
}

// charge returns how much room it takes if an idle taxi serves in place of the follower, which takes over its partner.
func (b *budget) charge(taxi int) int64 {
	return b.approaches[taxi] - b.approaches[b.follower] + b.distanceToPartnerOf(b.follower, taxi) - b.gaps[taxi]
}

// serve books the ride for an idle taxi or, if its charge does not fit, for the follower. It returns which.
func (b *budget) serve(taxi int, dropoff int32) int {
	if b.charge(taxi) > b.room {
		taxi = b.follower
	}
	b.committed += b.charge(taxi)
	b.swapPartners(taxi, b.follower)
	b.put(taxi, dropoff)
	if taxi != b.follower && b.isTight() {
		b.shortenGaps(b.follower)
	}
	return taxi
}

// put has a taxi and its partner be at one place.
func (b *budget) put(taxi int, place int32) {
	b.finder.Remove(b.partners[taxi], b.partnerPlaces[taxi])
	b.finder.Add(b.partners[taxi], place)
	b.places[taxi] = place
	b.partnerPlaces[taxi] = place
	b.gaps[taxi] = 0
}

// moved says where a taxi is. In the street model, it may have been sent after a lost ride.
func (b *budget) moved(taxi int, place int32) {
	if place != b.places[taxi] {
		b.committed -= b.gaps[taxi]
		b.put(taxi, place)
	}
}

func (b *budget) swapPartners(one, other int) {
	b.partners[one], b.partners[other] = b.partners[other], b.partners[one]
	b.partnerPlaces[one], b.partnerPlaces[other] = b.partnerPlaces[other], b.partnerPlaces[one]
	b.owners[b.partners[one]] = one
	b.owners[b.partners[other]] = other
	b.gaps[one] = b.distanceToPartnerOf(one, one)
	b.gaps[other] = b.distanceToPartnerOf(other, other)
}

func (b *budget) distanceToPartnerOf(from, taxi int) int64 {
	return b.ground.Distance(b.places[from], b.partnerPlaces[taxi])
}

// shortenGaps makes room. A taxi swaps partners with the one that saves most, then so does that one, and so on.
// Only taxis with a gap take part. Those are idle, since a taxi has none when it sets off.
func (b *budget) shortenGaps(taxi int) {
	for b.gaps[taxi] > 0 {
		best := taxi
		var most int64
		for other, gap := range b.gaps {
			if gap == 0 {
				continue
			}
			saved := b.gaps[taxi] + gap - b.distanceToPartnerOf(taxi, other)
			if saved <= most {
				continue
			}
			saved -= b.distanceToPartnerOf(other, taxi)
			if saved > most {
				best = other
				most = saved
			}
		}
		if best == taxi {
			return
		}
		b.swapPartners(taxi, best)
		b.committed -= most
		taxi = best
	}
}

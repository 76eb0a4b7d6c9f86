package check

import (
	"math"
	"slices"

	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

const (
	// unreached is the price at a place that has no supply.
	unreached = 2 * highestPrice
	// none stands for no bargain.
	none = -1
)

// bargains lists the supplies that are cheaper than all earlier ones at their place.
// No ride needs another: an earlier supply at the same place gets to it as well.
//
// The places are sorted into groups that lie close together. That only saves time:
// any groups would give the same answers.
type bargains struct {
	problem *problem.Problem
	ground  metric.Ground
	all     []bargain // by the time at which they are free

	places    []int32 // group by group
	groupSize int
	centres   []int32 // a place for each group
}

type bargain struct {
	price   int64
	supply  int32
	place   int32 // its index in places
	earlier int32 // the bargain before it at that place, or none
}

func newBargains(p *problem.Problem, g metric.Ground, prices []int64, byFreeTime []int32) *bargains {
	b := &bargains{problem: p, ground: g, places: p.SupplyPlaces()}
	b.groupSize = int(math.Sqrt(float64(len(b.places))))/2 + 1
	ground.SortIntoGroups(g, b.places, b.groupSize)
	for group := range slices.Chunk(b.places, b.groupSize) {
		b.centres = append(b.centres, group[len(group)/2])
	}

	indexOf := make([]int32, slices.Max(b.places)+1)
	for i, place := range b.places {
		indexOf[place] = int32(i)
	}
	latest := slices.Repeat([]int32{none}, len(b.places))
	for _, supply := range byFreeTime {
		place := indexOf[p.Place(supply)]
		if earlier := latest[place]; earlier == none || prices[supply] < b.all[earlier].price {
			latest[place] = int32(len(b.all))
			b.all = append(b.all, bargain{price: prices[supply], supply: supply, place: place, earlier: earlier})
		}
	}
	return b
}

// groundSearch is the search on any ground. For each ride it goes through all groups of places,
// and measures the way from each place unless the triangle inequality rules its group out.
type groundSearch struct {
	*bargains
	free   int     // how many bargains are free by now
	latest []int32 // by place: the last of those, which is the cheapest, or none
	least  []int64 // by place: its price

	// By group: the least that a free supply's price exceeds the way from the centre to the supply.
	// The way from the centre to a pickup is no longer than by way of the supply. So this, plus
	// that way, is at most the price plus distance of any supply in the group.
	floors []int64

	fromCentres, fromPlaces []int64 // the ways to the current pickup
}

func (b *bargains) newSearch() search {
	return &groundSearch{
		bargains:    b,
		latest:      slices.Repeat([]int32{none}, len(b.places)),
		least:       slices.Repeat([]int64{unreached}, len(b.places)),
		floors:      slices.Repeat([]int64{unreached}, len(b.centres)),
		fromCentres: make([]int64, len(b.centres)),
		fromPlaces:  make([]int64, b.groupSize),
	}
}

func (s *groundSearch) cheapest(ride int, limit int64) int64 {
	s.advanceTo(ride)
	pickup := s.problem.Requests[ride].Pickup
	metric.DistancesTo(s.ground, s.centres, pickup, s.fromCentres)
	for group, floor := range s.floors {
		if floor+s.fromCentres[group] >= limit {
			continue
		}
		first := group * s.groupSize
		places := s.places[first:min(first+s.groupSize, len(s.places))]
		metric.DistancesTo(s.ground, places, pickup, s.fromPlaces)
		for i, distance := range s.fromPlaces[:len(places)] {
			if s.least[first+i]+distance < limit {
				limit = s.cheapestAt(first+i, distance, ride, limit)
			}
		}
	}
	return limit
}

// advanceTo takes in the bargains that are free by a ride's pickup.
func (s *groundSearch) advanceTo(ride int) {
	for ; s.free < len(s.all) && s.problem.MayServe(s.all[s.free].supply, 0, ride); s.free++ {
		b := s.all[s.free]
		s.latest[b.place] = int32(s.free)
		s.least[b.place] = b.price
		group := int(b.place) / s.groupSize
		s.floors[group] = min(s.floors[group], b.price-s.ground.Distance(s.centres[group], s.places[b.place]))
	}
}

// cheapestAt is like cheapest, for one place that lies some distance from the pickup.
func (s *groundSearch) cheapestAt(place int, distance int64, ride int, limit int64) int64 {
	for at := s.latest[place]; at != none && s.all[at].price+distance < limit; at = s.all[at].earlier {
		if s.problem.MayServe(s.all[at].supply, distance, ride) {
			return s.all[at].price + distance
		}
	}
	return limit
}

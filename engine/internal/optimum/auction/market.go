package auction

import (
	"context"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
)

// market holds the prices of a problem's lots, and finds the offers for a ride.
// Bids only raise prices, so whatever it once knew of them stays a lower bound.
// A markdown lowers a few, and mends those bounds itself.
type market struct {
	*problem.Problem
	costs
	catalogue
	least   []int64 // by lot: the least price among it and the earlier lots of its place
	shelves []shelf

	// An index that lets a ride pass over most places. Each block of rides has a
	// row in these tables, with an entry for each place or district.
	blockBits      uint          // a block has 2 to the power of this many rides
	blockEnds      []replay.Time // the time of each block's last pickup
	newest         []newestLot   // the latest lot of the place that is free by the end of the block
	placeBounds    []int64       // a lower bound on the least price up to that lot
	districtBounds []int64       // the lowest of those in the district

	distances  *distances
	shortlists []shortlist // by ride

	firstRide int32 // the index of the rides before this one belongs to another lane
	work      int   // a clock that every run reads alike: bids, and searches as the bids that take as long
	scratch
}

type newestLot struct{ lot, firstRide int32 }

func newMarket(ctx context.Context, p *problem.Problem, c costs) (m *market, err error) {
	timeline := problem.NewTimeline(p)
	m = &market{Problem: p, costs: c, catalogue: newCatalogue(p, c.ground, timeline)}
	m.least = make([]int64, len(m.lots))
	m.shelves = newShelves(m.lots)
	m.shortlists = make([]shortlist, len(p.Requests))
	m.blockBits = blockBits(len(m.places), len(p.Start))

	// Until a place has a free lot, the sentinel before it is its newest.
	now := make([]newestLot, districts(len(m.places))*districtSize)
	for place := 1; place < len(m.places); place++ {
		now[place].lot = m.lastLot[place-1] + 1
	}
	m.newest = make([]newestLot, 0, (len(p.Requests)>>m.blockBits+1)*len(now))
	for ride := range p.Requests {
		for _, supply := range timeline.FreedBefore(ride) {
			newest := &now[m.placeOf[supply]]
			newest.lot = max(newest.lot, m.lotOf[supply])
			newest.firstRide = int32(ride)
		}
		if (ride+1)%(1<<m.blockBits) == 0 || ride+1 == len(p.Requests) {
			m.newest = append(m.newest, now...)
			m.blockEnds = append(m.blockEnds, p.Slots[ride].Pickup)
		}
	}
	m.placeBounds = make([]int64, len(m.newest))
	m.districtBounds = make([]int64, len(m.newest)/districtSize)
	m.distances, err = newDistances(ctx, p, c, m.places)
	return m, err
}

// blockBits weighs memory against time. Long blocks make a small index. But that index then
// leads a block's early rides to lots that are not free yet, and the more so in a small fleet.
func blockBits(places, taxis int) uint {
	return nearestPower(max(16, min(max(taxis/2, places/12), places/4)))
}

// newestBefore returns the latest lot of a place that is free before the block that begins with some ride.
func (m *market) newestBefore(ride int32, place int) int32 {
	return m.newest[int(m.firstEntry(ride-1))*districtSize+place].lot
}

// depot is the holder of the supplies that serve no further ride. In the end it holds
// one for each taxi, and it takes any at no cost.
func (m *market) depot() int32 { return int32(len(m.Requests)) }

// ownLot returns the lot of a ride's drop-off. To lose the ride is to take that lot, which
// then is of no use to others.
func (m *market) ownLot(ride int32) int32 { return m.lotOf[len(m.Start)+int(ride)] }

// setPrices gives each supply its price.
func (m *market) setPrices(prices []int64) {
	for supply, at := range m.lotOf {
		m.lots[at].price = prices[supply]
	}
	m.reindex()
}

// reindex builds the least prices and the index anew.
func (m *market) reindex() {
	for i := range m.shelves {
		m.shelves[i].floor = 0
	}
	for at, l := range m.lots {
		m.least[at] = l.price
		if l.firstRide != nobody {
			m.least[at] = min(l.price, m.least[at-1])
		}
	}
	for i, newest := range m.newest {
		m.placeBounds[i] = m.least[newest.lot]
	}
	for i := range m.districtBounds {
		m.districtBounds[i] = lowest(m.placeBounds[i*districtSize:])
	}
}

// lowest returns the least of a district's values. Taking them in fours lets the processor
// work on several at once.
func lowest(district []int64) int64 {
	v := (*[districtSize]int64)(district)
	return min(min(v[0], v[1], v[2], v[3]), min(v[4], v[5], v[6], v[7]), min(v[8], v[9], v[10], v[11]), min(v[12], v[13], v[14], v[15]))
}

// cost returns what it costs a ride to hold a lot, or unreached if it may not.
func (m *market) cost(ride, at int32) int64 {
	place := m.whereIs(at)
	distance := m.ground.Distance(place, m.Requests[ride].Pickup)
	switch {
	case m.lots[at].firstRide <= ride && m.Model.MayServe(m.free[at], distance, m.Slots[ride]):
		return distance << m.fraction
	case m.penalty > 0 && place == m.Requests[ride].Dropoff && at <= m.ownLot(ride):
		return m.penalty << m.fraction // an earlier lot there would do for whoever wants the ride's own
	}
	return unreached
}

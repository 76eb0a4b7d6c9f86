package auction

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/vector"
)

// market holds the prices of a problem's supplies, and finds the cheapest for a
// ride. Prices only rise, so whatever it once knew of them stays a lower bound.
type market struct {
	*problem.Problem
	terms
	chains
	least []int64 // by lot: the least price from the start of its chain to here

	// Each block of rides has a run of entries in these three. For each chain, they
	// hold the latest lot that is ready by the end of the block, and what its least
	// price once was; and for each district, the lowest of those.
	block        int
	blockEnds    []replay.Time // the time of each block's last pickup
	latest       []latest
	lows         []int64
	districtLows []int64

	distances *distances
	lists     []shortlist // by ride

	nearDistricts, opened, nearChains, nearEntries []int32
	offers                                         []offer
}

type latest struct{ lot, ready int32 }

// offer is a way to serve a ride: by the cheapest lot of a chain, up to some lot.
type offer struct {
	total int64 // price plus cost
	latest
	chain int32
}

func newMarket(p *problem.Problem, t terms) *market {
	arrivals := problem.NewTimeline(p)
	m := &market{Problem: p, terms: t, chains: newChains(p, t.ground, arrivals), lists: make([]shortlist, len(p.Requests))}
	m.least = make([]int64, len(m.lots))
	m.distances = newDistances(t.ground, m.places, t.span)
	m.block = blockSize(len(m.places), len(p.Start))

	now := make([]latest, districts(len(m.places))*districtSize)
	for chain := 1; chain < len(m.places); chain++ {
		now[chain].lot = m.tails[chain-1] + 1 // its wall
	}
	m.latest = make([]latest, 0, (len(p.Requests)/m.block+1)*len(now))
	for ride := range p.Requests {
		for _, supply := range arrivals.Before(ride) {
			l := &now[m.chainOf[supply]]
			*l = latest{max(l.lot, m.lotOf[supply]), int32(ride)}
		}
		if (ride+1)%m.block == 0 || ride+1 == len(p.Requests) {
			m.latest = append(m.latest, now...)
			m.blockEnds = append(m.blockEnds, p.Slots[ride].Pickup)
		}
	}
	m.lows = make([]int64, len(m.latest))
	m.districtLows = make([]int64, len(m.latest)/districtSize)
	return m
}

// blockSize weighs memory against time. Long blocks take few entries, but these promise
// lots that a block's early rides cannot have, and the smaller the fleet, the more so.
func blockSize(chains, taxis int) int { return max(16, min(max(taxis/2, chains/12), chains/4)) }

// depot is the holder of the supplies that serve no further ride. In the end it holds
// one for each taxi, and it takes any at no cost.
func (m *market) depot() int32 { return int32(len(m.Requests)) }

// own returns the lot of a ride's drop-off. To lose the ride is to take that lot, which
// then is of no use to others.
func (m *market) own(ride int32) int32 { return m.lotOf[len(m.Start)+int(ride)] }

// setPrices gives each supply its price plus a base.
func (m *market) setPrices(prices []int64, base int64) {
	for supply, at := range m.lotOf {
		m.lots[at].price = prices[supply] + base
	}
	for at, l := range m.lots {
		m.least[at] = l.price
		if l.ready != nobody {
			m.least[at] = min(l.price, m.least[at-1])
		}
	}
	for i, l := range m.latest {
		m.lows[i] = m.least[l.lot]
	}
	for i := range m.districtLows {
		m.districtLows[i] = lowest(m.lows[i*districtSize:])
	}
}

// lowest returns the least of a district's values, in few dependent steps.
func lowest(district []int64) int64 {
	v := (*[districtSize]int64)(district)
	return min(min(v[0], v[1], v[2], v[3]), min(v[4], v[5], v[6], v[7]), min(v[8], v[9], v[10], v[11]), min(v[12], v[13], v[14], v[15]))
}

// raise gives a lot a higher price.
func (m *market) raise(at int32, price int64) {
	lots, least := m.lots, m.least
	lots[at].price = price
	for ; lots[at].ready != nobody; at++ {
		low := min(least[at-1], lots[at].price)
		if low == least[at] {
			return
		}
		least[at] = low
	}
}

// firstDistrict returns where the entries of a ride's block begin in districtLows.
func (m *market) firstDistrict(ride int32) int32 {
	return ride / int32(m.block) * int32(districts(len(m.places)))
}

// entryFor returns the entry in districtLows that holds for a ride and a district. A taxi
// from far away must set off early, so that may be the entry of an earlier block.
func (m *market) entryFor(ride, district int32, row *row) int32 {
	entry := m.firstDistrict(ride) + district
	if m.Model.IsStreet() {
		setOff := m.Slots[ride].Pickup - m.Model.Drive(max(0, int64(row.districts[district])<<m.distances.coarse-row.detour))
		for block := int(ride) / m.block; block > 0 && m.blockEnds[block-1] > setOff; block-- {
			entry -= int32(len(row.districts))
		}
	}
	return entry
}

// guess returns about the best total that a ride can get.
func (m *market) guess(ride int32) int64 {
	row := m.distances.to(m.Requests[ride].Pickup)
	first := int(m.firstDistrict(ride))
	lows, districtLows := m.lows[first*districtSize:], m.districtLows[first:][:len(row.districts)]
	best := func(lows []int64, far []uint16) (at int, least int64) {
		least = unreached
		for i, low := range lows {
			if total := low + int64(far[i])<<(m.distances.coarse+m.fine); total < least {
				at, least = i, total
			}
		}
		return at, least
	}
	district, _ := best(districtLows, row.districts)
	_, least := best(lows[district*districtSize:][:districtSize], row.places[district*districtSize:])
	return least % unreached
}

// offersBelow returns a ride's offers whose total is under a limit. They are valid
// until the next call.
func (m *market) offersBelow(ride int32, limit int64) []offer {
	row := m.distances.to(m.Requests[ride].Pickup)
	rough, street := m.distances.coarse > 0 || row.detour > 0, m.Model.IsStreet()
	offers, kept := m.promises(ride, row, limit+row.detour<<m.fine), 0
	for _, o := range offers {
		if rough || street || o.ready > ride {
			distance := int64(row.places[o.chain])
			if rough {
				distance = m.ground.Distance(m.places[o.chain], m.Requests[ride].Pickup)
			}
			o.lot = m.lastInTime(o.lot, ride, distance)
			o.total = m.least[o.lot] + distance<<m.fine
		}
		offers[kept] = o
		kept += one(o.total < limit)
	}
	m.offers = offers[:kept]
	if total := m.least[m.own(ride)] + m.loss<<m.fine; m.loss > 0 && total < limit {
		m.offers = append(m.offers, offer{total: total, latest: latest{lot: m.own(ride)}})
	}
	return m.offers
}

// promises returns the offers under a limit that the entries hold out to a ride, and
// brings those entries up to date. Most of its time goes into waiting for memory, so its
// loops do not branch on what they load.
func (m *market) promises(ride int32, row *row, limit int64) []offer {
	shift := (m.distances.coarse + m.fine) % 64
	m.nearDistricts = vector.Below(m.nearDistricts[:0], 0, m.districtLows[m.firstDistrict(ride):][:len(row.districts)], row.districts, shift, limit)
	m.nearChains, m.nearEntries, m.opened = m.nearChains[:0], m.nearEntries[:0], m.opened[:0]
	for _, district := range m.nearDistricts {
		entry := m.entryFor(ride, district, row)
		if m.districtLows[entry]+int64(row.districts[district])<<shift >= limit {
			continue
		}
		m.opened = append(m.opened, entry)
		m.nearChains = vector.Below(m.nearChains, district*districtSize, m.lows[entry*districtSize:][:districtSize], row.places[district*districtSize:], shift, limit)
		for _, chain := range m.nearChains[len(m.nearEntries):] {
			m.nearEntries = append(m.nearEntries, (entry-district)*districtSize+chain)
		}
	}
	offers, kept := slices.Grow(m.offers[:0], len(m.nearChains))[:len(m.nearChains)], 0
	for i, chain := range m.nearChains {
		l := m.latest[m.nearEntries[i]]
		m.lows[m.nearEntries[i]] = m.least[l.lot]
		total := m.least[l.lot] + int64(row.places[chain])<<shift
		offers[kept] = offer{total, l, chain}
		kept += one(total < limit)
	}
	for _, entry := range m.opened {
		m.districtLows[entry] = lowest(m.lows[entry*districtSize:])
	}
	return offers[:kept]
}

// lastInTime returns the latest lot of a chain, up to a given one, that may serve a
// ride from so far away. If there is none, it returns the wall.
func (m *market) lastInTime(at, ride int32, distance int64) int32 {
	if drive := m.Model.Drive(distance); drive > 0 {
		for setOff := m.Slots[ride].Pickup - drive; m.free[at] > setOff; {
			at--
		}
		return at
	}
	for m.lots[at].ready > ride {
		at--
	}
	return at
}

// cost returns what it costs a ride to hold a lot, or unreached if it may not.
func (m *market) cost(ride, at int32) int64 {
	chain, _ := slices.BinarySearch(m.tails, at)
	distance := m.ground.Distance(m.places[chain], m.Requests[ride].Pickup)
	switch {
	case m.lots[at].ready <= ride && m.Model.MayServe(m.free[at], distance, m.Slots[ride]):
		return distance << m.fine
	case m.loss > 0 && m.places[chain] == m.Requests[ride].Dropoff && at <= m.own(ride):
		return m.loss << m.fine
	}
	return unreached
}

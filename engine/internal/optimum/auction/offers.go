package auction

import (
	"slices"

	"example.com/replay/engine/internal/vector"
)

// offer is a way to serve a ride: by the cheapest lot of a place, up to some lot.
type offer struct {
	total int64 // price plus cost
	newestLot
	place int32
}

// scratch is the space in which offers are collected.
type scratch struct {
	nearDistricts   []int32 // those that may have an offer under the limit
	districtEntries []int32 // their entries in the index
	nearPlaces      []int32
	placeEntries    []int32
	offers          []offer
	lastWidth       int64 // of the shortlist that was renewed last
}

// offersBelow returns a ride's offers whose total is under a limit. They are valid
// until the next call.
func (m *market) offersBelow(ride int32, limit int64) []offer {
	pickup := m.Requests[ride].Pickup
	row := &m.distances.rows[pickup]
	rowIsRough := m.distances.shift > 0 || row.detour > 0
	approachesTakeTime := m.Model.IsStreet()
	offers := m.candidates(ride, row, limit+row.detour<<m.fraction)
	kept := 0
	for _, o := range offers {
		distance := int64(row.places[o.place])
		isRough := rowIsRough || distance == farthest
		if isRough || approachesTakeTime || o.firstRide > ride {
			if isRough {
				distance = m.ground.Distance(m.places[o.place], pickup)
			}
			o.lot = m.lastInTime(o.lot, ride, distance)
			o.total = m.least[o.lot] + distance<<m.fraction
		}
		offers[kept] = o
		kept += vector.One(o.total < limit)
	}
	m.offers = offers[:kept]

	own := m.ownLot(ride)
	if total := m.least[own] + m.penalty<<m.fraction; m.penalty > 0 && total < limit {
		m.offers = append(m.offers, offer{total: total, newestLot: newestLot{lot: own}})
	}
	return m.offers
}

// candidates returns the offers that are under a limit according to the index, and brings
// the entries that it reads up to date. A candidate's lot may not be in time for the ride.
//
// Most of its time goes into waiting for memory, so its loops do not branch on what they load.
func (m *market) candidates(ride int32, row *row, limit int64) []offer {
	shift := (m.distances.shift + m.fraction) % 64 // the remainder spares each shift a test
	districtBounds := m.districtBounds[m.firstEntry(ride):][:len(row.districts)]
	m.nearDistricts = vector.Below(m.nearDistricts[:0], 0, districtBounds, row.districts, shift, limit)

	m.districtEntries = m.districtEntries[:0]
	m.nearPlaces = m.nearPlaces[:0]
	m.placeEntries = m.placeEntries[:0]
	for _, district := range m.nearDistricts {
		entry := m.entryFor(ride, district, row)
		if m.districtBounds[entry]+int64(row.districts[district])<<shift >= limit {
			continue
		}
		m.districtEntries = append(m.districtEntries, entry)
		firstPlace := district * districtSize
		placeBounds := m.placeBounds[entry*districtSize:][:districtSize]
		m.nearPlaces = vector.Below(m.nearPlaces, firstPlace, placeBounds, row.places[firstPlace:], shift, limit)
		for _, place := range m.nearPlaces[len(m.placeEntries):] {
			m.placeEntries = append(m.placeEntries, entry*districtSize+place-firstPlace)
		}
	}

	const searchWork, placesPerBid = 5, 4 // measured on real rides
	m.work += searchWork + len(m.nearDistricts) + len(m.nearPlaces)/placesPerBid

	offers := slices.Grow(m.offers[:0], len(m.nearPlaces))[:len(m.nearPlaces)]
	kept := 0
	for i, place := range m.nearPlaces {
		newest := m.newest[m.placeEntries[i]]
		m.placeBounds[m.placeEntries[i]] = m.least[newest.lot]
		total := m.least[newest.lot] + int64(row.places[place])<<shift
		offers[kept] = offer{total, newest, place}
		kept += vector.One(total < limit)
	}
	for _, entry := range m.districtEntries {
		m.districtBounds[entry] = lowest(m.placeBounds[entry*districtSize:])
	}
	return offers[:kept]
}

// firstEntry returns where the row of a ride's block begins in districtBounds.
func (m *market) firstEntry(ride int32) int32 {
	return ride >> m.blockBits * int32(districts(len(m.places)))
}

// entryFor returns the entry in districtBounds that holds for a ride and a district. A taxi
// from far away must set off early, so that may be the entry of an earlier block.
func (m *market) entryFor(ride, district int32, row *row) int32 {
	entry := m.firstEntry(ride) + district
	if !m.Model.IsStreet() {
		return entry
	}
	nearest := max(0, int64(row.districts[district])<<m.distances.shift-row.detour)
	setOff := m.Model.SetOff(m.Slots[ride], nearest)
	for block := ride >> m.blockBits; block > m.firstRide>>m.blockBits && m.blockEnds[block-1] > setOff; block-- {
		entry -= int32(len(row.districts))
	}
	return entry
}

// lastInTime returns the latest lot of a place, up to a given one, that may serve a
// ride from so far away. If there is none, it returns the sentinel.
func (m *market) lastInTime(at, ride int32, distance int64) int32 {
	slot := m.Slots[ride]
	if setOff := m.Model.SetOff(slot, distance); setOff < slot.Pickup {
		for m.free[at] > setOff {
			at--
		}
		return at
	}
	// Without a drive, the order of the trace settles ties in time.
	for m.lots[at].firstRide > ride {
		at--
	}
	return at
}

// guessBest returns about the best total that a ride can get, from its most promising district.
func (m *market) guessBest(ride int32) int64 {
	row := &m.distances.rows[m.Requests[ride].Pickup]
	best := func(bounds []int64, distances []uint16) (at int, least int64) {
		least = unreached
		for i, bound := range bounds {
			if total := bound + int64(distances[i])<<(m.distances.shift+m.fraction); total < least {
				at = i
				least = total
			}
		}
		return at, least
	}
	first := int(m.firstEntry(ride))
	district, _ := best(m.districtBounds[first:][:len(row.districts)], row.districts)
	_, least := best(m.placeBounds[(first+district)*districtSize:][:districtSize], row.places[district*districtSize:])
	if least == unreached {
		return 0
	}
	return least
}

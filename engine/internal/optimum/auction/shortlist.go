package auction

// shortlistSize is how many offers a ride remembers.
const shortlistSize = 14

// shortlist holds the offers that were a ride's best when it last looked at the market.
type shortlist struct {
	costs [shortlistSize]int64
	lots  [shortlistSize]int32 // lot 0, a sentinel, fills the positions left over
	bound int64                // no offer that is not listed has a lower total
	level int64                // that of the ride's turn when the list was drawn up
	width int64                // how far above the best total to look next time
}

// best returns the position of the best offer on a list, its total, and the next best total.
//
// On its own it compiles to conditional moves. Inlined, it would branch on prices, which cannot be predicted.
//
//go:noinline
func (m *market) best(list *shortlist) (position int, best, secondBest int64) {
	least := m.least
	best = unreached
	secondBest = unreached
	for i, at := range &list.lots {
		total := least[at] + list.costs[i]
		secondBest = min(secondBest, max(best, total))
		if total < best {
			position = i
		}
		best = min(best, total)
	}
	return position, best, secondBest
}

// renewShortlist draws up a ride's shortlist anew, and reports whether it has any offer.
// It adapts the list's width, so that next time about as many offers are found as fit.
func (m *market) renewShortlist(ride int32) bool {
	list := &m.shortlists[ride]
	unit := int64(1) << m.fraction
	_, best, _ := m.best(list)
	if best == unreached { // it has had no list yet, so it starts from the width of the ride before
		best = m.guessBest(ride)
		list.width = min(m.lastWidth*3/4, m.longest*unit) + unit
	}
	offers := m.offersBelow(ride, best+list.width)
	for len(offers) == 0 {
		if list.width > highestPrice {
			return false
		}
		list.width *= 2
		offers = m.offersBelow(ride, best+list.width)
	}

	list.bound = best + list.width
	switch {
	case len(offers) > shortlistSize:
		offers = bestFirst(offers, shortlistSize+1)
		list.bound = offers[shortlistSize].total
		list.width = list.bound - offers[0].total + unit
	case list.width < max(m.longest, m.penalty)*unit:
		list.width += list.width/2 + 1
	}

	m.lastWidth = list.width
	clear(list.lots[:])
	clear(list.costs[:])
	for i, o := range offers[:min(len(offers), shortlistSize)] {
		list.lots[i] = o.lot
		list.costs[i] = o.total - m.least[o.lot]
	}
	return true
}

// bestFirst returns the n best offers in order. It sorts by insertion, within the slice.
func bestFirst(offers []offer, n int) []offer {
	for i, o := range offers {
		at := min(i, n-1)
		if i >= n && o.total >= offers[at].total {
			continue
		}
		for ; at > 0 && offers[at-1].total > o.total; at-- {
			offers[at] = offers[at-1]
		}
		offers[at] = o
	}
	return offers[:n]
}

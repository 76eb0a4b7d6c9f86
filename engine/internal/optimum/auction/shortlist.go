package auction

// listed is how many offers a ride remembers.
const listed = 14

// shortlist holds the offers that were a ride's best when it last looked.
type shortlist struct {
	costs [listed]int64
	lots  [listed]int32 // lot 0, a wall, fills the places left over
	bound int64         // no other offer has a lower total
	width int64         // how far above the best total to look next time
}

// best returns the position of the best offer on a list, its total, and the next best total.
func (m *market) best(list *shortlist) (position int, first, second int64) {
	least := m.least
	first, second = unreached, unreached
	for i, at := range list.lots {
		total := least[at] + list.costs[i]
		second = min(second, max(first, total))
		position += (i - position) & -one(total < first)
		first = min(first, total)
	}
	return position, first, second
}

// look draws up a ride's shortlist anew, and reports whether it has any offer.
func (m *market) look(ride int32) bool {
	list, unit := &m.lists[ride], int64(1)<<m.fine
	_, best, _ := m.best(list)
	if best == unreached { // its first look
		best = m.guess(ride)
		list.width = min(m.lists[max(0, ride-1)].width*3/4, m.span*unit) + unit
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
	case len(offers) > listed:
		offers = bestFirst(offers, listed+1)
		list.bound = offers[listed].total
		list.width = (list.bound-offers[0].total)/8*9 + unit
	case list.width < max(m.span, m.loss)*unit:
		list.width += list.width/2 + 1
	}
	list.lots, list.costs = [listed]int32{}, [listed]int64{}
	for i, o := range offers[:min(len(offers), listed)] {
		list.lots[i] = o.lot
		list.costs[i] = o.total - m.least[o.lot]
	}
	return true
}

// bestFirst returns the n best offers in order, in the space of all.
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

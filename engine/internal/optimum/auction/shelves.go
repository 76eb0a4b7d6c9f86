package auction

import "slices"

// shelfSize is how many lots make a shelf.
const shelfSize = 32

// shelf sums up some lots that lie side by side.
//
// Where a busy place has taxis to spare, its cheapest lot can lie thousands of lots before the
// latest. Both walks between the two, back to find it and forward to pass on its new price, go
// by whole shelves.
type shelf struct {
	floor int64 // a lower bound on its prices
	// The first rides of its earliest and its latest lot; nobody if it has a sentinel.
	earliest, latest int32
}

func newShelves(lots []lot) []shelf {
	shelves := make([]shelf, 0, len(lots)/shelfSize+1)
	for onShelf := range slices.Chunk(lots, shelfSize) {
		s := shelf{earliest: onShelf[0].firstRide, latest: onShelf[len(onShelf)-1].firstRide}
		if slices.ContainsFunc(onShelf, func(l lot) bool { return l.firstRide == nobody }) {
			s = shelf{earliest: nobody, latest: nobody}
		}
		shelves = append(shelves, s)
	}
	return shelves
}

// owns reports whether all lots of a shelf lie in the lane. Only then may it use the shelf's floor.
func (l *lane) owns(s *shelf) bool { return l.has(s.earliest) && l.has(s.latest) }

// cheapestUpTo returns the cheapest lot of a place up to some lot, and a lower bound on the price
// of the next cheapest. It returns nobody if it would have to look outside the lane.
func (l *lane) cheapestUpTo(latest int32) (at int32, nextPrice int64) {
	price := l.least[latest]
	nextPrice = unreached
	at = latest
	for l.has(l.lots[at].firstRide) {
		if l.lots[at].price == price {
			return at, min(nextPrice, l.least[at-1])
		}
		nextPrice = min(nextPrice, l.lots[at].price)
		if latest-at >= shelfSize && at%shelfSize == 0 {
			var floor int64
			at, floor = l.passDearerShelves(at, price)
			nextPrice = min(nextPrice, floor)
		}
		at--
	}
	return nobody, 0
}

// passDearerShelves goes back from the first lot of a shelf, past the shelves whose lots all cost more
// than some price. It returns the earliest lot that it has passed, and a lower bound on those prices.
func (l *lane) passDearerShelves(from int32, price int64) (at int32, floor int64) {
	floor = unreached
	for at = from; ; at -= shelfSize {
		s := &l.shelves[at/shelfSize-1]
		if !l.owns(s) {
			return at, floor
		}
		if s.floor <= price {
			s.floor = leastPrice(l.lots[at-shelfSize : at])
		}
		if s.floor <= price {
			return at, floor
		}
		floor = min(floor, s.floor)
	}
}

func leastPrice(lots []lot) int64 {
	least := int64(unreached)
	for _, l := range lots {
		least = min(least, l.price)
	}
	return least
}

// updateLeast updates the least prices of a place from a lot on, as far as the lots lie in the lane.
func (l *lane) updateLeast(at int32) {
	low := l.least[at-1]
	for l.has(l.lots[at].firstRide) {
		low = min(low, l.lots[at].price)
		if low == l.least[at] {
			return
		}
		l.least[at] = low
		at++
		if at%shelfSize == 0 {
			at = l.fillShelves(at, low)
		}
	}
}

// fillShelves gives one least price to the shelves from a lot on, as long as they have
// nothing cheaper. It returns the first lot that it has left alone.
func (l *lane) fillShelves(from int32, price int64) int32 {
	next := from / shelfSize
	for l.owns(&l.shelves[next]) && l.shelves[next].floor >= price {
		next++
	}
	// Each copy doubles what is filled, which is quicker than a loop over the lots.
	least := l.least[from-1 : next*shelfSize]
	for filled := 1; filled < len(least); filled *= 2 {
		copy(least[filled:], least[:filled])
	}
	return next * shelfSize
}

package auction

import "example.com/replay/engine/internal/optimum/problem"

// A ride draws up a new shortlist only when an offer that is not listed could well be its best.
// That saves most of the renewals, and makes some bids wrong. The next round mends those, and the
// exact phase does not rely on them. These were tuned on real rides.
const (
	tolerance = 4   // steps by which its best offer may pass the bound of its list
	trust     = 0.7 // what share of the mean rise in its turn's prices it adds to that bound
)

// bid has a bidder take its best lot, and raise the price until another would do as well, and by
// one step more. It returns whoever held that lot. If the bidder or the lot lies outside
// the lane, it makes no bid.
func (l *lane) bid(bidder int32) (outbid int32, inLane bool, err error) {
	if !l.has(bidder) {
		return nobody, false, nil
	}
	latest, margin, err := l.bestOffer(bidder)
	if err != nil {
		return nobody, false, err
	}
	at, nextPrice := l.cheapestUpTo(latest)
	if at == nobody {
		return nobody, false, nil
	}
	won := &l.lots[at]
	price := min(nextPrice, won.price+margin) + l.step
	if price > highestPrice {
		return nobody, false, errOverflow
	}
	l.levels[won.firstRide>>l.turnBits] += float64(price-won.price) * trust / float64(int(1)<<l.turnBits)
	won.price = price
	l.updateLeast(at)
	outbid = won.holder
	won.holder = bidder
	return outbid, true, nil
}

// bestOffer returns the latest lot of a bidder's best offer, and by how much that offer surely beats the next.
func (l *lane) bestOffer(bidder int32) (latest int32, margin int64, err error) {
	if bidder == l.depot() {
		return l.cheapestPlace(), 0, nil
	}
	list := &l.shortlists[bidder]
	level := int64(l.levels[bidder>>l.turnBits])
	for {
		position, best, secondBest := l.best(list)
		if best <= list.bound+level-list.level+tolerance*l.step {
			return list.lots[position], max(0, min(secondBest, list.bound)-best), nil
		}
		if !l.renewShortlist(bidder) {
			return nobody, 0, problem.ErrNoTaxi
		}
		list.level = level
	}
}

// forgetLevels withdraws the trust of the last round. A bid that is wrong by a few
// steps would be wrong by very many of the smaller ones that follow.
func (a *auction) forgetLevels() {
	clear(a.levels)
	for ride := range a.shortlists {
		a.shortlists[ride].level = 0
	}
}

// queuePlaces makes the depot forget what it knew of the prices.
func (a *auction) queuePlaces() {
	a.placesByPrice.Reset()
	for _, last := range a.lastLot {
		a.placesByPrice.Push(last, 0)
	}
}

// cheapestPlace returns the last lot of the place that has the cheapest lot of all.
func (l *lane) cheapestPlace() int32 {
	for {
		last, price, _ := l.placesByPrice.Pop()
		l.placesByPrice.Push(last, l.least[last])
		if price == l.least[last] { // it has not risen since it was queued
			return last
		}
	}
}

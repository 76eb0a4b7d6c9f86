package auction

import (
	"context"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
)

// tolerance is by how many steps a ride's best offer may pass the bound of its shortlist,
// before the ride draws up a new one.
const tolerance = 4

// auction finds prices that are nearly right, and a plan to go with them.
//
// A ride takes its best lot, and raises the price until another would do as well,
// and by one step more. Whoever held that lot then bids in turn. A round ends when
// all hold a lot. The next starts from its prices with a smaller step.
type auction struct {
	*market
	step int64
	// The lots that the depot does not hold, by a price that they once had.
	cheapest queue.Queue
	// The depot's lots are all equally good to it, so they all cost at least what it last paid.
	// A lot's own price is brought up to this only when a ride wants it.
	depotPrice int64
}

// round updates the price of each supply, above that of the depot's. It tells
// progress how far it has come, from 0 to 1.
func (a *auction) round(ctx context.Context, prices []int64, step int64, progress func(float64)) error {
	const ridesShare = 0.7 // of a round's time; the depot's bids take the rest
	const reportEvery = 1024
	a.setPrices(prices, a.depotPrice)
	a.step = step
	for at := range a.lots {
		a.lots[at].holder = nobody
	}

	rides := int32(len(a.Requests))
	for ride := range rides {
		if err := a.enter(ctx, ride); err != nil {
			return err
		}
		if ride%reportEvery == 0 {
			progress(ridesShare * float64(ride) / float64(rides))
		}
	}

	a.cheapest.Reset()
	for _, at := range a.lotOf {
		a.cheapest.Push(at, a.lots[at].price)
	}
	for range a.Start {
		if err := a.enter(ctx, a.depot()); err != nil {
			return err
		}
	}

	a.depotPrice += step
	for supply, at := range a.lotOf {
		prices[supply] = max(0, a.lots[at].price-a.depotPrice)
	}
	progress(1)
	return nil
}

// enter has a bidder bid, and then each that is outbid, until one takes a lot that nobody held.
func (a *auction) enter(ctx context.Context, bidder int32) error {
	for bids := 0; bidder != nobody; bids++ {
		if bids%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at, price := a.bid(bidder)
		switch {
		case at == nobody:
			return problem.ErrNoTaxi
		case price > highestPrice:
			return errOverflow
		}
		a.raise(at, price)
		outbid := a.lots[at].holder
		a.lots[at].holder = bidder
		if outbid == a.depot() {
			a.cheapest.Push(at, price)
		}
		bidder = outbid
	}
	return nil
}

// bid returns the lot that a bidder wants, or nobody, and what it would pay.
func (a *auction) bid(bidder int32) (at int32, price int64) {
	if bidder == a.depot() {
		return a.depotBid()
	}
	list := &a.shortlists[bidder]
	for {
		position, best, secondBest := a.best(list)
		trusted := list.bound + tolerance*a.step
		if best > trusted {
			if !a.renewShortlist(bidder) {
				return nobody, 0
			}
			continue
		}

		// The offer stands for all lots of its place up to one. Find the cheapest
		// of those, and the price of the next cheapest.
		at = list.lots[position]
		price = a.least[at]
		nextPrice := int64(unreached)
		for ; a.lots[at].price != price; at-- {
			nextPrice = min(nextPrice, a.lots[at].price)
		}
		nextPrice = min(nextPrice, a.least[at-1])

		if a.lots[at].holder == a.depot() && price < a.depotPrice {
			a.raise(at, a.depotPrice)
			continue
		}
		margin := min(secondBest, trusted) - best
		return at, min(nextPrice, price+margin) + a.step
	}
}

// depotBid takes the cheapest lot of all, and pays one step more.
func (a *auction) depotBid() (at int32, price int64) {
	for {
		at, price, _ = a.cheapest.Pop()
		if price == a.lots[at].price {
			a.depotPrice = price
			return at, price + a.step
		}
		a.cheapest.Push(at, a.lots[at].price) // it has risen since it was queued
	}
}

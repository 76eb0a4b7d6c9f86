package auction

import (
	"context"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
)

// tolerance is by how many steps a bid may pass the bound of its shortlist.
const tolerance = 4

// auction finds prices that are nearly right, and a plan to go with them.
//
// A ride takes its best lot, and raises the price until another would do as well,
// and by one step more. Whoever held that lot then bids in turn. A round ends when
// all hold a lot. The next starts from its prices with a smaller step.
type auction struct {
	*market
	step     int64
	cheapest queue.Queue // the lots that the depot does not hold, by what their price once was
	level    int64       // the depot's lots cost at least this, whatever they say
}

// round updates the price of each supply, above that of the depot's. It tells
// progress how far it has come, from 0 to 1.
func (a *auction) round(ctx context.Context, prices []int64, step int64, progress func(float64)) error {
	a.setPrices(prices, a.level)
	a.step = step
	for at := range a.lots {
		a.lots[at].holder = nobody
	}
	for ride := range a.depot() {
		if err := a.settle(ctx, ride); err != nil {
			return err
		}
		if ride%1024 == 0 {
			progress(0.7 * float64(ride) / float64(a.depot()))
		}
	}
	a.cheapest.Reset()
	for _, at := range a.lotOf {
		a.cheapest.Push(at, a.lots[at].price)
	}
	for range a.Start {
		if err := a.settle(ctx, a.depot()); err != nil {
			return err
		}
	}
	a.level += step
	for supply, at := range a.lotOf {
		prices[supply] = max(0, a.lots[at].price-a.level)
	}
	progress(1)
	return nil
}

// settle has a bidder bid, and then each that is outbid, until one takes a lot that nobody held.
func (a *auction) settle(ctx context.Context, bidder int32) error {
	for bids := 0; bidder != nobody; bids++ {
		if bids%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at, price := a.bid(bidder)
		switch {
		case at == nobody:
			return problem.ErrNoTaxi
		case price > highestPrice:
			return ErrOverflow
		}
		a.raise(at, price)
		bidder, a.lots[at].holder = a.lots[at].holder, bidder
		if bidder == a.depot() {
			a.cheapest.Push(at, price)
		}
	}
	return nil
}

// bid returns the lot that a bidder wants, or nobody, and what it would pay.
func (a *auction) bid(bidder int32) (at int32, price int64) {
	if bidder == a.depot() {
		return a.depotBid()
	}
	list := &a.lists[bidder]
	for {
		position, first, second := a.best(list)
		trusted := list.bound + tolerance*a.step
		if first > trusted {
			if !a.look(bidder) {
				return nobody, 0
			}
			continue
		}
		at = list.lots[position]
		price = a.least[at]
		next := int64(unreached) // the second least price of the chain
		for ; a.lots[at].price != price; at-- {
			next = min(next, a.lots[at].price)
		}
		next = min(next, a.least[at-1])
		if a.lots[at].holder == a.depot() && price < a.level {
			a.raise(at, a.level)
			continue
		}
		return at, min(next, price+min(second, trusted)-first) + a.step
	}
}

func (a *auction) depotBid() (at int32, price int64) {
	for {
		at, price, _ = a.cheapest.Pop()
		if price == a.lots[at].price {
			a.level = price
			return at, price + a.step
		}
		a.cheapest.Push(at, a.lots[at].price)
	}
}

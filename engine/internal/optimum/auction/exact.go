package auction

import (
	"context"
	"math"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
)

// hungarian makes an exact optimum of any prices and any plan. The nearer they are to
// the truth, the less it has to do.
//
// It keeps each holder that has its best offer. Every other one is given a lot along a
// shortest augmenting path. Here a later lot of a place never costs more than an earlier
// one, so the market's least prices are the prices.
type hungarian struct {
	*market
	bidders []bidder // the rides, and then the depot
	pathSearch

	progress func(steps float64) // hears of the steps of all searches so far, for each ride
}

type bidder struct {
	paid int64 // the total of its best offer
	lot  int32 // the one that it holds; for the depot, the one by which the current search reached it

	// In the current search:
	distance int64
	tried    int64 // its offers under this total have been relaxed; 0 if it was not reached
}

// makeExact starts from a price for each supply, and from the holders that the market's lots have.
func makeExact(ctx context.Context, m *market, prices []int64, progress func(steps float64)) (pricedPlan, error) {
	m.setPrices(prices)
	h := &hungarian{market: m, bidders: slices.Repeat([]bidder{{lot: nobody}}, len(m.Requests)+1), progress: progress}
	h.labels = slices.Repeat([]label{{distance: unreached}}, len(m.lots))

	depotLacks := h.releaseDepotLots()
	unassigned, err := h.releaseRideLots(ctx)
	if err == nil {
		err = h.assignRides(ctx, unassigned)
	}
	if err == nil {
		err = h.fillDepot(ctx, depotLacks)
	}
	if err != nil {
		return pricedPlan{}, err
	}
	for supply, at := range h.lotOf {
		prices[supply] = h.least[at] - h.bidders[h.depot()].paid
	}
	return h.plan(prices), nil
}

// releaseDepotLots takes from the depot all its lots that have a price, and returns how many it then lacks.
func (h *hungarian) releaseDepotLots() (lacking int) {
	lacking = len(h.Start)
	for at, l := range h.lots {
		switch {
		case l.holder != h.depot():
		case h.least[at] == 0:
			lacking--
		default:
			h.lots[at].holder = nobody
		}
	}
	return lacking
}

// releaseRideLots takes its lot from each ride that has a better offer, and returns the rides that then have none.
func (h *hungarian) releaseRideLots(ctx context.Context) (unassigned []int32, err error) {
	for at, l := range h.lots {
		if l.holder != nobody && l.holder != h.depot() {
			h.bidders[l.holder].lot = int32(at)
		}
	}
	for ride := range int32(len(h.Requests)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		list := &h.shortlists[ride]
		if _, best, _ := h.best(list); best > list.bound && !h.renewShortlist(ride) {
			return nil, problem.ErrNoTaxi
		}
		b := &h.bidders[ride]
		_, b.paid, _ = h.best(list)
		if b.lot != nobody && h.least[b.lot]+h.cost(ride, b.lot) != b.paid {
			h.lots[b.lot].holder = nobody
			b.lot = nobody
		}
		if b.lot == nobody {
			unassigned = append(unassigned, ride)
		}
	}
	return unassigned, nil
}

// assignRides gives each of some rides a lot. Short searches go first, so that the long
// ones are few and find little left to do.
func (h *hungarian) assignRides(ctx context.Context, unassigned []int32) error {
	const firstLimit, growth = 256, 8 // steps of a search
	limit := firstLimit
	for len(unassigned) > 0 {
		var left []int32
		for _, ride := range unassigned {
			found, err := h.augment(ctx, ride, limit)
			if err != nil {
				return err
			}
			if !found {
				left = append(left, ride)
			}
		}
		unassigned = left
		limit *= growth
		if limit > len(h.lots)/2 { // to give up so long a search wastes more than it saves
			limit = math.MaxInt
		}
	}
	return nil
}

// fillDepot gives the depot the lots that it lacks: first those that nobody holds and that are
// as cheap as any, and then others along shortest paths.
func (h *hungarian) fillDepot(ctx context.Context, lacking int) error {
	for _, at := range h.lotOf {
		if lacking > 0 && h.lots[at].holder == nobody && h.least[at] == h.bidders[h.depot()].paid {
			h.lots[at].holder = h.depot()
			lacking--
		}
	}
	for range lacking {
		if _, err := h.augment(ctx, h.depot(), math.MaxInt); err != nil {
			return err
		}
	}
	return nil
}

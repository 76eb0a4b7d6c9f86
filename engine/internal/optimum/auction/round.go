package auction

import (
	"context"
	"math/bits"
	"slices"

	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/queue"
)

// These were tuned on real rides.
const (
	patience   = 500 // how many bids a chain may make in a sweep
	mostTilts  = 6   // in a round
	leastGain  = 2   // at the start of a round; see the gain of an auction
	worthATilt = 3   // the least mean lift, in steps, that pays for another sweep
)

// auction finds prices that are nearly right, and a plan to go with them.
type auction struct {
	*market
	terms
	lanes [2]lane
	spare []chain // space for split

	gain   float64 // by how many steps to tilt a turn, for a surplus of a whole turn
	work   int     // in this round, counted in bids
	report func()  // is called whenever that has grown
}

// terms is what the lanes share besides the market.
type terms struct {
	step     int64
	turnBits uint // a turn has 2 to the power of this many rides
	// By turn: by how much its rides take the offers that they have not listed to have risen in this round.
	levels []float64
	// The last lot of each place, by a least price that it once had. It is the depot's shortlist.
	placesByPrice queue.Queue
}

// newAuction begins with all prices at 0.
func newAuction(m *market) *auction {
	const shortestTurn = 16
	a := &auction{market: m}
	a.turnBits = nearestPower(max(len(m.Start), leastfleet.MostAtOnce(m.Slots), shortestTurn))
	a.levels = make([]float64, len(m.Requests)>>a.turnBits+1)
	m.reindex()
	a.queuePlaces()
	for i := range a.lanes {
		a.lanes[i] = lane{market: *m, terms: &a.terms, until: m.depot() + 1}
	}
	a.lanes[1].least = slices.Clone(m.least)
	return a
}

// nearestPower returns the exponent of the power of two that is nearest to n.
func nearestPower(n int) uint { return uint(bits.Len(uint(n+n*2/5))) - 1 }

// round gives each bidder a lot that is within about a step of its best. It begins by lifting the
// prices, and returns the chains that it gave up after a stall.
//
// If prices fall too fast or too slowly along the trace, whole days must rise, which takes a bid
// for each ride and each step. So the round first tries its prices in a sweep, which is cheap. It
// tilts them until lots and bidders are about even all along, and only then follows the long chains.
func (a *auction) round(ctx context.Context, step int64, lifts []float64, stall int) ([]chain, error) {
	a.step = step
	a.work = 0
	a.gain = max(a.gain, leastGain)
	a.forgetLevels()
	var parked []chain
	var earlier *survey
	for range mostTilts + 1 {
		a.lift(lifts)
		var err error
		if parked, err = a.sweep(ctx); err != nil {
			return nil, err
		}
		latest := a.survey(parked)
		if earlier != nil {
			a.gain /= latest.responseTo(earlier)
		}
		earlier = latest
		lifts = latest.plan(a.gain, step)
		if mean(lifts) < worthATilt*float64(step) {
			break
		}
	}
	return a.finishChains(ctx, parked, stall)
}

// sweep takes all lots back, and has each bidder start a chain. It returns the chains that grew too long.
func (a *auction) sweep(ctx context.Context) ([]chain, error) {
	for at := range a.lots {
		a.lots[at].holder = nobody
	}
	chains := make([]chain, a.Supplies()) // each ride, and the depot once for each taxi
	for i := range chains {
		chains[i] = chain{bidder: min(int32(i), a.depot()), bidsLeft: patience}
	}
	return a.settle(ctx, chains, never, func([]chain) {})
}

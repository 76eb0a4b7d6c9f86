package auction

import (
	"context"
	"slices"
)

// chain is a bidder that lacks a lot. When it takes one, the chain goes on with whoever
// held that lot. It ends at a lot that nobody held.
type chain struct {
	bidder   int32 // nobody once it has ended
	bidsLeft int32 // before it is parked; negative for no limit
}

// lane bids in one stretch of the trace: for its rides, and on the lots that become free in it.
//
// Two lanes can bid at once, since each changes only what is its own. Each sees the other's lots
// at the prices that they had when the shift began. Those are lower bounds, so a bid for a lot of
// its own is a sound one. Neither sees what the other is doing, so one core gives the same result.
type lane struct {
	market // with least prices and scratch space of its own, and the work of this shift
	*terms
	until int32 // its rides are those from the market's firstRide up to this one

	crossed []chain // those that came to a lot or a bidder outside the lane
	parked  []chain // those that have no bids left

	prefetched int64 // is never read; it keeps the compiler from dropping the loads of prefetch

	_ [64]byte // keeps two lanes out of one cache line
}

// has reports whether a ride lies in the lane. The depot counts as the ride after the last.
func (l *lane) has(ride int32) bool { return l.firstRide <= ride && ride < l.until }

// runShift follows some chains until it has done so much work. It returns the ones that it did not finish.
//
// The first few chains advance abreast, a bid at a time. So one stubborn chain does not keep
// the others waiting, and their shortlists can be fetched from memory together.
func (l *lane) runShift(ctx context.Context, chains []chain, work int) ([]chain, error) {
	const abreast = 16
	l.work = 0
	for len(chains) > 0 && l.work < work {
		front := chains[:min(len(chains), abreast)]
		l.prefetch(front)
		for i := range front {
			if err := l.advance(&front[i]); err != nil {
				return nil, err
			}
		}
		chains = chains[moveEndedFirst(front):]
	}
	return chains, ctx.Err()
}

// prefetch reads a value from each cache line of the bidders' shortlists. The processor
// waits for all of them at once, where each bid would wait for its own.
func (l *lane) prefetch(chains []chain) {
	for _, c := range chains {
		if c.bidder != l.depot() && l.has(c.bidder) {
			list := &l.shortlists[c.bidder]
			l.prefetched += list.costs[0] + list.costs[shortlistSize-1] + list.bound
		}
	}
}

// advance makes the next bid of a chain. If it moves the chain to the parked or the
// crossed ones instead, it leaves an ended one behind.
func (l *lane) advance(c *chain) error {
	if c.bidsLeft == 0 {
		l.parked = append(l.parked, *c)
		c.bidder = nobody
		return nil
	}
	outbid, inLane, err := l.bid(c.bidder)
	if err != nil {
		return err
	}
	if !inLane {
		l.crossed = append(l.crossed, *c)
		c.bidder = nobody
		return nil
	}
	l.work++
	c.bidder = outbid
	c.bidsLeft = max(-1, c.bidsLeft-1)
	return nil
}

// moveEndedFirst moves the chains that go on to the end of the slice, in their order. It returns how many have ended.
func moveEndedFirst(chains []chain) (ended int) {
	ended = len(chains)
	for i, c := range slices.Backward(chains) {
		if c.bidder != nobody {
			ended--
			chains[i], chains[ended] = chains[ended], c
		}
	}
	return ended
}

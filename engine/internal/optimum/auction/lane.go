package auction

import "context"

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

	_ [64]byte // keeps two lanes out of one cache line
}

// has reports whether a ride lies in the lane. The depot counts as the ride after the last.
func (l *lane) has(ride int32) bool { return l.firstRide <= ride && ride < l.until }

// runShift follows some chains, one after another, until it has done so much work. It
// returns the ones that it did not finish.
//
// A chain that has no limit goes to the back after a while. Otherwise one stubborn chain
// would keep the others waiting, and they would be left for a single core at the end.
func (l *lane) runShift(ctx context.Context, chains []chain, work int) ([]chain, error) {
	const atAStretch = 8000 // bids; much fewer would lose what the cache holds of a chain's surroundings
	l.work = 0
	for len(chains) > 0 && l.work < work {
		if err := l.follow(&chains[0], min(work, l.work+atAStretch)); err != nil {
			return nil, err
		}
		switch first := chains[0]; {
		case first.bidder == nobody:
			chains = chains[1:]
		case first.bidsLeft < 0:
			copy(chains, chains[1:])
			chains[len(chains)-1] = first
		}
	}
	return chains, ctx.Err()
}

// follow makes the bids of a chain, until the shift has done so much work. If it
// moves the chain to the parked or the crossed ones, it leaves an ended one behind.
func (l *lane) follow(c *chain, work int) error {
	for c.bidder != nobody && l.work < work {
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
	}
	return nil
}

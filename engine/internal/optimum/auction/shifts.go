package auction

import (
	"context"
	"math"
	"slices"
)

// The work of a shift, counted in bids. The shortest is worth waking another core for, and
// after the longest an interrupt is still answered soon.
const (
	shortestShift = 4096
	longestShift  = 1 << 19
)

// never is the stall of chains that must be followed to their end.
const never = math.MaxInt

// settle follows some chains, and returns those that have not ended. A chain is parked when it
// has no bids left. All are given up when none has ended in as much work as stall.
// Before each shift, the function prepare is shown the chains that are under way.
func (a *auction) settle(ctx context.Context, chains []chain, stall int, prepare func([]chain)) (left []chain, err error) {
	const lotsPerBid = 128 // about as many prices are copied in the time of a bid
	length := 0
	stalled := 0
	// A lane that is soon out of chains has lost them to the cut, and cutting takes time.
	// So the next shift has no cut, and lets the chains run freely.
	lopsided := false
	for len(chains) > 0 && stalled < stall {
		prepare(chains)
		length = min(length, len(a.lots))
		length = max(length, shortestShift, len(a.lots)/lotsPerBid, len(chains)/2)
		length = min(length, longestShift)
		before := len(chains)
		workBefore := a.work
		if cut, ok := a.cut(chains); ok && !lopsided {
			var lesserWork int
			chains, lesserWork, err = a.shiftInTwo(ctx, chains, cut, length)
			lopsided = lesserWork < length/4
			length = nextLength(length, lesserWork)
		} else {
			chains, err = a.shiftInOne(ctx, chains, length)
			lopsided = false
		}
		if err != nil {
			return nil, err
		}
		stalled += a.work - workBefore
		if len(chains) < before {
			stalled = 0
		}
		a.report()
	}
	left = append(left, chains...)
	for i := range a.lanes {
		left = append(left, a.lanes[i].parked...)
		a.lanes[i].parked = nil
	}
	return left, nil
}

// nextLength lengthens a shift, unless a lane ran out of chains in it, and so left its core idle.
func nextLength(length, lesserWork int) int {
	if lesserWork < length {
		return (length + lesserWork) / 2
	}
	return length + length/4
}

// cut returns the ride at which the later lane should begin: near the median of the chains, and
// the first of a turn and of a block. It reports false if that leaves a lane with nothing to do.
func (a *auction) cut(chains []chain) (ride int32, ok bool) {
	const sampleSize = 128
	sample := make([]int32, 0, sampleSize)
	for i := 0; i < len(chains); i += len(chains)/sampleSize + 1 {
		sample = append(sample, chains[i].bidder)
	}
	slices.Sort(sample)
	median := (sample[(len(sample)-1)/2] + sample[len(sample)/2]) / 2

	first, last := a.depot(), int32(0)
	for _, c := range chains {
		first = min(first, c.bidder)
		last = max(last, c.bidder)
	}
	size := int32(1) << max(a.turnBits, a.blockBits)
	ride = (median + size/2) / size * size
	return ride, first < ride && ride <= last && ride < a.depot()
}

// shiftInOne runs a shift of the first lane, which has the whole trace unless it is cut.
func (a *auction) shiftInOne(ctx context.Context, chains []chain, length int) ([]chain, error) {
	whole := &a.lanes[0]
	chains, err := whole.runShift(ctx, chains, length)
	a.work += whole.work
	return chains, err
}

// shiftInTwo runs a shift of both lanes. It returns the chains that are left, and the work
// of the lane that did less.
func (a *auction) shiftInTwo(ctx context.Context, chains []chain, cut int32, length int) (left []chain, lesserWork int, err error) {
	early, late := &a.lanes[0], &a.lanes[1]
	parts := a.split(chains, cut)
	early.until = cut
	late.firstRide = cut
	copy(late.least, early.least)
	run := func(i int) (err error) {
		parts[i], err = a.lanes[i].runShift(ctx, parts[i], length)
		return err
	}
	if err := a.Cores.Each(ctx, len(a.lanes), func() func(int) error { return run }); err != nil {
		return nil, 0, err
	}
	early.until = late.until
	a.joinPrices(cut)
	a.work += early.work + late.work

	lesserWork = min(early.work, late.work)
	left = append(append(chains[:0], parts[0]...), parts[1]...)
	left, err = a.cross(left)
	return left, lesserWork, err
}

// split sorts chains into those before a ride and the others, and keeps the order of each kind.
func (a *auction) split(chains []chain, cut int32) [2][]chain {
	early := chains[:0]
	a.spare = a.spare[:0]
	for _, c := range chains {
		if c.bidder < cut {
			early = append(early, c)
		} else {
			a.spare = append(a.spare, c)
		}
	}
	return [2][]chain{early, a.spare}
}

// joinPrices brings the first lane's least prices up to date with the bids of both.
func (a *auction) joinPrices(cut int32) {
	early, late := &a.lanes[0], &a.lanes[1]
	for place, last := range a.lastLot {
		first := a.newestBefore(cut, place) + 1
		copy(early.least[first:last+1], late.least[first:])
		early.updateLeast(first)
	}
}

// cross makes a few bids for each chain that the cut has stopped, and appends those that go on.
func (a *auction) cross(chains []chain) ([]chain, error) {
	const bids = 4
	whole := &a.lanes[0]
	for i := range a.lanes {
		for _, c := range a.lanes[i].crossed {
			whole.work = 0
			for c.bidder != nobody && whole.work < bids {
				if err := whole.advance(&c); err != nil {
					return nil, err
				}
			}
			a.work += whole.work
			if c.bidder != nobody {
				chains = append(chains, c)
			}
		}
		a.lanes[i].crossed = a.lanes[i].crossed[:0]
	}
	return chains, nil
}

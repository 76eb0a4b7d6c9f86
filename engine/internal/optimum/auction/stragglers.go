package auction

import (
	"context"
	"math"
)

// finishChains follows some chains with no limit on their bids, and returns those that it
// gave up after a stall.
//
// On a long trace with few taxis to spare, the last chains can take longer than all the others.
// They have two troubles. The unheld lots may lie days away, and a chain wanders until it meets
// one. And such a lot may be far too dear, so that all others must rise to its price. So once the
// chains have run for long, a nudge mends the first trouble now and then, and markdowns the second.
// Either alone gains nothing.
//
// In a trace of few turns no lot is far away, so the chains are left alone for longer.
// Where rides may be lost, both cost more than they save, and the chains get no help.
func (a *auction) finishChains(ctx context.Context, chains []chain, stall int) ([]chain, error) {
	const firstHelp, laterHelp = 32, 4 // after so many bids for each ride; tuned on real rides
	const manyTurns = 256              // with half as many, the first help comes twice as late
	// The pause grows by one part in so many. Bids alone are sure to end, if they are left alone long enough.
	const pauseGrowth = 50
	for i := range chains {
		chains[i].bidsLeft = -1
	}
	due := a.work + firstHelp*len(a.Requests)*manyTurns/min(len(a.levels), manyTurns)
	pause := laterHelp * len(a.Requests)
	help := func(chains []chain) {
		if a.work < due || a.penalty > 0 {
			return
		}
		a.nudge(chains)
		a.markDown()
		due = a.work + pause
		pause += pause/pauseGrowth + 1
	}
	return a.settle(ctx, chains, stall, help)
}

// nudge tilts the prices a little, so that they are lower toward the unheld lots, and some chains
// drift that way. The tilt is far less than a step in a turn, so every holder may keep its lot.
func (a *auction) nudge(chains []chain) {
	const forOneLot = 0.05 // steps in a turn; tuned on real rides
	s := a.survey(chains)
	tilt := make([]float64, len(s.surplus))
	for turn, share := range s.surplus {
		lots := math.Ldexp(share, int(a.turnBits))
		steps := forOneLot * math.Copysign(math.Sqrt(math.Abs(lots)), lots)
		tilt[turn] = min(steps, mostOfSlope*s.slope[turn])
	}
	a.lift(liftsFor(tilt, a.step))
}

package auction

import (
	"context"
	"math"
)

// finishChains follows some chains with no limit on their bids, and returns those that it
// gave up after a stall.
//
// The last chains can take longer than all the others. They have two troubles. The unheld lots may
// lie days away, and a chain wanders until it meets one. And such a lot may be far too dear, so that
// all others must rise to its price. So now and then, a nudge mends the first trouble, and markdowns
// the second.
//
// Where rides may be lost, both cost more than they save, and the chains get no help.
func (a *auction) finishChains(ctx context.Context, chains []chain, stall int) ([]chain, error) {
	for i := range chains {
		chains[i].bidsLeft = -1
	}
	timer := newHelpTimer(len(a.Requests), a.work)
	help := func(chains []chain) {
		if a.penalty > 0 || !timer.isDue(len(chains), a.work) {
			return
		}
		a.nudge(chains)
		a.markDown()
		timer.helped(a.work)
	}
	return a.settle(ctx, chains, stall, help)
}

// helpTimer tells when the last chains need help: when none has ended for half a pause,
// and after every pause once they have run for long. Its time is the work of the round.
type helpTimer struct {
	pause      int
	due        int // when the chains get help even if they keep ending
	chains     int // how many were under way when it was last asked
	quietSince int // when one last ended, or they last got help
}

func newHelpTimer(rides, now int) *helpTimer {
	const long, pause = 32, 4 // in bids for each ride; tuned on real rides
	return &helpTimer{pause: pause * rides, due: now + long*rides}
}

// isDue takes the number of chains that are under way.
func (t *helpTimer) isDue(chains, now int) bool {
	if chains != t.chains {
		t.chains = chains
		t.quietSince = now
	}
	return now >= t.due || now-t.quietSince >= t.pause/2
}

// helped begins a pause. Each is longer than the last, since bids are sure to
// end only if they are left alone long enough.
func (t *helpTimer) helped(now int) {
	const growth = 50 // one part in so many
	t.due = max(t.due, now+t.pause)
	t.quietSince = now
	t.pause += t.pause/growth + 1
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

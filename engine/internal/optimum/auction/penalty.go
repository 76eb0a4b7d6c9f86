package auction

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
)

var errLosesTooMany = errors.New("another plan serves more rides")

// solveLosingFewest finds the plan that loses the fewest rides, and then drives the least.
//
// That is the optimum if a lost ride costs more than any plan drives. An auction with so large a
// penalty would take many more rounds. So it solves with a moderate one, which is nearly always
// enough, and then tries to prove that plan for the large one.
func (s *Solver) solveLosingFewest(ctx context.Context, bar *progressBar) (*problem.Solution, error) {
	const usualDrives, growth = 32, 16 // the first penalty, and the factor to the next
	const headroom = 64
	if s.longest > highestPrice>>s.fraction/int64(len(s.problem.Requests))/headroom {
		return nil, errOverflow
	}
	for s.penalty = max(s.longest, int64(usualDrives*s.usualDrive)) + 1; ; s.penalty *= growth {
		solution, err := s.solve(ctx, bar)
		if !errors.Is(err, errLosesTooMany) {
			return solution, err
		}
	}
}

// aboveAnyPlan returns a length that no plan drives.
func (s *Solver) aboveAnyPlan() int64 { return s.longest*int64(len(s.problem.Requests)) + 1 }

// raisePenalty turns the plan's prices into those for a larger penalty. It
// returns errLosesTooMany if some other plan loses fewer rides.
//
// It gives each lot a worth: how many more rides one more taxi there would serve. Those are
// the prices for the problem in which only lost rides cost anything, so any multiple of them
// may be added. They are found in the market's own least prices, as multiples of the penalty.
// That lets offersBelow list the lots that are worth too little, since no distance is as
// large as one penalty.
func (p pricedPlan) raisePenalty(ctx context.Context, larger int64) error {
	oneRide := p.penalty << p.fraction
	// If a ride is lost needlessly, worths rise for ever. Otherwise they stay under this.
	highestWorth := slices.Max(p.prices)/p.penalty + 2
	if larger == p.penalty {
		highestWorth = int64(len(p.supplies))
	} else if highestWorth > highestPrice/larger {
		return errOverflow
	}

	p.setPrices(make([]int64, len(p.prices)))
	pending := rideSet{has: make([]bool, len(p.supplies))}
	for ride, supply := range p.supplies {
		if p.lotOf[supply] == p.ownLot(int32(ride)) {
			pending.add(int32(ride))
		}
	}
	for len(pending.heap) > 0 {
		// Any lot that a ride could take is worth as much as the one that it holds, and one more if it is lost.
		ride := pending.takeLatest()
		held := p.lotOf[p.supplies[ride]]
		worth := p.least[held]
		if held == p.ownLot(ride) {
			worth += oneRide
		}
		if worth/oneRide > highestWorth || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), errLosesTooMany)
		}
		for _, o := range p.offersBelow(ride, worth) {
			due := worth
			if o.lot == p.ownLot(ride) {
				due -= oneRide
			}
			for at := o.lot; p.least[at] < due; at-- {
				if p.lots[at].holder == p.depot() { // an unused taxi could serve one more ride
					return errLosesTooMany
				}
				p.least[at] = due
				pending.add(p.lots[at].holder)
			}
		}
	}

	for supply, at := range p.lotOf {
		p.prices[supply] += p.least[at] / oneRide * (larger - p.penalty)
	}
	p.penalty = larger
	return nil
}

// rideSet holds each ride at most once.
type rideSet struct {
	heap queue.HighestFirst
	has  []bool // by ride
}

func (s *rideSet) add(ride int32) {
	if !s.has[ride] {
		s.has[ride] = true
		heap.Push(&s.heap, ride)
	}
}

func (s *rideSet) takeLatest() int32 {
	ride := heap.Pop(&s.heap).(int32)
	s.has[ride] = false
	return ride
}

// Package auction computes the optimum on any ground, in every model.
//
// It is Bertsekas's auction algorithm with ε-scaling ("The auction algorithm: a distributed
// relaxation method for the assignment problem", Annals of Operations Research, 1988). Rides bid
// for supplies, in rounds with ever smaller steps ε. It departs from that source in two ways.
// A ride looks only at a shortlist of its offers. And the auction stops while its prices are
// only nearly right: they are rounded, and shortest augmenting paths, as in the Hungarian
// method, make the plan exact.
//
// For n rides and distances up to C, there are O(log C) rounds, and the textbook bound is O(n³)
// for each. On real logs a ride bids up to about a hundred times in a round. That grows with the
// length of the trace, since a price that is too low in one hour raises all before it.
//
// The words of this package:
//
//	lot        a supply that is up for auction; the lots of one place lie side by side
//	offer      for a ride, the cheapest lot of one place that gets to it in time
//	total      an offer's price plus the ride's cost of taking it
//	shortlist  the few best offers that a ride remembers
//	depot      one more bidder, which takes the supplies that serve no further ride
//	penalty    the cost of losing a ride, which takes its own drop-off as its lot
//	district   sixteen places that lie close together
//	block      some consecutive rides, which share what is known of the prices
//	window     a stretch of a long trace, whose first two rounds are run apart
//	turn       as many rides as there are taxis, or as are under way at once
package auction

import (
	"context"
	"errors"
	"math"

	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

const (
	// unreached is the total of an offer that does not exist.
	unreached = math.MaxInt64 / 2
	// highestPrice leaves room to add up a few prices and costs.
	highestPrice = math.MaxInt64 / 16
	// fewRides are solved sooner by shortest paths alone.
	fewRides = 256
)

var errOverflow = errors.New("the optimum's prices would overflow 64 bits; take fewer rides with --limit, or a larger unit of length")

// costs says what a ride pays besides a price. A problem shares it with its windows.
type costs struct {
	ground   metric.Ground
	longest  int64 // no approach is longer
	penalty  int64 // for losing a ride, and more than longest; 0 if none may be lost
	fraction uint  // how many bits of a price lie below the ground's unit
}

// Solver is a problem whose size is known, and that is not solved yet.
type Solver struct {
	problem *problem.Problem
	costs
	supplyPlaces, pickupPlaces int     // how many distinct ones there are
	usualDrive                 float64 // the mean distance from a drop-off to the next pickup
}

// New prepares to solve a problem whose places are those of ground.
func New(ground metric.Ground, p *problem.Problem) *Solver {
	places := p.SupplyPlaces()
	pickups := map[int32]bool{}
	for _, r := range p.Requests {
		pickups[r.Pickup] = true
	}
	longest := p.LongestApproach(ground)
	s := &Solver{problem: p, supplyPlaces: len(places), pickupPlaces: len(pickups)}
	s.costs = costs{ground: ground, longest: longest, fraction: fractionBits(longest, len(places))}
	for i, r := range p.Requests[1:] {
		s.usualDrive += float64(ground.Distance(p.Requests[i].Dropoff, r.Pickup)) / float64(len(p.Requests))
	}
	return s
}

// fractionBits chooses how much finer than the ground's unit the auction's prices are.
func fractionBits(longest int64, places int) uint {
	const fewPlaces = 500 // more than a city has zones
	switch {
	case longest >= 1<<34: // prices need all their bits for whole units
		return 0
	case places <= fewPlaces: // many prices should be equal, so they must be close before they are rounded
		return 7
	}
	return 4
}

// Memory returns about how many bytes Solve needs.
func (s *Solver) Memory() int64 {
	const perSupply, perRide, perBlockAndPlace = 110, 230, 17
	rides := int64(len(s.problem.Requests))
	places := int64(s.supplyPlaces)
	blocks := rides/int64(blockSize(s.supplyPlaces, len(s.problem.Start))) + 1
	table := min(places*int64(s.pickupPlaces), maxCells) * 9 / 4 // two bytes a cell, and an eighth for districts
	return perSupply*int64(s.problem.Supplies()) + perRide*rides + perBlockAndPlace*blocks*places + table
}

// Solve returns the optimum.
func (s *Solver) Solve(ctx context.Context) (*problem.Solution, error) {
	bar := &progressBar{problem: s.problem}
	solve := s.solve
	if s.problem.MayLose {
		solve = s.solveLosingFewest
	}
	result, err := solve(ctx, bar)
	if err != nil {
		return nil, err
	}
	defer bar.begin("checking it", checkShare)(1)
	return check.Plan(ctx, s.problem, s.ground, check.Claim{Supplies: result.supplies, Prices: result.prices, Penalty: result.penalty})
}

// pricedPlan is an optimal plan for the costs of a market, and the prices that prove it.
type pricedPlan struct {
	*market
	supplies []int32 // by ride
	prices   []int64 // by supply, in whole units of the ground
}

// solve runs the auction, and makes its result exact.
func (s *Solver) solve(ctx context.Context, bar *progressBar) (plan pricedPlan, err error) {
	m := newMarket(s.problem, s.costs)
	prices := make([]int64, s.problem.Supplies())
	bar.restart(exactShare + checkShare)
	if len(m.Requests) > fewRides {
		if err := s.runRounds(ctx, m, prices, bar); err != nil {
			return plan, err
		}
	}
	roundOff(prices, s.fraction)
	return makeExact(ctx, m, prices, bar.begin("making it exact", exactShare))
}

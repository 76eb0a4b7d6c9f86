// Package auction computes the optimum on any ground, in every model.
//
// It is Bertsekas's auction algorithm with ε-scaling ("The auction algorithm: a distributed
// relaxation method for the assignment problem", Annals of Operations Research, 1988). Rides bid
// for supplies, in rounds with ever smaller steps ε. It departs from that source in five ways.
// A ride looks only at a shortlist of its offers. The first round treats close places as one. A round
// corrects the trend of the prices along the trace before it finishes the bidding. Its last chains
// are helped by bids in reverse. And the auction stops while its prices are only nearly right: they
// are rounded, and shortest augmenting paths, as in the Hungarian method, make the plan exact.
//
// For n rides and distances up to C, there are O(log C) rounds, and the textbook bound is O(n³)
// for each. On real logs a ride bids tens or hundreds of times in a round, for a day as for a month.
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
//	shelf      32 lots that lie side by side, which a search can pass at once
//	block      some consecutive rides, which share what is known of the prices
//	turn       about as many rides as there are taxis, or as are under way at once
//	chain      a bid, the bid of the holder that it displaces, and so on
//	sweep      a chain for every bidder, each parked if it grows long
//	tilt       a change in how fast prices fall along the trace
//	markdown   a bid in reverse: a lot that nobody holds lowers its price until a ride takes it
//	sketch     the problem with close places merged, on which the first round may run
//	lane       the rides and lots on one side of a cut in the trace; each side has a core
//	shift      the time for which two lanes bid without hearing of each other
package auction

import (
	"context"
	"errors"
	"math"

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
	// manyPlaces are enough for a sketch to save time.
	manyPlaces = 4000
)

var errOverflow = errors.New("the optimum's prices would overflow 64 bits; take fewer rides with --limit, or a larger unit of length")

// costs says what a ride pays besides a price.
type costs struct {
	ground     metric.Ground
	longest    int64   // no approach is longer
	usualDrive float64 // the mean distance from a drop-off to the next pickup
	penalty    int64   // for losing a ride, and more than longest; 0 if none may be lost
	fraction   uint    // how many bits of a price lie below the ground's unit
}

// loses reports whether a cost of holding a lot is that of losing the ride.
func (c costs) loses(cost int64) bool { return c.penalty > 0 && cost == c.penalty<<c.fraction }

// Solver is a problem whose size is known, and that is not solved yet.
type Solver struct {
	problem *problem.Problem
	costs
	supplyPlaces, pickupPlaces int  // how many distinct ones there are
	skipsAuction               bool // the exact phase starts from prices of 0
	placesForSketch            int  // with fewer supply places, it makes none
}

// New prepares to solve a problem whose places are those of ground.
func New(ground metric.Ground, p *problem.Problem) *Solver {
	places := p.SupplyPlaces()
	pickups := map[int32]bool{}
	for _, r := range p.Requests {
		pickups[r.Pickup] = true
	}
	longest := p.LongestApproach(ground)
	s := &Solver{problem: p, supplyPlaces: len(places), pickupPlaces: len(pickups), skipsAuction: len(p.Requests) <= fewRides}
	s.placesForSketch = manyPlaces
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
	blocks := rides>>blockBits(s.supplyPlaces, len(s.problem.Start)) + 1
	table := min(places*int64(s.pickupPlaces), maxCells) * 9 / 4 // two bytes a cell, and an eighth for districts
	return perSupply*int64(s.problem.Supplies()) + perRide*rides + perBlockAndPlace*blocks*places + table
}

// Solve returns the optimum, or a plan within the problem's gap of it.
func (s *Solver) Solve(ctx context.Context) (*problem.Solution, error) {
	bar := &progressBar{problem: s.problem, places: s.supplyPlaces}
	solve := s.solve
	if s.problem.MayLose {
		solve = s.solveLosingFewest
	}
	solution, err := solve(ctx, bar)
	if err != nil {
		return nil, err
	}
	bar.finish()
	return solution, nil
}

// solve runs the auction and, unless that ends within the gap, makes its result exact.
func (s *Solver) solve(ctx context.Context, bar *progressBar) (*problem.Solution, error) {
	rounds := schedule{Solver: s, bar: bar, step: s.firstStep()}
	start, err := rounds.runOnSketch(ctx)
	if err != nil {
		return nil, err
	}
	m, err := newMarket(ctx, s.problem, s.costs)
	if err != nil {
		return nil, err
	}
	if s.skipsAuction {
		return s.finish(ctx, m, make([]int64, m.Supplies()), bar)
	}
	a := newAuction(m)
	if start != nil {
		a.takeOver(start)
	}
	if solution, err := rounds.runToEnd(ctx, a); solution != nil || err != nil {
		return solution, err
	}
	return s.finish(ctx, m, a.handOver(), bar)
}

// finish makes an exact plan from some prices, and proves it.
func (s *Solver) finish(ctx context.Context, m *market, prices []int64, bar *progressBar) (*problem.Solution, error) {
	plan, err := makeExact(ctx, m, prices, bar.beginExact())
	if err != nil {
		return nil, err
	}
	bar.beginCheck()
	return s.prove(ctx, plan)
}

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
	// highestPrice leaves room to add up a few prices and costs.
	highestPrice = math.MaxInt64 / 16
	// fewPlaces is more than a city has zones.
	fewPlaces = 500
	// fewRides are solved sooner with no auction.
	fewRides = 256
	// How long the work after the auction takes, and the check within that, where a first round takes 8.
	mendWeight, checkWeight = 3.0, 0.5
)

// terms are what a problem has in common with its parts.
type terms struct {
	ground metric.Ground
	span   int64 // no approach is longer
	loss   int64 // the cost of losing a ride, more than the span; 0 if none may be lost
	fine   uint  // prices are in 2^-fine of the ground's unit
}

// Solver is a problem on any metric, sized up but not yet solved.
type Solver struct {
	problem *problem.Problem
	terms
	places, pickups int     // distinct ones
	usual           float64 // the mean distance from a drop-off to the next pickup
}

// New prepares to solve a problem whose places are those of ground.
func New(ground metric.Ground, p *problem.Problem) *Solver {
	places, pickups := p.SupplyPlaces(), map[int32]bool{}
	var inward, outward int64 // by way of the first pickup
	for _, place := range places {
		inward = max(inward, ground.Distance(place, p.Requests[0].Pickup))
	}
	for _, r := range p.Requests {
		outward = max(outward, ground.Distance(p.Requests[0].Pickup, r.Pickup))
		pickups[r.Pickup] = true
	}
	s := &Solver{problem: p, terms: terms{ground: ground, span: inward + outward}, places: len(places), pickups: len(pickups)}
	for i, r := range p.Requests[1:] {
		s.usual += float64(ground.Distance(p.Requests[i].Dropoff, r.Pickup)) / float64(len(p.Requests))
	}
	switch {
	case s.span >= 1<<34: // prices need all their bits
	case s.places <= fewPlaces: // many prices should be equal, and must be close before they are rounded
		s.fine = 7
	default:
		s.fine = 4
	}
	return s
}

// Memory returns about how many bytes Solve needs.
func (s *Solver) Memory() int64 {
	const perSupply, perRide, perEntry = 110, 230, 17
	rides := int64(len(s.problem.Requests))
	entries := (rides/int64(blockSize(s.places, len(s.problem.Start))) + 1) * int64(s.places)
	cells := min(int64(s.places)*int64(s.pickups), maxCells)
	return perSupply*int64(s.problem.Supplies()) + perRide*rides + perEntry*entries + cells*9/4
}

// Solve returns the optimum.
func (s *Solver) Solve(ctx context.Context) (*problem.Solution, error) {
	p := s.problem
	progress := &meter{problem: p}
	if !p.MayLose {
		m, prices, plan, err := s.solve(ctx, progress)
		if err != nil {
			return nil, err
		}
		for supply := range prices {
			prices[supply] >>= m.fine
		}
		m.fine = 0
		return m.prove(ctx, prices, plan, progress)
	}
	if s.span > highestPrice>>s.fine/int64(len(p.Requests))/64 {
		return nil, ErrOverflow
	}
	// The first loss that is tried is nearly always dear enough.
	for s.loss = max(s.span, int64(32*s.usual)) + 1; ; s.loss *= 16 {
		m, prices, plan, err := s.solve(ctx, progress)
		if err != nil {
			return nil, err
		}
		switch lifted, err := m.lift(ctx, prices, plan, max(s.loss, s.span*int64(len(plan))+1)); {
		case err != nil:
			return nil, err
		case lifted:
			return m.prove(ctx, prices, plan, progress)
		}
	}
}

// solve returns an optimal plan for the solver's terms, with its prices and its market.
func (s *Solver) solve(ctx context.Context, progress *meter) (m *market, prices []int64, plan []int32, err error) {
	m, prices = newMarket(s.problem, s.terms), make([]int64, s.problem.Supplies())
	progress.total, progress.begun = mendWeight, 0
	if len(m.Requests) > fewRides {
		if prices, err = s.estimate(ctx, m, progress); err != nil {
			return nil, nil, nil, err
		}
	}
	roundOff(prices, s.fine)
	e := newMender(m, prices)
	if err := e.mend(ctx, progress.phase("making it exact", mendWeight-checkWeight)); err != nil {
		return nil, nil, nil, err
	}
	return m, prices, e.finish(prices), nil
}

// prove finds each ride's best offer from the prices alone, trusting nothing that was
// cached, and has the plan checked against those. Prices are in the ground's unit.
func (m *market) prove(ctx context.Context, prices []int64, plan []int32, progress *meter) (*problem.Solution, error) {
	defer progress.phase("checking it", checkWeight)(1)
	m.setPrices(prices, 0)
	cheapest := make([]int64, len(plan))
	for ride, supply := range plan {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cheapest[ride] = unreached
		paid := prices[supply] + min(m.cost(int32(ride), m.lotOf[supply]), highestPrice)
		for _, o := range m.offersBelow(int32(ride), paid+1) {
			cheapest[ride] = min(cheapest[ride], o.total)
		}
	}
	return check.Plan(m.Problem, m.ground, m.loss, plan, prices, cheapest)
}

// ErrOverflow reports prices that outgrew an int64.
var ErrOverflow = errors.New("the optimum's prices would overflow 64 bits; take fewer rides with --limit, or a larger unit of length")

const unreached = math.MaxInt64 / 2

// one compiles to no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

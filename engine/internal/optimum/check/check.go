// Package check proves the answers of the solvers, by the duality of linear programs. A solver
// that has a fault then gives an error, and never a wrong optimum. It shares no search, index or
// table with the solvers: it has the ground, the problem, and what a solver claims.
//
// [Plan] finds each ride's cheapest supply at the claimed prices, and derives a lower bound.
// [Fleet] tests a matching against a vertex cover of the same size, by Kőnig's theorem (1931).
// In the worst case both look at every pair of rides.
package check

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

var errUnproven = errors.New("the optimum failed its own check, which is a fault in replay")

// ErrTooFar reports a sound plan that its prices do not prove to be as good as the problem asks.
var ErrTooFar = fmt.Errorf("%w: its prices leave room for a better plan", errUnproven)

// highestPrice leaves room to add a price, a penalty and a distance.
const highestPrice = math.MaxInt64 / 4

// Claim is a plan, with the prices that are meant to prove how good it is.
type Claim struct {
	Supplies []int32 // by ride; a lost ride has its own drop-off
	Prices   []int64 // by supply
	// Penalty is the cost of losing a ride, which is more than any plan drives; 0 if none may be lost.
	Penalty int64
}

// Plan turns a claim into a solution, if its prices prove it within the problem's gap. With
// [ErrTooFar] it returns the solution too, whose lower bound is -1 if the prices prove nothing.
//
// Give each supply a price u >= 0, and let v be the least price plus distance that a ride can
// get. Then no plan costs less than Σv − Σu. The claimed plan exceeds that bound by what its rides
// pay above their v, and by the prices of the supplies that it leaves over. If that excess is 0,
// the plan is optimal.
//
// A lost ride takes its own drop-off, at the cost of the penalty. A plan that lost fewer rides would
// save more than the claimed one drives. So while the excess is less than that, there is no such plan.
func Plan(ctx context.Context, p *problem.Problem, ground metric.Ground, c Claim) (*problem.Solution, error) {
	if err := c.validatePrices(p, ground); err != nil {
		return nil, err
	}
	s, used, err := c.follow(p, ground)
	if err != nil {
		return nil, err
	}
	overpaid, err := c.overpaid(ctx, p, ground, s)
	if err != nil {
		return nil, err
	}

	s.LowerBound = s.Cost
	lower := func(by int64) { s.LowerBound = max(s.LowerBound-by, -1) } // stopping at -1 prevents an overflow
	for _, amount := range overpaid {
		lower(amount)
	}
	for supply, price := range c.Prices {
		if !used[supply] {
			lower(price)
		}
	}
	if !p.Accepts(s.Cost, s.LowerBound) {
		return s, ErrTooFar
	}
	return s, nil
}

// validatePrices tests what the proof assumes of the prices and the penalty.
func (c Claim) validatePrices(p *problem.Problem, ground metric.Ground) error {
	if len(c.Supplies) != len(p.Requests) || len(c.Prices) != p.Supplies() {
		return fmt.Errorf("%w: the plan is for another number of rides", errUnproven)
	}
	for supply, price := range c.Prices {
		if price < 0 || price > highestPrice {
			return fmt.Errorf("%w: supply %d has the price %d", errUnproven, supply, price)
		}
	}
	if c.Penalty == 0 {
		return nil
	}
	if c.Penalty < 0 || c.Penalty > highestPrice || (c.Penalty-1)/int64(len(p.Requests)) < p.LongestApproach(ground) {
		return fmt.Errorf("%w: a lost ride costs %d, which some plan may drive", errUnproven, c.Penalty)
	}
	return nil
}

// follow drives the plan, and returns it with the supplies that it uses.
func (c Claim) follow(p *problem.Problem, ground metric.Ground) (s *problem.Solution, used []bool, err error) {
	s = &problem.Solution{}
	s.Taxis = make([]int32, len(c.Supplies))
	s.Approaches = make([]int64, len(c.Supplies))
	used = make([]bool, len(c.Prices))
	taxis := int32(len(p.Start))
	for ride, supply := range c.Supplies {
		if supply < 0 || int(supply) >= len(used) || used[supply] {
			return nil, nil, fmt.Errorf("%w: ride %d has no taxi of its own", errUnproven, ride+1)
		}
		used[supply] = true
		if supply == taxis+int32(ride) && c.Penalty > 0 {
			s.Taxis[ride] = replay.Lost
			continue
		}
		approach := ground.Distance(p.Place(supply), p.Requests[ride].Pickup)
		if !p.MayServe(supply, approach, ride) {
			return nil, nil, fmt.Errorf("%w: ride %d has a taxi that comes too late", errUnproven, ride+1)
		}
		s.Cost += approach
		s.Approaches[ride] = approach
		s.Taxis[ride] = supply
		if supply >= taxis {
			s.Taxis[ride] = s.Taxis[supply-taxis] // the taxi that made that drop-off
		}
	}
	return s, used, nil
}

// search finds the cheapest supplies for rides, which must come in the order of the trace.
type search interface {
	// cheapest returns the least price plus distance of a supply that may serve a ride, or limit if that is less.
	cheapest(ride int, limit int64) int64
}

// overpaid returns by how much each ride pays more than it need, in price plus distance.
func (c Claim) overpaid(ctx context.Context, p *problem.Problem, ground metric.Ground, s *problem.Solution) ([]int64, error) {
	const batch = 1024 // rides
	newSearch := searchesFor(p, ground, c.Prices)
	overpaid := make([]int64, len(c.Supplies))
	batches := (len(overpaid) + batch - 1) / batch
	err := p.Cores.Each(ctx, batches, func() func(int) error {
		own := newSearch()
		return func(i int) error {
			for ride := i * batch; ride < min((i+1)*batch, len(overpaid)); ride++ {
				paid := c.Prices[c.Supplies[ride]] + s.Approaches[ride]
				if s.Taxis[ride] == replay.Lost {
					paid += c.Penalty
				}
				limit := paid
				if c.Penalty > 0 {
					limit = min(limit, c.Prices[len(p.Start)+ride]+c.Penalty)
				}
				overpaid[ride] = paid - own.cheapest(ride, limit)
			}
			return nil
		}
	})
	return overpaid, err
}

// searchesFor returns a function that makes a search for each core.
func searchesFor(p *problem.Problem, ground metric.Ground, prices []int64) func() search {
	const shallow = 64 // levels
	order := p.ByFreeTime()
	if tree, ok := ground.(*metric.Tree); ok && tree.Depth() <= shallow && !p.Model.IsStreet() {
		return func() search { return newTreeSearch(p, tree, prices, order) }
	}
	return newBargains(p, ground, prices, order).newSearch
}

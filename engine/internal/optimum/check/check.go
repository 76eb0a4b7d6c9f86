// Package check proves the answers of the solvers, by the duality of linear programs. A solver
// that has a fault then gives an error, and never a wrong optimum.
//
// [Plan] tests complementary slackness for the assignment problem, in time linear in the rides.
// [Fleet] tests a matching against a vertex cover of the same size, by Kőnig's theorem (1931).
// In the worst case it looks at every pair of rides.
package check

import (
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

var errUnproven = errors.New("the optimum failed its own check, which is a fault in replay")

// Claim is a plan, with the prices that are meant to prove it optimal.
type Claim struct {
	Supplies []int32 // by ride
	Prices   []int64 // by supply
	// Cheapest has, for each ride, the least price plus distance of any supply that it may take.
	Cheapest []int64
	// Penalty is the cost of losing a ride, which is more than any plan drives; 0 if none may be lost.
	Penalty int64
}

// Plan turns a claim into a solution, if its prices prove it optimal.
//
// Give each supply a price u >= 0, and let v be the least price plus distance
// that a ride can get. Then no assignment costs less than Σv − Σu. This one
// costs exactly that if each ride has a supply of its own that attains its v,
// and every supply left over has price 0. A lost ride has its own drop-off for a
// supply, at the cost of the penalty.
func Plan(p *problem.Problem, ground metric.Ground, c Claim) (*problem.Solution, error) {
	s := &problem.Solution{}
	s.Taxis = make([]int32, len(c.Supplies))
	s.Approaches = make([]int64, len(c.Supplies))
	used := make([]bool, len(c.Prices))
	taxis := int32(len(p.Start))
	for ride, supply := range c.Supplies {
		if supply < 0 || used[supply] {
			return nil, fmt.Errorf("%w: ride %d has no taxi of its own", errUnproven, ride+1)
		}
		used[supply] = true
		ownDropoff := supply == taxis+int32(ride)
		if ownDropoff && c.Penalty > 0 && c.Prices[supply]+c.Penalty == c.Cheapest[ride] {
			s.Taxis[ride] = replay.Lost
			continue
		}
		approach := ground.Distance(p.Place(supply), p.Requests[ride].Pickup)
		if !p.MayServe(supply, approach, ride) {
			return nil, fmt.Errorf("%w: ride %d has a taxi that comes too late", errUnproven, ride+1)
		}
		if c.Prices[supply]+approach != c.Cheapest[ride] {
			return nil, fmt.Errorf("%w: ride %d could get a cheaper taxi", errUnproven, ride+1)
		}
		s.Cost += approach
		s.Approaches[ride] = approach
		s.Taxis[ride] = supply
		if supply >= taxis {
			s.Taxis[ride] = s.Taxis[supply-taxis] // the taxi that made that drop-off
		}
	}
	for supply, price := range c.Prices {
		if price < 0 || price > 0 && !used[supply] {
			return nil, fmt.Errorf("%w: supply %d has the price %d", errUnproven, supply, price)
		}
	}
	return s, nil
}

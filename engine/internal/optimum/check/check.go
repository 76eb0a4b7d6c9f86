package check

import (
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

var errUnproven = errors.New("the optimum failed its own check, which is a fault in replay")

// Plan turns a matching into a solution, if the prices prove it optimal.
//
// Give each supply a price u >= 0, and let v be the least price plus distance
// that a ride can get. Then no assignment costs less than Σv − Σu. This one
// costs exactly that if each ride has a supply of its own that attains its v,
// and every supply left over has price 0. A lost ride has its own drop-off for a
// supply, at the cost loss, which is more than any plan drives.
func Plan(p *problem.Problem, ground metric.Ground, loss int64, match []int32, prices, cheapest []int64) (*problem.Solution, error) {
	s := &problem.Solution{}
	s.Taxis, s.Approaches = make([]int32, len(match)), make([]int64, len(match))
	used := make([]bool, len(prices))
	k := int32(len(p.Start))
	for i, supply := range match {
		if supply < 0 || used[supply] {
			return nil, fmt.Errorf("%w: ride %d has no taxi of its own", errUnproven, i+1)
		}
		used[supply] = true
		if supply == k+int32(i) && loss > 0 && prices[supply]+loss == cheapest[i] {
			s.Taxis[i] = replay.Lost
			continue
		}
		approach := ground.Distance(p.Place(supply), p.Requests[i].Pickup)
		if !p.MayServe(supply, approach, i) {
			return nil, fmt.Errorf("%w: ride %d has a taxi that comes too late", errUnproven, i+1)
		}
		if prices[supply]+approach != cheapest[i] {
			return nil, fmt.Errorf("%w: ride %d could get a cheaper taxi", errUnproven, i+1)
		}
		s.Cost += approach
		s.Taxis[i], s.Approaches[i] = supply, approach
		if supply >= k {
			s.Taxis[i] = s.Taxis[supply-k]
		}
	}
	for supply, price := range prices {
		if price < 0 || price > 0 && !used[supply] {
			return nil, fmt.Errorf("%w: supply %d has the price %d", errUnproven, supply, price)
		}
	}
	return s, nil
}

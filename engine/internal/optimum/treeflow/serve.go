package treeflow

import (
	"errors"

	"example.com/replay/engine/internal/optimum/problem"
)

var errTooLarge = errors.New("too many rides for the exact optimum; take fewer with --limit")

// serve extends the optimal flow to one more pickup, along a shortest path
// from any idle supply.
//
// The search runs backward from the pickup, and the prices steer it as in A*.
// The true cost of freeing a taxi in the past keeps rising, so old prices go
// stale and would lure the search ever deeper into history. A forward search
// from the idle taxis refreshes them: it lifts, in one step, the price of all
// that it did not reach. One refresh lasts for many rides, so it runs only when
// the backward searches have done a third more work than it will. It may
// scan refreshSize nodes for each idle taxi.
func (n *network[L]) serve(ride int32) error {
	if len(n.idle) == 0 {
		return problem.ErrNoTaxi
	}
	for try, budget := 0, refreshSize*(len(n.idle)+2); ; try++ {
		limit := max(0, budget*4/3-n.spent)
		scanned, arrived := n.search(backward, n.useCheapest(ride), pool, limit)
		n.spent += scanned
		if arrived {
			n.augment()
			return nil
		}
		if scanned < limit {
			return problem.ErrNoTaxi
		}
		n.search(forward, pool, nowhere, budget)
		if n.spent = 0; try > 0 {
			budget *= 2
		}
	}
}

package optimum

import "errors"

var errNoTaxi = errors.New("a ride finds no idle taxi")

// refreshPerTaxi is how many nodes a refresh may scan for each idle taxi.
const refreshPerTaxi = 60

// serve extends the optimal flow to one more pickup, along a shortest path
// from any idle supply.
//
// The search runs backward from the pickup, and the prices steer it as in A*.
// The true cost of freeing a taxi in the past keeps rising, so old prices go
// stale and would lure the search ever deeper into history. A forward search
// from the idle taxis refreshes them: it lifts, in one step, the price of all
// that it did not reach. One refresh lasts for many rides, so it runs only when
// the backward searches have done as much work as it will.
func (n *network) serve(pickup int32) error {
	if len(n.idle) == 0 {
		return errNoTaxi
	}
	budget := refreshPerTaxi * (len(n.idle) + 2)
	for try := 0; ; try++ {
		limit := max(0, budget-n.spent)
		scanned, arrived := n.search(backward, n.useCheapest(pickup), pool, limit)
		n.spent += scanned
		if arrived {
			n.augment(backward)
			return nil
		}
		if scanned < limit {
			return errNoTaxi
		}
		n.search(forward, pool, -1, budget)
		n.spent = 0
		if try > 0 {
			budget *= 2
		}
	}
}

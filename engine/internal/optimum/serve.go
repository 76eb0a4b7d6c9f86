package optimum

import "errors"

var (
	errNoTaxi   = errors.New("a ride finds no idle taxi")
	errTooLarge = errors.New("too many rides for the exact optimum; take fewer with --limit")
)

// The nodes that a refresh may scan for each idle taxi, and that the backward
// searches may scan before the next. Both were tuned on real rides.
const refreshPerTaxi, searchPerTaxi = 45, 68

// serve extends the optimal flow to one more pickup, along a shortest path
// from any idle supply.
//
// The search runs backward from the pickup, and the prices steer it as in A*.
// The true cost of freeing a taxi in the past keeps rising, so old prices go
// stale and would lure the search ever deeper into history. A forward search
// from the idle taxis refreshes them: it lifts, in one step, the price of all
// that it did not reach. One refresh lasts for many rides, so it runs only when
// the backward searches have done somewhat more work than it will.
func (n *network[L]) serve(ride int32) error {
	if len(n.idle) == 0 {
		return errNoTaxi
	}
	for try, taxis := 0, len(n.idle)+2; ; try++ {
		limit := max(0, searchPerTaxi*taxis-n.spent)
		scanned, arrived := n.search(backward, n.useCheapest(ride), pool, limit)
		n.spent += scanned
		if arrived {
			n.augment()
			return nil
		}
		if scanned < limit {
			return errNoTaxi
		}
		n.search(forward, pool, nowhere, refreshPerTaxi*taxis)
		if n.spent = 0; try > 0 {
			taxis *= 2
		}
	}
}

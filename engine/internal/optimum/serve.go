package optimum

import "errors"

var (
	errNoTaxi   = errors.New("a ride finds no idle taxi")
	errTooLarge = errors.New("too many rides for the exact optimum; take fewer with --limit")
)

// serve extends the optimal flow to one more pickup, along a shortest path
// from any idle supply.
//
// The search runs backward from the pickup, and the prices steer it as in A*.
// The true cost of freeing a taxi in the past keeps rising, so old prices go
// stale and would lure the search ever deeper into history. A forward search
// from the idle taxis refreshes them: it lifts, in one step, the price of all
// that it did not reach. One refresh lasts for many rides, so it runs only when
// the backward searches have done a third more work than it will. It may
// scan perTaxi nodes for each idle taxi.
func (n *network[L]) serve(ride int32, perTaxi int) error {
	if len(n.idle) == 0 {
		return errNoTaxi
	}
	for try, budget := 0, perTaxi*(len(n.idle)+2); ; try++ {
		limit := max(0, budget*4/3-n.spent)
		scanned, arrived := n.search(backward, n.useCheapest(ride), pool, limit)
		n.spent += scanned
		if arrived {
			n.augment()
			return nil
		}
		if scanned < limit {
			return errNoTaxi
		}
		n.search(forward, pool, nowhere, budget)
		if n.spent = 0; try > 0 {
			budget *= 2
		}
	}
}

// reconsider restores an optimal flow after a pickup has gained ports.
func (n *network[L]) reconsider(ride int32) error {
	t := &n.terminals[pickups][ride]
	was, paid := t.used, n.paid(ride)
	if n.useCheapest(ride); n.paid(ride) == paid {
		t.used = was
		return nil
	}
	return n.reroute(was.other, t.used.other)
}

// reroute sends a taxi from a node that has one to spare to a node that lacks
// one, along a shortest path. Either end may be hemmed in while the other has a
// vast neighbourhood, so it searches from both in turn, with growing patience.
func (n *network[L]) reroute(spare, lacking int32) error {
	for limit := 64; ; limit = min(4*limit, 2*len(n.nodes)) {
		for _, dir := range [...]direction{backward, forward} {
			origin, target := lacking, spare
			if dir == forward {
				origin, target = spare, lacking
			}
			if scanned, arrived := n.search(dir, origin, target, limit); arrived {
				n.augment()
				return nil
			} else if scanned < limit {
				return errNoTaxi
			}
		}
	}
}

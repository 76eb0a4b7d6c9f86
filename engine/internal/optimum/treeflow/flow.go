package treeflow

import (
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
)

// refreshSize returns how many nodes a refresh may scan. Each taxi of a large fleet needs
// more of them, since paths then reach further into the past. It was tuned on real rides.
func refreshSize(idleTaxis int) int {
	const leastForEach, mostForEach, taxisForOneMore = 16, 256, 4
	forEach := min(leastForEach+idleTaxis/taxisForOneMore, mostForEach)
	return forEach * (idleTaxis + 2)
}

// serve extends the optimal flow to one more pickup, along a shortest path
// from any idle supply.
//
// The search runs backward from the pickup, and the prices steer it as in A*.
// The true cost of freeing a taxi in the past keeps rising, so old prices go
// stale and would lure the search ever deeper into history. A forward search
// from the idle taxis refreshes them: it lifts, in one step, the price of all
// that it did not reach. One refresh lasts for many rides, so it runs only when
// the backward searches have done a third more work than it will.
func (n *network[L]) serve(ride int32) error {
	if len(n.idle) == 0 {
		return problem.ErrNoTaxi
	}
	refresh := refreshSize(len(n.idle))
	for attempt := 0; ; attempt++ {
		limit := max(0, refresh*4/3-n.sinceRefresh)
		scanned, arrived := n.dijkstra(backward, n.useCheapest(ride), source, limit)
		n.sinceRefresh += scanned
		if arrived {
			n.augment()
			return nil
		}
		if scanned < limit { // there was nothing more to scan
			return problem.ErrNoTaxi
		}
		n.dijkstra(forward, source, nowhere, refresh)
		n.sinceRefresh = 0
		if attempt > 0 {
			refresh *= 2
		}
	}
}

// useCheapest switches a pickup to the arc that is best at current prices,
// and returns its node, which then lacks one taxi.
func (n *network[L]) useCheapest(ride int32) int32 {
	t := &n.terminals[pickups][ride]
	least := int64(unreached)
	for _, a := range n.terminalArcs[t.first:t.end] {
		if price := n.nodes[a.end].price + int64(a.cost); price <= least {
			least = price
			t.used = a
		}
	}
	return t.used.end
}

// augment sends a taxi along the path that the last search, a backward one, found.
func (n *network[L]) augment() {
	for l := n.labels[n.found]; l.from != noLabel; l = n.labels[l.from] {
		segment := &n.labels[l.from]
		entry := l.node // where the taxi enters that segment
		if l.via != alongChain {
			entry = n.arcBetween(l.kind, l.via, segment.low, segment.high).end
			if l.kind == supplies {
				n.use(supplies, l.via, entry)
			} else {
				n.use(pickups, l.via, l.node)
			}
		}
		n.wait(entry, segment.node)
	}
}

// use switches a terminal to its arc at node v.
func (n *network[L]) use(k kind, id, v int32) {
	t := &n.terminals[k][id]
	if k == supplies && t.used.end == source { // it is idle no longer
		last := n.idle[len(n.idle)-1]
		n.idle[n.idleIndex[id]] = last
		n.idleIndex[last] = n.idleIndex[id]
		n.idle = n.idle[:len(n.idle)-1]
	}
	t.used = n.arcBetween(k, id, v, v)
}

// wait sends one taxi along a chain from node u to node v. Backward in time,
// that takes back one that waited.
func (n *network[L]) wait(u, v int32) {
	for ; u < v; u++ {
		n.nodes[u+1].flow++
	}
	for ; u > v; u-- {
		n.nodes[u].flow--
	}
}

// supplyPrices returns the dual value of each supply: a lower bound on what the
// optimum would lose without it.
func (n *network[L]) supplyPrices() []int64 {
	prices := make([]int64, len(n.terminals[supplies]))
	for supply, t := range n.terminals[supplies] {
		prices[supply] = n.nodes[t.used.end].price - n.nodes[source].price - int64(t.used.cost)
	}
	return prices
}

// matching splits the flow into the supply of each ride, or -1 where the flow
// brings none. Along a chain, the taxi that came last leaves first.
func (n *network[L]) matching() []int32 {
	supplyOf := slices.Repeat([]int32{-1}, len(n.terminals[pickups]))
	var waiting []int32
	for _, c := range n.chains {
		waiting = waiting[:0]
		for v := c.first; v < c.end; v++ {
			for _, a := range n.arcsOf(supplies, v, v) {
				if n.terminals[supplies][a.end].used.end == v {
					waiting = append(waiting, a.end)
				}
			}
			for _, a := range n.arcsOf(pickups, v, v) {
				if n.terminals[pickups][a.end].used.end == v && len(waiting) > 0 {
					supplyOf[a.end] = waiting[len(waiting)-1]
					waiting = waiting[:len(waiting)-1]
				}
			}
		}
	}
	return supplyOf
}

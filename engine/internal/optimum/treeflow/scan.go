package treeflow

import (
	"slices"

	"example.com/replay/engine/internal/vector"
)

// candidate is a path to a node that was better than any known when it was found.
type candidate struct {
	cost      int64
	node, via int32
}

// scan relaxes the residual arcs of a label's segment. Going backward, a supply that
// could enter here leads to the one node that it uses now, and a pickup that is served from
// here leads to all the nodes that it could use. Going forward, the two swap roles.
//
// Whether an arc is of use cannot be predicted, so the loops do not branch on
// it. They write every candidate, and step past only those worth keeping.
func (n *network[L]) scan(at int32) {
	nodes := n.nodes
	sign := int64(n.direction)
	cutoff := n.cutoff
	low, high := n.labels[at].low, n.labels[at].high
	here := nodes[low].cost
	if low == source {
		n.scanSource(at, here)
		return
	}
	toOne, toMany := supplies, pickups
	if n.direction == forward {
		toOne = pickups
		toMany = supplies
	}

	arcs := n.arcsOf(toOne, low, high)
	terminals := n.terminals[toOne]
	candidates := slices.Grow(n.candidates[:0], len(arcs)+2)[:len(arcs)+2]
	kept := 0
	for _, a := range arcs {
		used := terminals[a.end].used
		cost := here + int64(a.cost) - int64(used.cost)
		v := &nodes[used.end]
		candidates[kept] = candidate{cost, used.end, a.end}
		kept += vector.One(cost < min(v.cost, cutoff-sign*v.price))
	}
	// The two neighbours along the chain, by the same rule as in widen.
	earlier, later := &nodes[low-1], &nodes[high+1]
	candidates[kept] = candidate{here, low - 1, alongChain}
	kept += vector.One(here < min(earlier.cost, cutoff-sign*earlier.price)) & (vector.One(n.direction == backward) | vector.One(nodes[low].flow > 0))
	candidates[kept] = candidate{here, high + 1, alongChain}
	kept += vector.One(here < min(later.cost, cutoff-sign*later.price)) & (vector.One(n.direction == forward) | vector.One(later.flow > 0))
	n.accept(candidates[:kept], at, toOne)

	candidates = candidates[:0]
	terminals = n.terminals[toMany]
	for _, a := range n.arcsOf(toMany, low, high) {
		usesSegment := uint32(terminals[a.end].used.end-low) <= uint32(high-low) // both ends in one comparison
		if usesSegment {
			candidates = n.appendArcs(candidates, toMany, a.end, here-int64(a.cost))
		}
	}
	n.accept(candidates, at, toMany)
	n.candidates = candidates
}

// scanSource relaxes the arcs from the source through the idle supplies.
func (n *network[L]) scanSource(at int32, here int64) {
	n.candidates = n.candidates[:0]
	for _, supply := range n.idle {
		n.candidates = n.appendArcs(n.candidates, supplies, supply, here)
	}
	n.accept(n.candidates, at, supplies)
}

// appendArcs appends a candidate for each useful arc of a terminal that was reached at some cost.
func (n *network[L]) appendArcs(candidates []candidate, k kind, id int32, here int64) []candidate {
	nodes := n.nodes
	sign := int64(n.direction)
	cutoff := n.cutoff
	t := &n.terminals[k][id]
	arcs := n.terminalArcs[t.first:t.end]
	kept := len(candidates)
	candidates = slices.Grow(candidates, len(arcs))[:kept+len(arcs)]
	for _, a := range arcs {
		cost := here + int64(a.cost)
		v := &nodes[a.end]
		candidates[kept] = candidate{cost, a.end, id}
		kept += vector.One(cost < min(v.cost, cutoff-sign*v.price))
	}
	return candidates[:kept]
}

// accept makes labels of the candidates that are still the best paths to their nodes.
func (n *network[L]) accept(candidates []candidate, from int32, k kind) {
	hops := min(n.labels[from].hops, mostHops-1) + 1
	for _, c := range candidates {
		v := &n.nodes[c.node]
		if c.cost >= v.cost {
			continue
		}
		v.cost = c.cost
		distance := c.cost + int64(n.direction)*v.price
		at := int32(len(n.labels))
		n.labels = append(n.labels, label{})
		l := &n.labels[at] // filled in place, which is quicker than copying a literal
		l.node = c.node
		l.from = from
		l.via = c.via
		l.kind = k
		l.hops = hops
		if c.node == n.target {
			n.found = at
			n.cutoff = distance
		}
		// A backward search heads for the source. A forward one goes breadth first, to count the hops.
		rank := v.fromSource
		if n.direction == forward {
			rank = hops
		}
		n.frontier.add(distance, rank)
	}
}

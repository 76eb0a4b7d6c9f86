package treeflow

import "slices"

// way is a way to a node that is better than any known when it was made.
type way struct {
	reach     int64
	node, via int32
}

// scan relaxes the residual arcs of a segment. Going backward, a supply that
// could enter here leads to the node it uses now, and a pickup that draws here
// leads to all the nodes it could use. Going forward, the two swap roles.
//
// Whether an arc is of use cannot be predicted, so the loops do not branch on
// it. They write every way, and step past only those worth keeping.
func (n *network[L]) scan(at int32) {
	nodes, sign, horizon := n.nodes, int64(n.dir), n.horizon
	low, high := n.labels[at].low, n.labels[at].high
	reach := nodes[low].reach
	if low == pool {
		n.scanPool(at, reach)
		return
	}
	single, fanning := supplies, pickups
	if n.dir == forward {
		single, fanning = pickups, supplies
	}

	ports, terminals := n.portsOf(single, low, high), n.terminals[single]
	ways, kept := slices.Grow(n.ways[:0], len(ports)+2)[:len(ports)+2], 0
	for _, p := range ports {
		used := terminals[p.other].used
		cost, v := reach+int64(p.cost)-int64(used.cost), &nodes[used.other]
		ways[kept] = way{cost, used.other, p.other}
		kept += one(cost < min(v.reach, horizon-sign*v.price))
	}
	earlier, later := &nodes[low-1], &nodes[high+1]
	ways[kept] = way{reach, low - 1, alongChain}
	kept += one(reach < min(earlier.reach, horizon-sign*earlier.price)) & (one(n.dir == backward) | one(nodes[low].flow > 0))
	ways[kept] = way{reach, high + 1, alongChain}
	kept += one(reach < min(later.reach, horizon-sign*later.price)) & (one(n.dir == forward) | one(later.flow > 0))
	n.accept(ways[:kept], at, single)

	ways, terminals = ways[:0], n.terminals[fanning]
	for _, p := range n.portsOf(fanning, low, high) {
		if uint32(terminals[p.other].used.other-low) <= uint32(high-low) {
			ways = n.fanOut(ways, fanning, p.other, reach-int64(p.cost))
		}
	}
	n.accept(ways, at, fanning)
	n.ways = ways
}

// scanPool relaxes the arcs from the pool to the idle supplies.
func (n *network[L]) scanPool(at int32, reach int64) {
	n.ways = n.ways[:0]
	for _, supply := range n.idle {
		n.ways = n.fanOut(n.ways, supplies, supply, reach)
	}
	n.accept(n.ways, at, supplies)
}

// fanOut appends ways for the ports of a terminal.
func (n *network[L]) fanOut(ways []way, k kind, id int32, reach int64) []way {
	nodes, sign, horizon := n.nodes, int64(n.dir), n.horizon
	t := &n.terminals[k][id]
	ports, kept := n.choices[t.first:t.end], len(ways)
	ways = slices.Grow(ways, len(ports))[:kept+len(ports)]
	for _, p := range ports {
		cost, v := reach+int64(p.cost), &nodes[p.other]
		ways[kept] = way{cost, p.other, id}
		kept += one(cost < min(v.reach, horizon-sign*v.price))
	}
	return ways[:kept]
}

// accept makes labels of the ways that are still the best.
func (n *network[L]) accept(ways []way, from int32, k kind) {
	for _, o := range ways {
		v := &n.nodes[o.node]
		if o.reach >= v.reach {
			continue
		}
		v.reach = o.reach
		at, distance := int32(len(n.labels)), o.reach+int64(n.dir)*v.price
		n.labels = append(n.labels, label{})
		l := &n.labels[at]
		l.node, l.from, l.via, l.kind = o.node, from, o.via, k
		if o.node == n.target {
			n.found, n.horizon = at, distance
		} else {
			n.queue.Push(at, distance)
		}
	}
}

// one compiles to no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

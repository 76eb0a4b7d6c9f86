package optimum

import "slices"

// offer is a way to a node that is better than any known when it was made.
type offer struct {
	reach     int64
	node, via int32
}

// scan relaxes the residual arcs of a segment. Going backward, a supply that
// could enter here leads to the node it uses now, and a pickup that draws here
// leads to all the nodes it could use. Going forward, the two swap roles.
//
// Whether an arc is of use cannot be predicted, so the loops do not branch on
// it. They write every offer, and step past only those worth keeping.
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
	offers, kept := slices.Grow(n.offers[:0], len(ports)+2)[:len(ports)+2], 0
	for _, p := range ports {
		used := terminals[p.other].used
		cost, v := reach+int64(p.cost)-int64(used.cost), &nodes[used.other]
		offers[kept] = offer{cost, used.other, p.other}
		kept += one(cost < min(v.reach, horizon-sign*v.price))
	}
	earlier, later := &nodes[low-1], &nodes[high+1]
	offers[kept] = offer{reach, low - 1, alongChain}
	kept += one(reach < min(earlier.reach, horizon-sign*earlier.price)) & (one(n.dir == backward) | one(nodes[low].flow > 0))
	offers[kept] = offer{reach, high + 1, alongChain}
	kept += one(reach < min(later.reach, horizon-sign*later.price)) & (one(n.dir == forward) | one(later.flow > 0))
	n.accept(offers[:kept], at, single)

	offers, terminals = offers[:0], n.terminals[fanning]
	for _, p := range n.portsOf(fanning, low, high) {
		if uint32(terminals[p.other].used.other-low) <= uint32(high-low) {
			offers = n.fanOut(offers, fanning, p.other, reach-int64(p.cost))
		}
	}
	n.accept(offers, at, fanning)
	n.offers = offers
}

// scanPool relaxes the arcs of the pool: forward to the idle supplies, and
// backward from every supply in use, which could stay idle instead. Old supplies
// are too dear to matter, and the floors say which blocks of them to pass over.
func (n *network[L]) scanPool(at int32, reach int64) {
	n.offers = n.offers[:0]
	if n.dir == forward {
		for _, supply := range n.idle {
			n.offers = n.fanOut(n.offers, supplies, supply, reach)
		}
	}
	for block := 0; n.dir == backward && block < len(n.floors); block++ {
		if n.floors[block] >= n.horizon-reach {
			continue
		}
		n.floors[block] = unreached
		for supply := int32(block * floorBlock); int(supply) < min((block+1)*floorBlock, len(n.slots)); supply++ {
			t := &n.terminals[supplies][supply]
			if t.first == t.end {
				continue // not ready yet
			}
			price := n.nodes[t.used.other].price
			if n.noteFloor(supply, price); t.used.other != pool && reach+price < n.horizon {
				n.offers = append(n.offers, offer{reach, t.used.other, supply})
			}
		}
	}
	n.accept(n.offers, at, supplies)
}

// fanOut appends offers for the ports of a terminal.
func (n *network[L]) fanOut(offers []offer, k kind, id int32, reach int64) []offer {
	nodes, sign, horizon := n.nodes, int64(n.dir), n.horizon
	t := &n.terminals[k][id]
	ports, kept := n.choices[t.first:t.end], len(offers)
	offers = slices.Grow(offers, len(ports))[:kept+len(ports)]
	for _, p := range ports {
		cost, v := reach+int64(p.cost), &nodes[p.other]
		offers[kept] = offer{cost, p.other, id}
		kept += one(cost < min(v.reach, horizon-sign*v.price))
	}
	return offers[:kept]
}

// accept makes labels of the offers that are still the best.
func (n *network[L]) accept(offers []offer, from int32, k kind) {
	for _, o := range offers {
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

package optimum

import "math"

const (
	alongChain = -1 // a step that passes through no terminal
	unbounded  = math.MaxInt64
)

// label is a node that the current search has reached.
type label struct {
	distance int64 // in reduced costs
	node     int32
	from     int32 // the label it was reached from
	via      int32
	done     bool
}

// searcher is the state of one run of Dijkstra's algorithm on reduced costs.
type searcher struct {
	labels []label
	queue  queue
	target int32 // the node looked for; -1 for none
	found  label // the best way to the target so far
}

type direction bool

const (
	forward  direction = true  // from a node with a taxi to spare
	backward direction = false // from a node that lacks one
)

// search runs Dijkstra's algorithm from origin until it reaches target or has
// scanned limit nodes. A search for a node also ends at the pool. It then
// shifts the prices of the scanned nodes so that the paths to them cost
// nothing, and returns the number scanned and whether it arrived.
func (n *network) search(dir direction, origin, target int32, limit int) (scanned int, arrived bool) {
	n.labels = append(n.labels[:0], label{})
	n.queue.reset()
	n.target, n.found = target, label{distance: unbounded}
	if origin == pool {
		n.leavePool()
	} else {
		n.relax(origin, 0, 0, alongChain)
	}
	radius := int64(0)
	for {
		at, distance, ok := n.queue.pop()
		if n.found.distance != unbounded && (!ok || distance >= n.found.distance) {
			radius, arrived = n.found.distance, true
			break
		}
		if origin == pool && (!ok || distance >= n.span) {
			radius = n.span
			break
		}
		if !ok {
			break
		}
		l := &n.labels[at]
		if l.done {
			continue
		}
		if radius = distance; scanned == limit {
			break
		}
		l.done = true
		scanned++
		if dir == forward {
			n.scanForward(at, l.node, distance)
		} else {
			n.scanBackward(at, l.node, distance)
		}
		if n.found.distance == distance {
			arrived = true
			break
		}
	}
	for _, l := range n.labels[1:] {
		v := &n.nodes[l.node]
		v.label = 0
		if l.done && dir == forward {
			v.price -= radius - l.distance
		} else if l.done {
			v.price += radius - l.distance
		}
	}
	if origin == pool {
		n.offset += radius // the pool was scanned too, and its price must stay 0
	}
	return scanned, arrived
}

// relax offers a way to node v.
func (n *network) relax(v int32, distance int64, from, via int32) {
	if distance >= n.found.distance {
		return
	}
	if v == n.target {
		n.found = label{distance: distance, node: v, from: from, via: via}
		return
	}
	at := n.nodes[v].label
	if at == 0 {
		at = int32(len(n.labels))
		n.nodes[v].label = at
		n.labels = append(n.labels, label{distance: distance, node: v, from: from, via: via})
	} else if l := &n.labels[at]; distance < l.distance {
		l.distance, l.from, l.via = distance, from, via
	} else {
		return
	}
	n.queue.push(at, distance)
}

// reachPool offers a way to the pool, through a supply.
func (n *network) reachPool(distance int64, from, supply int32) {
	if distance < n.found.distance && n.target >= 0 {
		n.found = label{distance: distance, node: pool, from: from, via: supply}
	}
}

func (n *network) leavePool() {
	for _, s := range n.idle {
		t := &n.terminals[s]
		for p := t.first; p < t.end; p++ {
			v := n.ports[p].node
			n.relax(v, n.costs[p]-n.price(v), 0, s)
		}
	}
}

// scanForward relaxes the residual arcs that leave node u.
func (n *network) scanForward(at, u int32, distance int64) {
	here := &n.nodes[u]
	base := distance + here.price
	if here.next != 0 {
		n.relax(here.next, base-n.nodes[here.next].price, at, alongChain)
	}
	if here.flow > 0 {
		n.relax(here.prev, distance, at, alongChain)
	}
	for p := here.supplies; p != 0; p = n.ports[p].next {
		s := n.ports[p].owner
		if t := &n.terminals[s]; t.node == u { // the supply can go elsewhere, or stay idle
			n.reachPool(base+n.offset-t.cost, at, s)
			for q := t.first; q < t.end; q++ {
				if v := n.ports[q].node; v != u {
					n.relax(v, base-t.cost+n.costs[q]-n.nodes[v].price, at, s)
				}
			}
		}
	}
	for p := here.pickups; p != 0; p = n.ports[p].next {
		id := n.ports[p].owner
		if t := &n.terminals[id]; t.node != u { // the pickup can draw here instead
			n.relax(t.node, base+n.costs[p]-t.cost-n.nodes[t.node].price, at, id)
		}
	}
}

// scanBackward relaxes the residual arcs that enter node v.
func (n *network) scanBackward(at, v int32, distance int64) {
	here := &n.nodes[v]
	base := distance - here.price
	for p := here.supplies; p != 0; p = n.ports[p].next {
		s := n.ports[p].owner
		if t := &n.terminals[s]; t.node == pool {
			n.reachPool(base-n.offset+n.costs[p], at, s)
		} else if t.node != v { // the supply can come here instead
			n.relax(t.node, base+n.costs[p]-t.cost+n.nodes[t.node].price, at, s)
		}
	}
	for p := here.pickups; p != 0; p = n.ports[p].next {
		id := n.ports[p].owner
		if t := &n.terminals[id]; t.node == v { // the pickup can draw elsewhere
			for q := t.first; q < t.end; q++ {
				if u := n.ports[q].node; u != v {
					n.relax(u, base-t.cost+n.costs[q]+n.nodes[u].price, at, id)
				}
			}
		}
	}
	if here.prev != 0 {
		n.relax(here.prev, base+n.nodes[here.prev].price, at, alongChain)
	}
	if here.next != 0 && n.nodes[here.next].flow > 0 {
		n.relax(here.next, distance, at, alongChain)
	}
}

// augment sends a taxi along the path that the last search found.
func (n *network) augment(dir direction) {
	for l := n.found; l.from != 0; l = n.labels[l.from] {
		if other := n.labels[l.from].node; dir == forward {
			n.push(other, l.node, l.via)
		} else {
			n.push(l.node, other, l.via)
		}
	}
}

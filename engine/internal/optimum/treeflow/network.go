package treeflow

import (
	"math"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
)

// length is the type of a port's cost. The narrow one halves the network.
type length interface{ int32 | int64 }

// kind tells the two kinds of terminal apart.
type kind uint8

const (
	supplies kind = iota
	pickups
)

// pool is the node that feeds every supply. An idle supply uses it.
const pool = 0

// node is a waiting node. The nodes of a hub lie side by side in time order,
// between walls, and the free arcs from each to the next are not stored.
type node struct {
	// The potential. Less that of the pool, it is a lower bound on the cost of
	// getting one more taxi here, and it gives every arc of the residual
	// network a non-negative reduced cost.
	price int64
	reach int64    // in the current search, the cost of the best way here
	flow  int32    // taxis that wait from the previous node to this one
	ports [2]int32 // where its ports of each kind begin; the next node's end them
	done  bool     // scanned in the current search
}

// wall is a node that no search enters. Nodes that are not in use yet are walls.
var wall = node{reach: math.MinInt64, done: true}

// port is an arc between a terminal and a node, as one of them lists it.
type port[L length] struct {
	other int32
	cost  L
}

// terminal is a supply or a pickup. It carries one taxi through one of its
// ports, so a search never stops at it: it steps between the node that the
// terminal uses and a node that it could use instead.
type terminal[L length] struct {
	used       port[L]
	first, end int32 // in network.choices
}

// chain locates the nodes of a hub.
type chain struct {
	first, end int32 // the nodes in use; nodes[end] is a wall
}

// chainSize is how many nodes a hub gets, and how many ports.
type chainSize struct {
	nodes int
	ports [2]int
}

// network is the residual network of an optimal flow for the rides so far.
type network[L length] struct {
	nodes     []node
	chains    []chain
	ports     [2][]port[L]     // by node, leading to terminals
	terminals [2][]terminal[L] // by supply and by ride
	choices   []port[L]        // by terminal, leading to nodes

	idle  []int32 // supplies
	slots []int32 // each idle supply's position in idle
	span  int64   // no two places are farther apart
	spent int     // nodes scanned backward since the last refresh
	searcher
}

func totalSize(sizes []chainSize) (total chainSize) {
	for _, s := range sizes {
		total.nodes += s.nodes + 1
		total.ports[supplies] += s.ports[supplies]
		total.ports[pickups] += s.ports[pickups]
	}
	return total
}

// footprint returns about how many bytes a network and its solution take.
func footprint(p *problem.Problem, total chainSize, span int64) int64 {
	const perNode, perRide = 32, 110
	perPort := int64(16)
	if span > math.MaxInt32 {
		perPort = 32
	}
	return perNode*int64(total.nodes) + perPort*int64(total.ports[supplies]+total.ports[pickups]) + perRide*int64(p.Supplies())
}

func newNetwork[L length](p *problem.Problem, sizes []chainSize, span int64) (*network[L], error) {
	total := totalSize(sizes)
	choices := total.ports[supplies] + total.ports[pickups]
	if choices > math.MaxInt32/4 {
		return nil, errTooLarge
	}
	n := &network[L]{
		nodes:     slices.Repeat([]node{wall}, total.nodes+2),
		chains:    make([]chain, len(sizes)),
		ports:     [2][]port[L]{make([]port[L], total.ports[supplies]), make([]port[L], total.ports[pickups])},
		terminals: [2][]terminal[L]{make([]terminal[L], p.Supplies()), make([]terminal[L], len(p.Requests))},
		choices:   make([]port[L], 0, choices),
		slots:     make([]int32, p.Supplies()),
		span:      span,
	}
	n.nodes[pool] = node{reach: unreached}
	next, room := int32(pool+2), [2]int32{}
	for h, s := range sizes {
		n.nodes[next].ports = room
		room = [2]int32{room[0] + int32(s.ports[0]), room[1] + int32(s.ports[1])}
		n.chains[h] = chain{first: next, end: next}
		next += int32(s.nodes) + 1
	}
	return n, nil
}

// price returns a node's price above the pool's.
func (n *network[L]) price(v int32) int64 { return n.nodes[v].price - n.nodes[pool].price }

// tail returns the latest node of a hub, and whether it has one.
func (n *network[L]) tail(hub int32) (int32, bool) {
	c := &n.chains[hub]
	return c.end - 1, c.end > c.first
}

// reserve makes room for the ports of a terminal.
func (n *network[L]) reserve(k kind, id int32, ports int) {
	t := &n.terminals[k][id]
	t.first, t.end = int32(len(n.choices)), int32(len(n.choices))
	n.choices = n.choices[:len(n.choices)+ports]
}

// attach gives a terminal that has room for it a port at node v, the latest of its hub.
func (n *network[L]) attach(k kind, id, v int32, cost int64) {
	t, end := &n.terminals[k][id], &n.nodes[v+1].ports[k]
	n.choices[t.end] = port[L]{v, L(cost)}
	t.end++
	n.ports[k][*end] = port[L]{id, L(cost)}
	*end++
}

// addSupply adds an idle supply, for enter to give it so many ports.
func (n *network[L]) addSupply(supply int32, ports int) {
	n.reserve(supplies, supply, ports)
	n.slots[supply] = int32(len(n.idle))
	n.idle = append(n.idle, supply)
}

// enter lets the newest supply enter the chain of a hub. Supplies
// that have no pickup between them enter at one node.
func (n *network[L]) enter(supply, hub int32, cost int64) {
	price := n.nodes[pool].price + cost
	v, ok := n.tail(hub)
	if ok {
		price = min(price, n.nodes[v].price)
	}
	if !ok || n.nodes[v].ports[pickups] < n.nodes[v+1].ports[pickups] {
		v++
		n.chains[hub].end++
		n.nodes[v].reach, n.nodes[v].done, n.nodes[v+1].ports = unreached, false, n.nodes[v].ports
	}
	n.nodes[v].price = price
	n.attach(supplies, supply, v, cost)
}

// choice returns a terminal's port at one of the nodes from low to high.
func (n *network[L]) choice(k kind, id, low, high int32) port[L] {
	p := n.terminals[k][id].first
	for n.choices[p].other < low || n.choices[p].other > high {
		p++
	}
	return n.choices[p]
}

// use switches a terminal to its port at node v.
func (n *network[L]) use(k kind, id, v int32) {
	t := &n.terminals[k][id]
	if k == supplies && t.used.other == pool {
		last := n.idle[len(n.idle)-1]
		n.idle[n.slots[id]], n.slots[last] = last, n.slots[id]
		n.idle = n.idle[:len(n.idle)-1]
	}
	t.used = n.choice(k, id, v, v)
}

// useCheapest switches a pickup to the port that is best at current prices,
// and returns its node, which then lacks one taxi.
func (n *network[L]) useCheapest(ride int32) int32 {
	t := &n.terminals[pickups][ride]
	least := int64(unreached)
	for _, p := range n.choices[t.first:t.end] {
		if price := n.nodes[p.other].price + int64(p.cost); price <= least {
			least, t.used = price, p
		}
	}
	return t.used.other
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

// supplyPrice returns the dual value of a supply: a lower bound on what the
// optimum would lose without it.
func (n *network[L]) supplyPrice(supply int32) int64 {
	used := n.terminals[supplies][supply].used
	return n.price(used.other) - int64(used.cost)
}

func (n *network[L]) supplyPrices() []int64 {
	prices := make([]int64, len(n.terminals[supplies]))
	for supply := range prices {
		prices[supply] = n.supplyPrice(int32(supply))
	}
	return prices
}

// matching splits the flow into the supply of each ride, or -1 where the flow
// brings none. Along a chain, the taxi that came last leaves first.
func (n *network[L]) matching() []int32 {
	match := slices.Repeat([]int32{-1}, len(n.terminals[pickups]))
	var waiting []int32
	for _, c := range n.chains {
		waiting = waiting[:0]
		for v := c.first; v < c.end; v++ {
			for _, p := range n.portsOf(supplies, v, v) {
				if n.terminals[supplies][p.other].used.other == v {
					waiting = append(waiting, p.other)
				}
			}
			for _, p := range n.portsOf(pickups, v, v) {
				if n.terminals[pickups][p.other].used.other == v && len(waiting) > 0 {
					match[p.other], waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
				}
			}
		}
	}
	return match
}

// portsOf returns the ports of the nodes from low to high.
func (n *network[L]) portsOf(k kind, low, high int32) []port[L] {
	return n.ports[k][n.nodes[low].ports[k]:n.nodes[high+1].ports[k]]
}

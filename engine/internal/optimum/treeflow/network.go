package treeflow

import (
	"errors"
	"math"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
)

// length is the type of an arc's cost. The narrow one halves the network's memory.
type length interface{ int32 | int64 }

// kind tells the two kinds of terminal apart.
type kind uint8

const (
	supplies kind = iota
	pickups
)

// source is the node that feeds every supply. A supply that serves no ride counts as using it.
const source = 0

// node is a moment at a hub. The nodes of a hub lie side by side in order of time, and the
// arcs from each to the next, which cost nothing, are not stored.
type node struct {
	// The potential. Less that of the source, it is a lower bound on the cost of
	// getting one more taxi here, and it gives every arc of the residual
	// network a non-negative reduced cost.
	price    int64
	cost     int64    // of the best path to here, in the current search
	flow     int32    // how many taxis wait from the previous node to this one
	firstArc [2]int32 // where its arcs of each kind begin; they end where the next node's begin
	scanned  bool     // in the current search
	// A guess at how many hops a shortest path from the source has. It only orders a search.
	fromSource hops
}

// sentinel is a node that no search enters. One lies at each end of a chain, so that
// no loop has to test for the end. Nodes that are not in use yet are sentinels too.
var sentinel = node{cost: math.MinInt64, scanned: true}

// arc joins a terminal and a node. Each of the two lists it, with the other as its end.
type arc[L length] struct {
	end  int32
	cost L
}

// terminal is a supply or a pickup. It carries one taxi through one of its
// arcs, so a search never stops at it: it steps between the node that the
// terminal uses and a node that it could use instead.
type terminal[L length] struct {
	used       arc[L]
	first, end int32 // its arcs, in network.terminalArcs
}

// chain is the nodes of a hub that are in use. nodes[end] is a sentinel.
type chain struct{ first, end int32 }

// chainSize is how many nodes a hub gets, and how many arcs of each kind.
type chainSize struct {
	nodes int
	arcs  [2]int
}

// network is the residual network of an optimal flow for the rides so far.
type network[L length] struct {
	nodes        []node
	chains       []chain          // by hub
	terminals    [2][]terminal[L] // by kind, and then by supply or by ride
	nodeArcs     [2][]arc[L]      // by kind, and then grouped by node; they end at terminals
	terminalArcs []arc[L]         // grouped by terminal; they end at nodes

	idle      []int32 // the supplies that serve no ride
	idleIndex []int32 // by supply: its position in idle
	longest   int64   // no two places are farther apart

	search
}

// totalSize adds up the chains, with a sentinel after each.
func totalSize(sizes []chainSize) (total chainSize) {
	for _, s := range sizes {
		total.nodes += s.nodes + 1
		total.arcs[supplies] += s.arcs[supplies]
		total.arcs[pickups] += s.arcs[pickups]
	}
	return total
}

// newNetwork makes room for all nodes and arcs. As yet, only the source is in use.
func newNetwork[L length](p *problem.Problem, sizes []chainSize, longest int64) (*network[L], error) {
	const firstChain = source + 2 // after the source and a sentinel
	total := totalSize(sizes)
	arcs := total.arcs[supplies] + total.arcs[pickups]
	if arcs > math.MaxInt32/4 {
		return nil, errors.New("too many rides for the exact optimum; take fewer with --limit")
	}
	n := &network[L]{
		nodes:        slices.Repeat([]node{sentinel}, firstChain+total.nodes),
		chains:       make([]chain, len(sizes)),
		terminals:    [2][]terminal[L]{make([]terminal[L], p.Supplies()), make([]terminal[L], len(p.Requests))},
		nodeArcs:     [2][]arc[L]{make([]arc[L], total.arcs[supplies]), make([]arc[L], total.arcs[pickups])},
		terminalArcs: make([]arc[L], 0, arcs),
		idleIndex:    make([]int32, p.Supplies()),
		longest:      longest,
	}
	n.nodes[source] = node{cost: unreached}
	n.usualInRefresh = longest / 16 // a large fleet has too few refreshes to learn it from 0
	nextNode := int32(firstChain)
	var nextArc [2]int32
	for hub, size := range sizes {
		n.chains[hub] = chain{first: nextNode, end: nextNode}
		n.nodes[nextNode].firstArc = nextArc
		nextNode += int32(size.nodes) + 1
		nextArc[supplies] += int32(size.arcs[supplies])
		nextArc[pickups] += int32(size.arcs[pickups])
	}
	return n, nil
}

// latest returns the latest node of a hub, and whether it has one.
func (n *network[L]) latest(hub int32) (int32, bool) {
	c := &n.chains[hub]
	return c.end - 1, c.end > c.first
}

// addSupply adds an idle supply, with an arc to each of its hubs.
func (n *network[L]) addSupply(supply int32, hubs []hub) {
	n.reserveArcs(supplies, supply, len(hubs))
	n.idleIndex[supply] = int32(len(n.idle))
	n.idle = append(n.idle, supply)
	for _, h := range hubs {
		price := n.nodes[source].price + h.distance
		v, exists := n.latest(h.vertex)
		if exists {
			price = min(price, n.nodes[v].price)
		}
		// A pickup at the latest node came before this supply, and must not be able to take it.
		if !exists || len(n.arcsOf(pickups, v, v)) > 0 {
			v = n.addNode(h.vertex)
		}
		n.nodes[v].price = price
		n.addArc(supplies, supply, v, h.distance)
	}
}

// addPickup adds a ride's pickup, with an arc from each of its hubs that has had a supply.
func (n *network[L]) addPickup(ride int32, hubs []hub) {
	n.reserveArcs(pickups, ride, len(hubs))
	for _, h := range hubs {
		if v, exists := n.latest(h.vertex); exists {
			n.addArc(pickups, ride, v, h.distance)
		}
	}
}

// addNode turns the sentinel at the end of a hub's chain into a node, and returns it.
func (n *network[L]) addNode(hub int32) int32 {
	v := n.chains[hub].end
	n.chains[hub].end++
	n.nodes[v].cost = unreached
	n.nodes[v].scanned = false
	n.nodes[v+1].firstArc = n.nodes[v].firstArc
	return v
}

func (n *network[L]) reserveArcs(k kind, id int32, arcs int) {
	t := &n.terminals[k][id]
	t.first = int32(len(n.terminalArcs))
	t.end = t.first
	n.terminalArcs = n.terminalArcs[:len(n.terminalArcs)+arcs]
}

// addArc joins a terminal to the node v, which is the latest of its hub.
func (n *network[L]) addArc(k kind, id, v int32, cost int64) {
	t := &n.terminals[k][id]
	n.terminalArcs[t.end] = arc[L]{v, L(cost)}
	t.end++
	end := &n.nodes[v+1].firstArc[k]
	n.nodeArcs[k][*end] = arc[L]{id, L(cost)}
	*end++
}

// arcsOf returns the arcs of one kind at the nodes from low to high.
func (n *network[L]) arcsOf(k kind, low, high int32) []arc[L] {
	return n.nodeArcs[k][n.nodes[low].firstArc[k]:n.nodes[high+1].firstArc[k]]
}

// arcBetween returns the arc between a terminal and one of the nodes from low to high.
func (n *network[L]) arcBetween(k kind, id, low, high int32) arc[L] {
	i := n.terminals[k][id].first
	for n.terminalArcs[i].end < low || n.terminalArcs[i].end > high {
		i++
	}
	return n.terminalArcs[i]
}

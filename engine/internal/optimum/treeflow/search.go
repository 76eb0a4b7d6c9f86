package treeflow

import (
	"math"

	"example.com/replay/engine/internal/vector"
)

const (
	unreached  = math.MaxInt64 / 2
	alongChain = -1 // a step that passes through no terminal
	nowhere    = -1 // the target of a search that only refreshes prices
	noLabel    = 0  // labels[0] is never used
)

// direction is the sign with which a price enters a search's reduced distance.
type direction int64

const (
	forward  direction = -1 // from a node with a taxi to spare
	backward direction = +1 // from a node that lacks one
)

// label is a path to a node. Once it is scanned it stands for a whole segment of
// the chain around that node, all at one distance.
type label struct {
	node      int32
	low, high int32 // the segment
	from      int32 // the label that it was reached from, or noLabel at the origin
	via       int32 // the terminal between the two, or alongChain
	kind      kind  // of that terminal
	hops      hops  // from the origin
}

// search is the state of Dijkstra's algorithm on reduced costs.
type search struct {
	direction     direction
	target        int32
	labels        []label
	scannedLabels []int32
	frontier      frontier
	found         int32 // the best label of the target so far, or noLabel
	candidates    []candidate

	// Paths of this reduced distance or more are ignored. Most arcs lead far beyond where
	// the search will end, so it begins as a guess, and grows if nothing is found within it.
	cutoff int64
	// A moving mean of how far searches have gone, from which the cutoff is guessed.
	usualToSource, usualInRefresh int64

	sinceRefresh int // how many nodes the backward searches have scanned
}

// dijkstra searches from origin until it reaches the target or has scanned limit nodes. It then
// shifts the prices of the scanned nodes so that the paths to them cost nothing. It returns how
// many those were, and whether it arrived.
func (n *network[L]) dijkstra(d direction, origin, target int32, limit int) (scanned int, arrived bool) {
	const longestSegment = 128 // nodes each way
	usual := &n.usualToSource
	memory := int64(16) // about how many searches that mean remembers
	farthest := int64(unreached / 2)
	if target == nowhere {
		usual = &n.usualInRefresh
		memory = 4
		farthest = n.longest + 1 // what cannot be reached at all is lifted this much
	}
	n.begin(d, origin, target, min(3*(*usual)+1, farthest))

	radius := int64(0) // the distance up to which all nodes are scanned
	for {
		at, distance, ok := n.frontier.next()
		if !ok || distance >= n.cutoff {
			arrived = n.found != noLabel
			if !arrived && n.cutoff != farthest {
				n.raiseCutoff(farthest)
				continue
			}
			if arrived || target == nowhere {
				radius = n.cutoff
			}
			break
		}
		l := &n.labels[at]
		if n.nodes[l.node].scanned {
			continue
		}
		radius = distance
		if scanned >= limit {
			break
		}
		// Most searches end within a few nodes, so segments start short. The source has no chain.
		n.widen(l, int32(min(scanned/4, longestSegment)*vector.One(l.node != source)))
		scanned += int(l.high-l.low) + 1
		n.scannedLabels = append(n.scannedLabels, at)
		n.scan(at)
	}
	n.reprice(radius)
	*usual += (radius - *usual + memory - 1) / memory
	return scanned, arrived
}

// begin starts a search that has a label for its origin alone.
func (n *network[L]) begin(d direction, origin, target int32, cutoff int64) {
	n.direction = d
	n.target = target
	n.cutoff = cutoff
	n.found = noLabel
	n.labels = append(n.labels[:0], label{})
	n.scannedLabels = n.scannedLabels[:0]
	n.frontier.reset()
	atOrigin := candidate{cost: -int64(d) * n.nodes[origin].price, node: origin, via: alongChain}
	n.accept([]candidate{atOrigin}, noLabel, supplies)
}

// raiseCutoff makes the cutoff four times as far, and scans again for what lay beyond the old one.
func (n *network[L]) raiseCutoff(farthest int64) {
	n.cutoff = min(4*min(n.cutoff, farthest/4+1), farthest)
	for _, at := range n.scannedLabels {
		n.scan(at)
	}
}

// widen extends a label over the nodes of its chain that cost nothing more to
// reach, at most so many each way. Treating them as one keeps the busy hubs,
// whose prices are level for hundreds of nodes, out of the queue.
//
// A taxi can always wait longer. It can wait less only where some taxi waits now.
func (n *network[L]) widen(l *label, most int32) {
	nodes := n.nodes
	price, cost := nodes[l.node].price, nodes[l.node].cost
	low, high := l.node, l.node
	for l.node-low < most && nodes[low-1].price == price && !nodes[low-1].scanned && (n.direction == backward || nodes[low].flow > 0) {
		low--
	}
	for high-l.node < most && nodes[high+1].price == price && !nodes[high+1].scanned && (n.direction == forward || nodes[high+1].flow > 0) {
		high++
	}
	for v := low; v <= high; v++ {
		nodes[v].cost = cost
		nodes[v].scanned = true
	}
	l.low = low
	l.high = high
}

// reprice moves each scanned node's price by how far inside the radius it lies, notes
// what the search has learnt of its hops from the source, and clears the marks of the search.
//
// A forward search has counted those hops. A node that a backward search has scanned
// probably needs at least as many as the path that was found, less its own.
func (n *network[L]) reprice(radius int64) {
	nodes := n.nodes
	found := n.labels[n.found].hops
	for _, at := range n.scannedLabels {
		l := &n.labels[at]
		price := int64(n.direction) * (radius - nodes[l.low].cost)
		atLeast := found - min(found, l.hops)
		for v := l.low; v <= l.high; v++ {
			if n.direction == forward {
				nodes[v].fromSource = l.hops
			} else {
				nodes[v].fromSource = max(nodes[v].fromSource, atLeast)
			}
			nodes[v].price = price
			nodes[v].cost = unreached
			nodes[v].scanned = false
		}
	}
	for i := range n.labels {
		nodes[n.labels[i].node].cost = unreached
	}
}

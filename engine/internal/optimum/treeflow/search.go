package treeflow

import (
	"math"

	"example.com/replay/engine/internal/queue"
)

const (
	unreached  = math.MaxInt64 / 2
	alongChain = -1 // a step that passes through no terminal
	nowhere    = -1 // the target of a search that only refreshes prices
)

// direction is the sign with which a price enters a search's reduced distance.
type direction int64

const (
	forward  direction = -1 // from a node with a taxi to spare
	backward direction = +1 // from a node that lacks one
)

// label is a way to a node. Once it is scanned it stands for a whole segment of
// the chain around that node, all at one distance.
type label struct {
	node      int32
	low, high int32 // the segment
	from      int32 // the label it was reached from; 0 at the origin
	via       int32 // a terminal, or alongChain
	kind      kind  // of that terminal
}

// searcher is the state of one run of Dijkstra's algorithm on reduced costs.
type searcher struct {
	dir     direction
	target  int32
	labels  []label
	scanned []int32 // labels
	queue   queue.Queue
	found   int32 // the best label of the target so far
	// Ways of this reduced distance or more are ignored. Most arcs lead far
	// beyond where the search will end, so it begins as a guess.
	horizon int64
	typical [2]int64 // the recent radius of searches for the pool, and of refreshes
	ways    []way
}

// search runs Dijkstra's algorithm from origin until it reaches the target or
// has scanned limit nodes. It then shifts the prices of the scanned nodes so
// that the paths to them cost nothing. It returns how many those were, and
// whether it arrived.
func (n *network[L]) search(dir direction, origin, target int32, limit int) (size int, arrived bool) {
	n.dir, n.target, n.labels, n.scanned, n.found = dir, target, append(n.labels[:0], label{}), n.scanned[:0], 0
	n.queue.Reset()
	typical, farthest := &n.typical[one(target == nowhere)], int64(unreached/2)
	if target == nowhere {
		farthest = n.span + 1 // what cannot be reached at all is lifted this much
	}
	n.horizon = min(3**typical+1, farthest)
	n.accept([]way{{-int64(dir) * n.nodes[origin].price, origin, alongChain}}, 0, 0)
	radius := int64(0)
	for {
		at, distance, ok := n.queue.Pop()
		if !ok || distance >= n.horizon {
			if arrived = n.found != 0; arrived || target == nowhere && n.horizon == farthest {
				radius = n.horizon
			}
			if arrived || n.horizon == farthest {
				break
			}
			n.horizon = min(4*min(n.horizon, farthest/4+1), farthest)
			for _, at := range n.scanned { // for what lay beyond the old horizon
				n.scan(at)
			}
			continue
		}
		l := &n.labels[at]
		if n.nodes[l.node].done {
			continue
		}
		if radius = distance; size >= limit {
			break
		}
		// Most searches end within a few nodes, so segments start short.
		n.widen(l, int32(min(size/4, 128)*one(l.node != pool)))
		size, n.scanned = size+int(l.high-l.low)+1, append(n.scanned, at)
		n.scan(at)
	}
	n.reprice(radius)
	*typical += (radius - *typical + 15) >> 4
	return size, arrived
}

// widen extends a label over the nodes of its chain that cost nothing more to
// reach, at most so many each way. Treating them as one keeps the busy hubs,
// whose prices are level for hundreds of nodes, out of the queue.
func (n *network[L]) widen(l *label, most int32) {
	nodes := n.nodes
	price, reach := nodes[l.node].price, nodes[l.node].reach
	low, high := l.node, l.node
	for l.node-low < most && nodes[low-1].price == price && !nodes[low-1].done && (n.dir == backward || nodes[low].flow > 0) {
		low--
	}
	for high-l.node < most && nodes[high+1].price == price && !nodes[high+1].done && (n.dir == forward || nodes[high+1].flow > 0) {
		high++
	}
	for v := low; v <= high; v++ {
		nodes[v].reach, nodes[v].done = reach, true
	}
	l.low, l.high = low, high
}

// reprice moves each scanned node's price by how far inside the radius it lies,
// and clears the marks of the search.
func (n *network[L]) reprice(radius int64) {
	nodes := n.nodes
	for _, at := range n.scanned {
		l := &n.labels[at]
		price := int64(n.dir) * (radius - nodes[l.low].reach)
		for v := l.low; v <= l.high; v++ {
			nodes[v].price, nodes[v].reach, nodes[v].done = price, unreached, false
		}
	}
	for i := range n.labels {
		nodes[n.labels[i].node].reach = unreached
	}
}

// augment sends a taxi along the path that the last search, a backward one, found.
func (n *network[L]) augment() {
	for l := n.labels[n.found]; l.from != 0; l = n.labels[l.from] {
		segment := &n.labels[l.from]
		exit := l.node
		if l.via != alongChain {
			exit = n.choice(l.kind, l.via, segment.low, segment.high).other
			if l.kind == supplies {
				n.use(l.kind, l.via, exit)
			} else {
				n.use(l.kind, l.via, l.node)
			}
		}
		n.wait(exit, segment.node)
	}
}

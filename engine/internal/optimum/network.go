package optimum

// Index 0 of nodes, ports and labels is unused, so that 0 can mean "none".
//
// As a node, 0 is the pool: the source that feeds every idle supply. Its price
// is always 0.
const pool = 0

// node is a waiting node in the chain of a hub. Arcs along the chain are free,
// unbounded and lead forward in time.
type node struct {
	// The potential, less network.offset. With it, it is a lower bound on the
	// cost of getting one more taxi to this node, and the arcs of the residual
	// network have non-negative reduced costs.
	price             int64
	prev, next        int32
	flow              int32 // taxis that wait from prev to here
	supplies, pickups int32 // heads of the lists of ports at this node
	label             int32 // in the current search
}

// port is an arc between a terminal and a node.
type port struct {
	node, owner int32
	next        int32 // in the node's list
}

// terminal is a supply or a pickup. It carries one taxi through one of its
// ports, so a search never stops at it: it steps from the node that the
// terminal uses to a node that it could use instead.
type terminal struct {
	first, end int32 // its ports
	node       int32 // the node in use; pool for an idle supply
	slot       int32 // an idle supply's position in network.idle
	cost       int64 // of the port in use
}

// network is the residual network of an optimal flow for the rides so far.
// Nodes and ports are allocated in time order, so a search, which stays near
// the present, touches a small stretch of each array.
type network struct {
	nodes     []node
	ports     []port
	costs     []int64    // of each port
	terminals []terminal // the supplies, then the pickups
	pickup0   int32      // the first pickup's terminal
	tails     []int32    // each hub's latest node
	idle      []int32
	offset    int64 // added to every price at once
	span      int64 // no two places are farther apart
	spent     int   // nodes scanned backward since the last refresh
	searcher
}

func newNetwork(p *Problem, hubs, nodes, ports int, span int64) *network {
	return &network{
		nodes:     make([]node, 1, nodes+1),
		ports:     make([]port, 1, ports+1),
		costs:     make([]int64, 1, ports+1),
		terminals: make([]terminal, p.supplies()+len(p.Requests)),
		pickup0:   int32(p.supplies()),
		tails:     make([]int32, hubs),
		span:      span,
	}
}

func (n *network) price(v int32) int64 { return n.nodes[v].price + n.offset }

// open begins the list of a terminal's ports.
func (n *network) open(t int32) {
	n.terminals[t].first, n.terminals[t].end = int32(len(n.ports)), int32(len(n.ports))
}

// attach gives the terminal that was opened last a port, at the head of list.
func (n *network) attach(t, v int32, cost int64, list *int32) {
	n.ports = append(n.ports, port{node: v, owner: t, next: *list})
	n.costs = append(n.costs, cost)
	*list = int32(len(n.ports) - 1)
	n.terminals[t].end++
}

// enter lets a supply enter the chain of a hub. Supplies with no pickup between
// them may share a node.
func (n *network) enter(supply, hub int32, cost int64, share bool) {
	tail := n.tails[hub]
	if tail == 0 || !share || n.nodes[tail].pickups != 0 {
		fresh := node{price: cost - n.offset, prev: tail}
		if tail != 0 {
			fresh.price = n.nodes[tail].price
			n.nodes[tail].next = int32(len(n.nodes))
		}
		tail = int32(len(n.nodes))
		n.nodes, n.tails[hub] = append(n.nodes, fresh), tail
	}
	v := &n.nodes[tail]
	v.price = min(v.price, cost-n.offset)
	n.attach(supply, tail, cost, &v.supplies)
}

// draw lets a pickup draw on a node.
func (n *network) draw(pickup, v int32, cost int64) {
	n.attach(pickup, v, cost, &n.nodes[v].pickups)
}

// park makes a supply idle.
func (n *network) park(supply int32) {
	t := &n.terminals[supply]
	t.node, t.cost, t.slot = pool, 0, int32(len(n.idle))
	n.idle = append(n.idle, supply)
}

// use switches a terminal to its port at node v.
func (n *network) use(id, v int32) {
	t := &n.terminals[id]
	if v == pool {
		n.park(id)
		return
	}
	if t.node == pool && id < n.pickup0 {
		last := n.idle[len(n.idle)-1]
		n.idle[t.slot], n.terminals[last].slot = last, t.slot
		n.idle = n.idle[:len(n.idle)-1]
	}
	p := t.first
	for n.ports[p].node != v {
		p++
	}
	t.node, t.cost = v, n.costs[p]
}

// useCheapest switches a pickup to the port that is best at current prices,
// and returns its node, which then lacks one taxi.
func (n *network) useCheapest(pickup int32) int32 {
	t := &n.terminals[pickup]
	best := t.first
	for p := t.first + 1; p < t.end; p++ {
		if n.nodes[n.ports[p].node].price+n.costs[p] <= n.nodes[n.ports[best].node].price+n.costs[best] {
			best = p
		}
	}
	t.node, t.cost = n.ports[best].node, n.costs[best]
	return t.node
}

// push sends one taxi from node u to node v, through a terminal or, if via is
// alongChain, along their chain.
func (n *network) push(u, v, via int32) {
	switch {
	case via >= n.pickup0:
		n.use(via, u)
	case via != alongChain:
		n.use(via, v)
	case n.nodes[v].prev == u:
		n.nodes[v].flow++
	default:
		n.nodes[u].flow--
	}
}

// supplyPrices returns the dual value of each supply: what the optimum would
// lose without it.
func (n *network) supplyPrices() []int64 {
	prices := make([]int64, n.pickup0)
	for s, t := range n.terminals[:n.pickup0] {
		if t.node != pool {
			prices[s] = n.price(t.node) - t.cost
		}
	}
	return prices
}

// matching splits the flow into the supply of each ride, or -1 where the flow
// brings none. Along a chain, the taxi that came last leaves first.
func (n *network) matching() []int32 {
	match := make([]int32, len(n.terminals)-int(n.pickup0))
	for i := range match {
		match[i] = -1
	}
	var waiting []int32
	for v := range int32(len(n.nodes)) {
		if v == pool || n.nodes[v].prev != 0 {
			continue
		}
		for waiting = waiting[:0]; v != 0; v = n.nodes[v].next {
			for p := n.nodes[v].supplies; p != 0; p = n.ports[p].next {
				if s := n.ports[p].owner; n.terminals[s].node == v {
					waiting = append(waiting, s)
				}
			}
			for p := n.nodes[v].pickups; p != 0; p = n.ports[p].next {
				if t := n.ports[p].owner; n.terminals[t].node == v && len(waiting) > 0 {
					match[t-n.pickup0], waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
				}
			}
		}
	}
	return match
}

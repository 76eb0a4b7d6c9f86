package main

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"

	"example.com/replay"
	"example.com/replay/db"
)

// lemonSolver is LEMON's program for its network simplex. Debian has it in liblemon-utils.
const lemonSolver = "dimacs-solver"

// lemon times LEMON on the tree optimum of a span, and insists that it finds the same as
// replay. The time is that of its algorithm alone, without reading the network.
func (l *lab) lemon(s span) (timing, error) {
	if _, err := exec.LookPath(lemonSolver); err != nil {
		return timing{}, err
	}
	run, err := l.runOnTheTree(s)
	if err != nil {
		return timing{}, err
	}
	path := filepath.Join(l.dir, "network.dimacs")
	if err := writeFile(path, newNetwork(run.Instance).writeDIMACS); err != nil {
		return timing{}, err
	}
	t, out, err := l.executePatiently(lemonSolver, "-long", path)
	if err != nil {
		return timing{}, err
	}

	_, report, _ := strings.Cut(out, "Run NetworkSimplex:")
	_, report, _ = strings.Cut(report, "real:")
	var cost int64
	_, err = fmt.Sscanf(report, "%fs\n\nFeasible flow: found\nMin flow cost: %d", &t.seconds, &cost)
	if optimum := *run.Result(replay.Optimum).TreeCost; err != nil || cost != optimum {
		return timing{}, fmt.Errorf("the optimum is %d, but LEMON printed: %s", optimum, out)
	}
	return t, nil
}

func (l *lab) runOnTheTree(s span) (*replay.Run, error) {
	if _, err := l.replay("run", onTheTree)(s); err != nil {
		return nil, err
	}
	store, err := db.OpenReadOnly(l.ctx, l.database())
	if err != nil {
		return nil, err
	}
	defer store.Close()
	return store.Run(l.ctx, 1)
}

// network is a flow problem whose least cost is the optimum on a tree, in the paper's model.
//
// A taxi that becomes free climbs to some vertex above it, waits there, and descends to a
// later pickup. Or else it stops for good. The arcs grow as the rides times the tree's depth.
type network struct {
	tree   *replay.Tree
	taxis  []int // by node: how many arise there, or are needed if it is negative
	arcs   []arc
	stands []stand // by vertex
}

type arc struct {
	from, to int
	cost     int64
}

// stand is where taxis wait at a vertex.
type stand struct {
	node     int  // the latest one, or stopped if no taxi has come yet
	hasFares bool // a pickup may take a taxi from that node, so later taxis need another
}

// stopped is the node of the taxis that serve no further ride.
const stopped = 0

func newNetwork(in *replay.Instance) *network {
	n := &network{tree: in.Tree, stands: make([]stand, len(in.Tree.Parents))}
	n.addNode(-len(in.Start))
	for _, vertex := range in.Start {
		n.addFreeTaxi(vertex)
	}
	for _, ride := range in.Demand.Requests {
		n.addPickup(ride.Pickup)
		n.addFreeTaxi(ride.Dropoff)
	}
	return n
}

func (n *network) addNode(taxis int) int {
	n.taxis = append(n.taxis, taxis)
	return len(n.taxis) - 1
}

// climb visits the stands from a vertex up to the root, with the distance to each.
func (n *network) climb(vertex int32, visit func(s *stand, distance int64)) {
	for distance := int64(0); vertex >= 0; vertex = n.tree.Parents[vertex] {
		visit(&n.stands[vertex], distance)
		distance += n.tree.Weights[vertex]
	}
}

func (n *network) addFreeTaxi(vertex int32) {
	taxi := n.addNode(+1)
	n.arcs = append(n.arcs, arc{from: taxi, to: stopped})
	n.climb(vertex, func(s *stand, distance int64) {
		switch {
		case s.node == stopped:
			s.node = n.addNode(0)
		case s.hasFares:
			later := n.addNode(0)
			n.arcs = append(n.arcs, arc{from: s.node, to: later})
			*s = stand{node: later}
		}
		n.arcs = append(n.arcs, arc{from: taxi, to: s.node, cost: distance})
	})
}

func (n *network) addPickup(vertex int32) {
	pickup := n.addNode(-1)
	n.climb(vertex, func(s *stand, distance int64) {
		if s.node != stopped {
			s.hasFares = true
			n.arcs = append(n.arcs, arc{from: s.node, to: pickup, cost: distance})
		}
	})
}

// writeDIMACS numbers the nodes from 1. LEMON takes a capacity of -1 for no limit.
func (n *network) writeDIMACS(w io.Writer) error {
	fmt.Fprintln(w, "p min", len(n.taxis), len(n.arcs))
	for node, taxis := range n.taxis {
		fmt.Fprintln(w, "n", node+1, taxis)
	}
	for _, a := range n.arcs {
		fmt.Fprintln(w, "a", a.from+1, a.to+1, 0, -1, a.cost)
	}
	return nil
}

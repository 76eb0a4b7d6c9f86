package optimum

import (
	"context"
	"errors"
	"math"

	"example.com/replay/engine/metric"
)

// TreeSolver is a problem on a tree, sized up but not yet solved.
type TreeSolver struct {
	problem      *Problem
	tree         *metric.Tree
	timeline     timeline
	hubs         [][]hub
	nodes, ports int
}

// OnTree prepares to solve a problem whose places are vertices of tree.
func OnTree(tree *metric.Tree, p *Problem) *TreeSolver {
	traffic := make([]int64, tree.Len())
	for _, v := range p.Start {
		traffic[v]++
	}
	for _, r := range p.Requests {
		traffic[r.Pickup]++
		traffic[r.Dropoff]++
	}
	s := &TreeSolver{problem: p, tree: tree, timeline: newTimeline(p), hubs: centroidHubs(tree, traffic)}

	// Counting first lets the network take its memory in one piece.
	open := make([]bool, tree.Len()) // no pickup has drawn on the hub's latest node
	for i, r := range p.Requests {
		for _, supply := range s.timeline.before(i) {
			for _, h := range s.hubs[p.place(supply)] {
				if s.ports++; !open[h.vertex] {
					s.nodes++
					open[h.vertex] = true
				}
			}
		}
		for _, h := range s.hubs[r.Pickup] {
			s.ports++
			open[h.vertex] = false
		}
	}
	return s
}

// Memory returns about how many bytes Solve needs.
func (s *TreeSolver) Memory() int64 { return footprint(s.problem, s.nodes, s.ports) }

// Solve returns the optimum.
func (s *TreeSolver) Solve(ctx context.Context) (*Solution, error) {
	p := s.problem
	if s.ports >= math.MaxInt32 {
		return nil, errors.New("too many rides for the exact optimum; take fewer with --limit")
	}
	n := newNetwork(p, s.tree.Len(), s.nodes, s.ports, 2*s.tree.Radius())
	for i, r := range p.Requests {
		for _, supply := range s.timeline.before(i) {
			n.open(supply)
			for _, h := range s.hubs[p.place(supply)] {
				n.enter(supply, h.vertex, h.distance, true)
			}
			n.park(supply)
		}
		pickup := n.pickup0 + int32(i)
		n.open(pickup)
		for _, h := range s.hubs[r.Pickup] {
			if tail := n.tails[h.vertex]; tail != 0 {
				n.draw(pickup, tail, h.distance)
			}
		}
		if err := errors.Join(n.serve(pickup), p.tick(ctx, i)); err != nil {
			return nil, err
		}
	}
	prices := n.supplyPrices()
	return check(p, s.tree, n.matching(), prices, s.cheapest(prices))
}

// cheapest returns, for each ride, the least price plus distance among all the
// supplies that are ready for it. It uses nothing of the solver's network.
func (s *TreeSolver) cheapest(prices []int64) []int64 {
	atHub := make([]int64, s.tree.Len())
	for v := range atHub {
		atHub[v] = unbounded
	}
	least := make([]int64, len(s.problem.Requests))
	for i, r := range s.problem.Requests {
		for _, supply := range s.timeline.before(i) {
			for _, h := range s.hubs[s.problem.place(supply)] {
				atHub[h.vertex] = min(atHub[h.vertex], prices[supply]+h.distance)
			}
		}
		least[i] = unbounded
		for _, h := range s.hubs[r.Pickup] {
			if atHub[h.vertex] != unbounded {
				least[i] = min(least[i], atHub[h.vertex]+h.distance)
			}
		}
	}
	return least
}

// footprint returns the bytes that a network and its solution take.
func footprint(p *Problem, nodes, ports int) int64 {
	const perNode, perPort, perSupply = 32, 20, 100
	return perNode*int64(nodes) + perPort*int64(ports) + perSupply*int64(p.supplies())
}

// Package treeflow computes the optimum on a tree, as a flow of least cost.
//
// It adds the rides one at a time, and keeps the flow optimal by one shortest path for each:
// the method of successive shortest paths with potentials (Ahuja, Magnanti and Orlin, "Network
// Flows", 1993, section 9.7). The potentials are called prices here.
//
// The network has no arc from a supply to a pickup. The two meet at a hub, which is a vertex of
// the tree's centroid decomposition. Each hub has a chain of nodes in order of time, along which
// taxis wait for free:
//
//	         supply     supply         supply
//	           │          │              │
//	           ▼          ▼              ▼
//	hub A     node ───▶ node ─────────▶ node        time ──▶
//	           │          └───┐          │
//	           ▼              ▼          ▼
//	         pickup         pickup     pickup
//	           ▲              ▲
//	           │              │
//	hub B     node ───────▶ node
//
// Supplies and pickups are the terminals. The arc between a terminal and a node costs the drive
// between its place and the hub. One more node, the source, feeds every supply.
//
// For n rides on a tree of v vertices, the network has m = O(n log v) arcs. A ride takes
// O(m log m) time at worst. On real logs most searches stay in the recent past, so the time for
// a ride grows with the fleet, and hardly with the length of the trace.
package treeflow

import (
	"context"
	"math"

	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// Solver is a problem on a tree whose size is known, and that is not solved yet.
type Solver struct {
	problem  *problem.Problem
	tree     *metric.Tree
	timeline problem.Timeline
	hubs     [][]hub     // by vertex
	sizes    []chainSize // by vertex
}

// New prepares to solve a problem whose places are vertices of tree. Its approaches must take no time.
func New(tree *metric.Tree, p *problem.Problem) *Solver {
	traffic := make([]int64, tree.Len())
	for _, v := range p.Start {
		traffic[v]++
	}
	for _, r := range p.Requests {
		traffic[r.Pickup]++
		traffic[r.Dropoff]++
	}
	s := &Solver{problem: p, tree: tree, timeline: problem.NewTimeline(p), hubs: centroidHubs(tree, traffic)}
	s.sizes = s.chainSizes()
	return s
}

// chainSizes counts the nodes and arcs that each hub will get. Supplies that have no
// pickup between them share a node.
func (s *Solver) chainSizes() []chainSize {
	sizes := make([]chainSize, s.tree.Len())
	takesSupplies := make([]bool, s.tree.Len()) // the hub's latest node has no pickup yet
	for ride, r := range s.problem.Requests {
		for _, supply := range s.timeline.FreedBefore(ride) {
			for _, h := range s.hubs[s.problem.Place(supply)] {
				sizes[h.vertex].arcs[supplies]++
				if !takesSupplies[h.vertex] {
					sizes[h.vertex].nodes++
					takesSupplies[h.vertex] = true
				}
			}
		}
		for _, h := range s.hubs[r.Pickup] {
			sizes[h.vertex].arcs[pickups]++
			takesSupplies[h.vertex] = false
		}
	}
	return sizes
}

// longest returns a length that no path in the tree exceeds.
func (s *Solver) longest() int64 { return 2 * s.tree.Radius() }

// Memory returns about how many bytes Solve needs.
func (s *Solver) Memory() int64 {
	const perNode, perSupply = 32, 110
	perArc := int64(16)
	if s.longest() > math.MaxInt32 {
		perArc = 32
	}
	total := totalSize(s.sizes)
	arcs := total.arcs[supplies] + total.arcs[pickups]
	return perNode*int64(total.nodes) + perArc*int64(arcs) + perSupply*int64(s.problem.Supplies())
}

// Solve returns the optimum.
func (s *Solver) Solve(ctx context.Context) (*problem.Solution, error) {
	if s.longest() <= math.MaxInt32 {
		return solve[int32](ctx, s)
	}
	return solve[int64](ctx, s)
}

func solve[L length](ctx context.Context, s *Solver) (*problem.Solution, error) {
	const reportEvery = 64 // rides
	p := s.problem
	n, err := newNetwork[L](p, s.sizes, s.longest())
	if err != nil {
		return nil, err
	}
	for ride, r := range p.Requests {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, supply := range s.timeline.FreedBefore(ride) {
			n.addSupply(supply, s.hubs[p.Place(supply)])
		}
		n.addPickup(int32(ride), s.hubs[r.Pickup])
		if err := n.serve(int32(ride)); err != nil {
			return nil, err
		}
		if p.Progress != nil && ((ride+1)%reportEvery == 0 || ride+1 == len(p.Requests)) {
			p.Progress("adding rides", ride%reportEvery+1)
		}
	}
	return check.Plan(ctx, p, s.tree, check.Claim{Supplies: n.matching(), Prices: n.supplyPrices()})
}

package treeflow

import (
	"cmp"
	"context"
	"math"

	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// refreshSize is the size of a refresh for each idle taxi, tuned on real rides.
const refreshSize = 42

// Solver is a problem on a tree, sized up but not yet solved.
type Solver struct {
	problem  *problem.Problem
	tree     *metric.Tree
	timeline problem.Timeline
	hubs     [][]hub
	sizes    []chainSize // by vertex
}

// New prepares to solve a problem whose places are vertices of tree.
func New(tree *metric.Tree, p *problem.Problem) *Solver {
	traffic := make([]int64, tree.Len())
	for _, v := range p.Start {
		traffic[v]++
	}
	for _, r := range p.Requests {
		traffic[r.Pickup]++
		traffic[r.Dropoff]++
	}
	s := &Solver{problem: p, tree: tree, timeline: problem.NewTimeline(p), hubs: centroidHubs(tree, traffic), sizes: make([]chainSize, tree.Len())}
	open := make([]bool, tree.Len()) // no pickup has drawn on the hub's latest node
	for i, r := range p.Requests {
		for _, supply := range s.timeline.Before(i) {
			for _, h := range s.hubs[p.Place(supply)] {
				if s.sizes[h.vertex].ports[supplies]++; !open[h.vertex] {
					s.sizes[h.vertex].nodes++
					open[h.vertex] = true
				}
			}
		}
		for _, h := range s.hubs[r.Pickup] {
			s.sizes[h.vertex].ports[pickups]++
			open[h.vertex] = false
		}
	}
	return s
}

func (s *Solver) span() int64 { return 2 * s.tree.Radius() }

// Memory returns about how many bytes Solve needs.
func (s *Solver) Memory() int64 { return footprint(s.problem, totalSize(s.sizes), s.span()) }

// Solve returns the optimum.
func (s *Solver) Solve(ctx context.Context) (*problem.Solution, error) {
	if s.span() <= math.MaxInt32 {
		return solveTree[int32](ctx, s)
	}
	return solveTree[int64](ctx, s)
}

func solveTree[L length](ctx context.Context, s *Solver) (*problem.Solution, error) {
	p := s.problem
	n, err := newNetwork[L](p, s.sizes, s.span())
	if err != nil {
		return nil, err
	}
	for i, r := range p.Requests {
		for _, supply := range s.timeline.Before(i) {
			n.addSupply(supply, len(s.hubs[p.Place(supply)]))
			for _, h := range s.hubs[p.Place(supply)] {
				n.enter(supply, h.vertex, h.distance)
			}
		}
		n.reserve(pickups, int32(i), len(s.hubs[r.Pickup]))
		for _, h := range s.hubs[r.Pickup] {
			if tail, ok := n.tail(h.vertex); ok {
				n.attach(pickups, int32(i), tail, h.distance)
			}
		}
		if err := cmp.Or(n.serve(int32(i)), tick(ctx, p, i)); err != nil {
			return nil, err
		}
	}
	prices := n.supplyPrices()
	return check.Plan(p, s.tree, 0, n.matching(), prices, s.cheapest(prices))
}

// cheapest returns, for each ride, the least price plus distance among all the
// supplies that are ready for it. It uses nothing of the solver's network.
func (s *Solver) cheapest(prices []int64) []int64 {
	atHub := make([]int64, s.tree.Len())
	for v := range atHub {
		atHub[v] = unreached
	}
	least := make([]int64, len(s.problem.Requests))
	for i, r := range s.problem.Requests {
		for _, supply := range s.timeline.Before(i) {
			for _, h := range s.hubs[s.problem.Place(supply)] {
				atHub[h.vertex] = min(atHub[h.vertex], prices[supply]+h.distance)
			}
		}
		least[i] = unreached
		for _, h := range s.hubs[r.Pickup] {
			if atHub[h.vertex] != unreached {
				least[i] = min(least[i], atHub[h.vertex]+h.distance)
			}
		}
	}
	return least
}

// tick notices an interrupt, and reports progress once in a batch of rides.
func tick(ctx context.Context, p *problem.Problem, ride int) error {
	const batch = 64
	if ride%batch == batch-1 && p.Progress != nil {
		p.Progress("adding rides", batch)
	}
	return ctx.Err()
}

package check

import (
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// treeSearch is the search on a tree, where approaches take no time. The way from a supply
// to a pickup leads up to a common ancestor and down again, so it looks at the ancestors alone.
type treeSearch struct {
	problem *problem.Problem
	tree    *metric.Tree
	prices  []int64
	coming  []int32 // the supplies that are not free yet, the earliest first
	least   []int64 // by vertex: the least price plus distance of a free supply at or below it
}

func newTreeSearch(p *problem.Problem, tree *metric.Tree, prices []int64, byFreeTime []int32) *treeSearch {
	least := slices.Repeat([]int64{unreached}, tree.Len())
	return &treeSearch{problem: p, tree: tree, prices: prices, coming: byFreeTime, least: least}
}

func (s *treeSearch) cheapest(ride int, limit int64) int64 {
	for len(s.coming) > 0 && s.problem.MayServe(s.coming[0], 0, ride) {
		total := s.prices[s.coming[0]]
		for v := s.problem.Place(s.coming[0]); v >= 0; v = s.tree.Parent(v) {
			s.least[v] = min(s.least[v], total)
			total += s.tree.Weight(v)
		}
		s.coming = s.coming[1:]
	}
	var way int64
	for v := s.problem.Requests[ride].Pickup; v >= 0; v = s.tree.Parent(v) {
		limit = min(limit, s.least[v]+way)
		way += s.tree.Weight(v)
	}
	return limit
}

// Package embed builds trees that never shorten a distance of the ground. In
// every tree that it returns, vertex i is place i.
package embed

import (
	"cmp"
	"slices"

	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

// space answers the geometric questions of an embedding. A plane does so in
// about n log n, and any other ground by looking at all pairs.
type space interface {
	// sorted lists the places in the order that diameter needs.
	sorted() []int32
	diameter(places []int32) int64
	// closest returns the least positive distance, or 0 if there is none.
	closest() int64
	// claim sets centre[p] to the first place in order within radius of p.
	claim(order []int32, radius int64, centre []int32)
	// links finds, for each group, its shortest link to another group.
	links(group []int32, best []link)
}

// link is an edge between two places.
type link struct {
	from int32
	to   ground.Neighbour
}

func spaceOf(g metric.Ground, places int) space {
	all := make([]int32, places)
	for i := range all {
		all[i] = int32(i)
	}
	plane, ok := g.(*ground.Plane)
	if !ok {
		return &dense{ground.Symmetric(g), all, make([]int64, places)}
	}
	slices.SortFunc(all, func(a, b int32) int {
		p, q := plane.Points[a], plane.Points[b]
		return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), int(a-b))
	})
	return &planar{plane, ground.NewIndex(plane), all}
}

type planar struct {
	plane *ground.Plane
	index *ground.Index
	byX   []int32
}

func (s *planar) sorted() []int32               { return s.byX }
func (s *planar) diameter(places []int32) int64 { return s.plane.Diameter(places) }

func (s *planar) claim(order []int32, radius int64, centre []int32) {
	s.index.Claim(order, radius, centre)
}

func (s *planar) closest() int64 {
	points := s.plane.Points
	twin := make([]int32, len(points)) // the first place at the same point
	for i, p := range s.byX {
		if twin[p] = p; i > 0 && points[p] == points[s.byX[i-1]] {
			twin[p] = twin[s.byX[i-1]]
		}
	}
	s.index.Group(func(p int32) int32 { return twin[p] })
	best := ground.Nobody
	for _, p := range s.byX {
		best = s.index.Nearest(points[p], twin[p], best)
	}
	if best == ground.Nobody {
		return 0
	}
	return best.Distance
}

func (s *planar) links(group []int32, best []link) {
	s.index.Group(func(p int32) int32 { return group[p] })
	for _, p := range s.byX {
		b := &best[group[p]]
		if to := s.index.Nearest(s.plane.Points[p], group[p], b.to); to != b.to {
			*b = link{p, to}
		}
	}
}

type dense struct {
	ground metric.Ground
	all    []int32
	row    []int64
}

func (s *dense) sorted() []int32 { return s.all }

// to returns the distances to p from some places.
func (s *dense) to(p int32, from []int32) []int64 {
	metric.DistancesTo(s.ground, from, p, s.row)
	return s.row[:len(from)]
}

func (s *dense) diameter(places []int32) (most int64) {
	for i, p := range places {
		most = max(most, slices.Max(s.to(p, places[i:])))
	}
	return most
}

func (s *dense) closest() (least int64) {
	for i, p := range s.all {
		for _, d := range s.to(p, s.all[i:]) {
			if d > 0 && (least == 0 || d < least) {
				least = d
			}
		}
	}
	return least
}

func (s *dense) claim(order []int32, radius int64, centre []int32) {
	open := slices.Clone(s.all)
	for _, c := range order {
		distances, kept := s.to(c, open), open[:0]
		for i, p := range open {
			if distances[i] <= radius {
				centre[p] = c
			} else {
				kept = append(kept, p)
			}
		}
		open = kept
	}
}

func (s *dense) links(group []int32, best []link) {
	for _, p := range s.all {
		b := &best[group[p]]
		for q, d := range s.to(p, s.all) {
			if d < b.to.Distance && group[q] != group[p] {
				*b = link{p, ground.Neighbour{Place: int32(q), Distance: d}}
			}
		}
	}
}

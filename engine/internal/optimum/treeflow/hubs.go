package treeflow

import (
	"slices"

	"example.com/replay/engine/metric"
)

// hub is a vertex at which supplies and pickups may meet, and the distance to
// it from some place.
type hub struct {
	vertex   int32
	distance int64
}

// centroidHubs returns the hubs of each vertex that has traffic. Any two such
// vertices share a hub on the path between them.
//
// The first hub splits the tree into parts with at most half the traffic each,
// and so on within the parts. A vertex thus has O(log n) hubs however deep the
// tree is, and busy vertices have the fewest. On an HST these are nearly its
// ancestors, without those that have a single child.
func centroidHubs(tree *metric.Tree, traffic []int64) [][]hub {
	d := decomposition{tree: tree, removed: make([]bool, tree.Len())}
	hubs := make([][]hub, tree.Len())
	for parts := []int32{tree.Root()}; len(parts) > 0; {
		part := d.walk(parts[len(parts)-1])
		parts = parts[:len(parts)-1]
		centre, ok := centroid(part, traffic)
		if !ok {
			continue
		}
		for i, s := range d.walk(centre) {
			if traffic[s.vertex] > 0 {
				hubs[s.vertex] = append(hubs[s.vertex], hub{centre, s.distance})
			}
			if i > 0 && s.from == 0 { // each neighbour of the centre begins a new part
				parts = append(parts, s.vertex)
			}
		}
		d.removed[centre] = true
	}
	return hubs
}

// decomposition is a tree from which hubs are removed one by one, so that it falls into parts.
type decomposition struct {
	tree    *metric.Tree
	removed []bool
	steps   []step
}

// step is a vertex on a walk through one part.
type step struct {
	vertex   int32
	from     int32 // the index of the step that led here
	distance int64 // from the start of the walk
	behind   int64 // the traffic at the vertex and beyond it
}

// walk lists the part around start, breadth first.
func (d *decomposition) walk(start int32) []step {
	d.steps = append(d.steps[:0], step{vertex: start})
	for i := int32(0); int(i) < len(d.steps); i++ {
		here := d.steps[i]
		visit := func(v int32, weight int64) {
			if v >= 0 && !d.removed[v] && v != d.steps[here.from].vertex {
				d.steps = append(d.steps, step{vertex: v, from: i, distance: here.distance + weight})
			}
		}
		visit(d.tree.Parent(here.vertex), d.tree.Weight(here.vertex))
		for c := range d.tree.Children(here.vertex) {
			visit(c, d.tree.Weight(c))
		}
	}
	return d.steps
}

// centroid returns the last vertex of a walk with over half the traffic at or
// beyond it. It reports false for a part with no traffic.
func centroid(part []step, traffic []int64) (int32, bool) {
	var total int64
	for _, s := range part {
		total += traffic[s.vertex]
	}
	for i := range slices.Backward(part) {
		s := &part[i]
		s.behind += traffic[s.vertex]
		if 2*s.behind > total {
			return s.vertex, true
		}
		part[s.from].behind += s.behind
	}
	return 0, false
}

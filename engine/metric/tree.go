// Package metric defines the two metrics that a policy sees: the tree that
// Double Coverage runs on, and the ground that taxis really drive on.
package metric

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxRadius keeps any sum of a few tree distances inside an int64.
const maxRadius = math.MaxInt64 / 8

// Tree is a rooted tree with positive integer weights. It is immutable.
type Tree struct {
	vertices []vertex
	order    []int32 // preorder, with each vertex's heaviest child first
	depth    int
	radius   int64
	hst      bool
}

type vertex struct {
	parent     int32
	level      int32
	enter, end int32 // the subtree is order[enter:end]
	head       int32 // top of the heavy path through this vertex
	overHead   int32 // the parent of head
	weight     int64
	fromRoot   int64
}

// NewTree builds a tree from each vertex's parent (-1 for the root) and the
// weight of the edge to it.
func NewTree(parents []int32, weights []int64) (*Tree, error) {
	topDown, children, err := breadthFirst(parents, weights)
	if err != nil {
		return nil, err
	}
	size := make([]int32, len(parents))
	for _, v := range slices.Backward(topDown) {
		size[v]++
		if p := parents[v]; p >= 0 {
			size[p] += size[v]
		}
	}
	t := &Tree{vertices: make([]vertex, len(parents)), order: make([]int32, len(parents))}
	root := topDown[0]
	t.vertices[root] = vertex{parent: -1, end: size[root], head: root, overHead: -1}
	for _, v := range topDown {
		above := t.vertices[v]
		t.order[above.enter] = v
		t.depth = max(t.depth, int(above.level))
		t.radius = max(t.radius, above.fromRoot)
		kids := children(v)
		for i, c := range kids {
			if size[c] > size[kids[0]] {
				kids[0], kids[i] = c, kids[0]
			}
		}
		enter := above.enter + 1
		for i, c := range kids {
			if weights[c] > maxRadius-above.fromRoot {
				return nil, fmt.Errorf("costs would overflow: a path from the root is longer than %d; divide the weights by a common factor", int64(maxRadius))
			}
			t.vertices[c] = vertex{
				parent: v, level: above.level + 1, enter: enter, end: enter + size[c], head: c, overHead: v,
				weight: weights[c], fromRoot: above.fromRoot + weights[c],
			}
			if i == 0 {
				t.vertices[c].head = above.head
				t.vertices[c].overHead = above.overHead
			}
			enter += size[c]
		}
	}
	t.hst = t.layered()
	return t, nil
}

// breadthFirst checks that parents describes one tree, and lists it top down.
func breadthFirst(parents []int32, weights []int64) (order []int32, children func(int32) []int32, err error) {
	n := len(parents)
	if len(weights) != n {
		return nil, nil, errors.New("the tree needs one weight for each vertex")
	}
	order = make([]int32, 0, n)
	first := make([]int32, n+2)
	for v, p := range parents {
		switch {
		case p < 0:
			order = append(order, int32(v))
		case int(p) >= n:
			return nil, nil, fmt.Errorf("the parent of vertex %d is not in the tree", v)
		case weights[v] <= 0:
			return nil, nil, fmt.Errorf("the weight of vertex %d is not positive", v)
		default:
			first[p+2]++
		}
	}
	if len(order) != 1 {
		return nil, nil, fmt.Errorf("the tree has %d roots and needs one", len(order))
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	kids := make([]int32, n)
	for v, p := range parents {
		if p >= 0 {
			kids[first[p+1]] = int32(v)
			first[p+1]++
		}
	}
	children = func(v int32) []int32 { return kids[first[v]:first[v+1]] }
	for i := 0; i < len(order); i++ {
		order = append(order, children(order[i])...)
	}
	if len(order) != n {
		return nil, nil, errors.New("the tree has a cycle")
	}
	return order, children, nil
}

func (t *Tree) layered() bool {
	weightAt := make([]int64, t.depth+1)
	for v, x := range t.vertices {
		if weightAt[x.level] == 0 {
			weightAt[x.level] = x.weight
		}
		if weightAt[x.level] != x.weight || t.IsLeaf(int32(v)) && int(x.level) != t.depth {
			return false
		}
	}
	return true
}

// Len returns the number of vertices.
func (t *Tree) Len() int { return len(t.vertices) }

// Root returns the root vertex.
func (t *Tree) Root() int32 { return t.order[0] }

// Depth returns the most edges on a path from the root (the paper's d).
func (t *Tree) Depth() int { return t.depth }

// Radius returns the length of the longest path from the root.
func (t *Tree) Radius() int64 { return t.radius }

// IsHST reports whether all leaves lie at one level and all edges of a level
// have one weight. That is all that the paper's bound for HSTs rests on.
func (t *Tree) IsHST() bool { return t.hst }

// Parent returns the parent of v, or -1 for the root.
func (t *Tree) Parent(v int32) int32 { return t.vertices[v].parent }

// Weight returns the length of the edge from v to its parent.
func (t *Tree) Weight(v int32) int64 { return t.vertices[v].weight }

// Level returns the number of edges between v and the root.
func (t *Tree) Level(v int32) int { return int(t.vertices[v].level) }

// FromRoot returns the distance between v and the root.
func (t *Tree) FromRoot(v int32) int64 { return t.vertices[v].fromRoot }

// IsLeaf reports whether v has no children.
func (t *Tree) IsLeaf(v int32) bool { return t.vertices[v].end == t.vertices[v].enter+1 }

// Preorder returns the position of v in a depth-first walk from the root.
func (t *Tree) Preorder(v int32) int { return int(t.vertices[v].enter) }

// Children yields the children of v.
func (t *Tree) Children(v int32) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		for i, end := t.vertices[v].enter+1, t.vertices[v].end; i < end; i = t.vertices[t.order[i]].end {
			if !yield(t.order[i]) {
				return
			}
		}
	}
}

// Contains reports whether v lies in the subtree of top, which includes top.
func (t *Tree) Contains(top, v int32) bool {
	enter := t.vertices[v].enter
	return t.vertices[top].enter <= enter && enter < t.vertices[top].end
}

// Distance returns the length of the path between two vertices, in O(log n).
func (t *Tree) Distance(a, b int32) int64 {
	x, y := &t.vertices[a], &t.vertices[b]
	total := x.fromRoot + y.fromRoot
	for x.head != y.head {
		if x.enter < y.enter {
			x, y = y, x
		}
		x = &t.vertices[x.overHead]
	}
	return total - 2*min(x.fromRoot, y.fromRoot)
}

// Distances sets out[i] to the distance between from and to[i].
func (t *Tree) Distances(from int32, to []int32, out []int64) {
	for i, v := range to {
		out[i] = t.Distance(from, v)
	}
}

// DistancesTo sets out[i] to the distance between from[i] and to.
func (t *Tree) DistancesTo(from []int32, to int32, out []int64) { t.Distances(to, from, out) }

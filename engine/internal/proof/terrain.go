package proof

import (
	"fmt"
	"slices"

	"example.com/replay/engine/metric"
)

// positions is the checker's record of where the taxis are.
type positions struct {
	tree   *metric.Tree
	at     []metric.Point
	below  []int32 // taxis at each vertex or beneath it
	inside []int32 // taxis strictly inside the edge above each vertex
}

func newPositions(tree *metric.Tree, at []metric.Point) (*positions, error) {
	p := &positions{tree, slices.Clone(at), make([]int32, tree.Len()), make([]int32, tree.Len())}
	for taxi, point := range at {
		v := point.Vertex
		if v < 0 || int(v) >= tree.Len() || point.Up < 0 || point.Up > 0 && (point.Up >= tree.Weight(v) || p.inside[v] > 0) {
			return nil, fmt.Errorf("taxi %d ends off the tree, or inside an edge with another", taxi)
		}
		if point.Up > 0 {
			p.inside[v]++
			v = tree.Parent(v)
		}
		for ; v >= 0; v = tree.Parent(v) {
			p.below[v]++
		}
	}
	return p, nil
}

func (p *positions) isAt(taxi int32, point metric.Point) bool {
	return taxi >= 0 && int(taxi) < len(p.at) && p.at[taxi] == point
}

// jump moves a taxi from one vertex to another.
func (p *positions) jump(taxi, to int32) {
	for u, v := p.at[taxi].Vertex, to; u != v; {
		if p.tree.Level(u) > p.tree.Level(v) {
			p.below[u]--
			u = p.tree.Parent(u)
		} else {
			p.below[v]++
			v = p.tree.Parent(v)
		}
	}
	p.at[taxi] = metric.Point{Vertex: to}
}

// slide moves a taxi along an edge, between two heights above its lower vertex.
// It reports false if the taxi is not at the first.
func (p *positions) slide(taxi, edge int32, from, to int64) bool {
	count := func(up int64, change int32) metric.Point {
		switch up {
		case p.tree.Weight(edge):
			return metric.Point{Vertex: p.tree.Parent(edge)}
		case 0:
			p.below[edge] += change
		default:
			p.inside[edge] += change
		}
		return metric.Point{Vertex: edge, Up: up}
	}
	if !p.isAt(taxi, count(from, -1)) {
		return false
	}
	p.at[taxi] = count(to, +1)
	return true
}

// aloneOnEdge reports whether no other taxi is strictly inside an edge.
func (p *positions) aloneOnEdge(taxi, edge int32) bool {
	return p.inside[edge] == 0 || p.inside[edge] == 1 && p.at[taxi].Vertex == edge && p.at[taxi].Up > 0
}

func (p *positions) depth(taxi int) int64 { return p.tree.FromRoot(p.at[taxi].Vertex) - p.at[taxi].Up }

func (p *positions) totalDepth() (sum Int) {
	for taxi := range p.at {
		sum = sum.Plus(NewInt(p.depth(taxi)))
	}
	return sum
}

// profile is the checker's record of the slopes along one edge. The slope is 0
// up to the first cut, and changes at each.
type profile struct {
	cuts   []int64
	slopes []Int // from each cut on
}

// under returns the slope just under the i-th cut.
func (p *profile) under(i int) Int {
	if i == 0 {
		return Int{}
	}
	return p.slopes[i-1]
}

// change replaces the slope between two heights, if it is old all the way.
func (p *profile) change(low, high int64, old, fresh Int) bool {
	i, _ := slices.BinarySearch(p.cuts, low+1)
	if p.under(i).Cmp(old) != 0 || i < len(p.cuts) && p.cuts[i] < high {
		return false
	}
	if old.Cmp(fresh) == 0 {
		return true
	}
	if i == len(p.cuts) || p.cuts[i] > high {
		p.insert(i, high, old)
	} else if p.slopes[i].Cmp(fresh) == 0 {
		p.remove(i)
	}
	switch {
	case i == 0 || p.cuts[i-1] < low:
		p.insert(i, low, fresh)
	case p.under(i-1).Cmp(fresh) == 0:
		p.remove(i - 1)
	default:
		p.slopes[i-1] = fresh
	}
	return true
}

func (p *profile) insert(i int, cut int64, slope Int) {
	p.cuts, p.slopes = slices.Insert(p.cuts, i, cut), slices.Insert(p.slopes, i, slope)
}

func (p *profile) remove(i int) {
	p.cuts, p.slopes = slices.Delete(p.cuts, i, i+1), slices.Delete(p.slopes, i, i+1)
}

package ground

import (
	"context"
	"errors"
	"math"

	"example.com/replay/engine/internal/queue"
)

const unreachable = math.MaxInt64

// Edge joins two nodes both ways.
type Edge struct {
	A, B   int32
	Length int64
}

// Graph finds shortest paths.
type Graph struct {
	edges []Edge
	arcs  [][]arc

	// From the latest search: each node's distance, and the edge that leads to it.
	distance []int64
	via      []int32
	queue    queue.Queue
	closed   int32 // an edge that searches avoid, or -1
}

type arc struct {
	to, edge int32
	length   int64
}

// NewGraph returns the graph of some edges among n nodes.
func NewGraph(n int, edges []Edge) *Graph {
	g := &Graph{edges: edges, arcs: make([][]arc, n), distance: make([]int64, n), via: make([]int32, n), closed: -1}
	for i, e := range edges {
		g.arcs[e.A] = append(g.arcs[e.A], arc{e.B, int32(i), e.Length})
		g.arcs[e.B] = append(g.arcs[e.B], arc{e.A, int32(i), e.Length})
	}
	return g
}

// Components returns which nodes are connected.
func (g *Graph) Components() Sets {
	sets := NewSets(len(g.arcs))
	for _, e := range g.edges {
		sets.Join(e.A, e.B)
	}
	return sets
}

// search runs Dijkstra's algorithm until enough, if not nil, says so of a node.
func (g *Graph) search(from int32, enough func(settled int32) bool) {
	for v := range g.distance {
		g.distance[v] = unreachable
	}
	g.distance[from] = 0
	g.queue.Reset()
	g.queue.Push(from, 0)
	for v, d, ok := g.queue.Pop(); ok; v, d, ok = g.queue.Pop() {
		if d > g.distance[v] {
			continue
		}
		if enough != nil && enough(v) {
			return
		}
		for _, a := range g.arcs[v] {
			if d+a.length < g.distance[a.to] && a.edge != g.closed {
				g.distance[a.to], g.via[a.to] = d+a.length, a.edge
				g.queue.Push(a.to, d+a.length)
			}
		}
	}
}

// Table holds the distance between every two places.
type Table struct {
	places int
	cells  []int32 // a row for each destination, as most questions are about one pickup
}

// Table returns the shortest paths among some distinct, connected nodes. Each
// is divided by divisor and rounded up, which keeps the triangle inequality.
func (g *Graph) Table(ctx context.Context, nodes []int32, divisor int64) (*Table, error) {
	n := len(nodes)
	t := &Table{places: n, cells: make([]int32, n*n)}
	wanted := make([]bool, len(g.arcs))
	for _, v := range nodes {
		wanted[v] = true
	}
	for i, from := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left := n - i
		g.search(from, func(v int32) bool {
			if wanted[v] {
				left--
			}
			return left == 0
		})
		wanted[from] = false
		for j := i + 1; j < n; j++ {
			d := g.distance[nodes[j]]
			if d/divisor >= math.MaxInt32 {
				return nil, errors.New("costs would overflow: two places are over 2,000,000 km apart; is the unit of distance right?")
			}
			d = (d + divisor - 1) / divisor
			t.cells[i*n+j], t.cells[j*n+i] = int32(d), int32(d)
		}
	}
	return t, nil
}

// Distance returns how far it is from one place to another.
func (t *Table) Distance(from, to int32) int64 { return int64(t.cells[int(to)*t.places+int(from)]) }

// Distances sets out[i] to how far it is from one place to to[i].
func (t *Table) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = t.Distance(from, place)
	}
}

// DistancesTo sets out[i] to how far it is from from[i] to one place.
func (t *Table) DistancesTo(from []int32, to int32, out []int64) {
	row := t.cells[int(to)*t.places:][:t.places]
	for i, place := range from {
		out[i] = int64(row[place])
	}
}

package ground

import (
	"math"
	"slices"

	"example.com/replay/engine/internal/queue"
)

const unreachable = math.MaxInt64

// Edge joins two nodes.
type Edge struct {
	A, B   int32
	Length int64
}

// Graph is a network in which to find shortest paths. Its arcs run against the traffic,
// so that a search finds the ways to a node.
type Graph struct {
	edges  []Edge
	oneWay []bool  // by edge: it may be driven from A to B only; nil if none is
	arcs   []arc   // by the node that they leave
	first  []int32 // where each node's arcs begin
}

type arc struct {
	to, edge int32
	length   int64
}

// GraphBytes returns about how much memory a graph and the searches in it take.
func GraphBytes(nodes, edges int) int64 { return 64*int64(nodes) + 48*int64(edges) }

// NewGraph returns the graph of some two-way edges among n nodes.
func NewGraph(n int, edges []Edge) *Graph { return NewDirectedGraph(n, edges, nil) }

// NewDirectedGraph is NewGraph for edges of which some are one-way.
func NewDirectedGraph(n int, edges []Edge, oneWay []bool) *Graph {
	g := &Graph{edges: edges, oneWay: oneWay, first: make([]int32, n+2)}
	eachArc := func(visit func(from int32, a arc)) {
		for i, e := range edges {
			if oneWay == nil || !oneWay[i] {
				visit(e.A, arc{e.B, int32(i), e.Length})
			}
			visit(e.B, arc{e.A, int32(i), e.Length})
		}
	}
	eachArc(func(from int32, _ arc) { g.first[from+2]++ })
	for v := 2; v < len(g.first); v++ {
		g.first[v] += g.first[v-1]
	}
	g.arcs = make([]arc, g.first[n+1])
	eachArc(func(from int32, a arc) {
		g.arcs[g.first[from+1]] = a
		g.first[from+1]++
	})
	g.first = g.first[:n+1]
	return g
}

func (g *Graph) nodes() int { return len(g.first) - 1 }

// searcher runs Dijkstra's algorithm in a graph, one search at a time.
type searcher struct {
	*Graph
	// From the latest search: each node's distance, and the edge that leads to it.
	distance []int64
	via      []int32
	reached  []int32
	queue    queue.Queue
	closed   int32 // an edge that searches avoid, or -1
}

func (g *Graph) searcher() *searcher {
	return &searcher{Graph: g, distance: slices.Repeat([]int64{unreachable}, g.nodes()), via: make([]int32, g.nodes()), closed: -1}
}

// step is what a search does at a node that it has settled.
type step int

const (
	goOn     step = iota
	passOver      // do not follow the node's arcs
	stop
)

func stopIf(enough bool) step {
	if enough {
		return stop
	}
	return goOn
}

// search settles nodes in order of distance.
func (s *searcher) search(from int32, visit func(settled int32) step) {
	distance := s.distance
	for _, v := range s.reached {
		distance[v] = unreachable
	}
	distance[from] = 0
	s.reached = append(s.reached[:0], from)
	s.queue.Reset()
	s.queue.Push(from, 0)
	for v, d, ok := s.queue.Pop(); ok; v, d, ok = s.queue.Pop() {
		if d > distance[v] {
			continue
		}
		switch visit(v) {
		case stop:
			return
		case passOver:
			continue
		}
		for _, a := range s.arcs[s.first[v]:s.first[v+1]] {
			if d+a.length >= distance[a.to] || a.edge == s.closed {
				continue
			}
			if distance[a.to] == unreachable {
				s.reached = append(s.reached, a.to)
			}
			distance[a.to] = d + a.length
			s.via[a.to] = a.edge
			s.queue.Push(a.to, d+a.length)
		}
	}
}

package snap

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/ground"
)

// Paths are added up in millimetres, so that only their totals are rounded.
const millimetres = 1000

func roadGraph(roads *replay.Roads, memory int64) (*ground.Graph, error) {
	bytes := ground.GraphBytes(len(roads.Nodes), len(roads.Edges))
	if err := replay.CheckMemory(roads.Source+": the roads need", bytes, memory, "pass a larger --memory, or a smaller network"); err != nil {
		return nil, err
	}
	const longestRoad = 1e8 // metres; no sum of such can overflow
	edges, oneWay := make([]ground.Edge, len(roads.Edges)), make([]bool, len(roads.Edges))
	for i, e := range roads.Edges {
		if !(e.Metres >= 0 && e.Metres <= longestRoad) || min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= len(roads.Nodes) {
			return nil, fmt.Errorf("%s: road %d joins unknown nodes, or is not between 0 and 100,000 km long", roads.Source, i+1)
		}
		edges[i] = ground.Edge{A: e.From, B: e.To, Length: int64(math.Round(e.Metres * millimetres))}
		oneWay[i] = e.OneWay
	}
	return ground.NewDirectedGraph(len(roads.Nodes), edges, oneWay), nil
}

// largestPart reports of each node whether it is in the largest part of the roads whose
// nodes all reach each other. Only some nodes count toward a part's size.
func largestPart(roads *replay.Roads, parts ground.Sets, counts func(replay.Place) bool) (inside []bool, notes []string) {
	sizes := make([]int, len(roads.Nodes))
	for v, node := range roads.Nodes {
		if counts(node) {
			sizes[parts.Find(int32(v))]++
		}
	}
	largest, outside := int32(slices.Index(sizes, slices.Max(sizes))), 0
	inside = make([]bool, len(roads.Nodes))
	for v := range inside {
		if inside[v] = parts.Find(int32(v)) == largest; !inside[v] {
			outside++
		}
	}
	if outside > 0 {
		notes = []string{fmt.Sprintf("Left out %d of %d road nodes, which lie outside the largest part that can be driven both to and from.", outside, len(inside))}
	}
	return inside, notes
}

// onRoads takes the places of a trace to be nodes of the road network. Where there are
// one-way or barred roads, a few dead ends are usual, and their rides are left out. A two-way
// network that does not connect the rides is taken to be faulty.
func (r *roster) onRoads(ctx context.Context, seq []int32, roads *replay.Roads) (*Scene, error) {
	graph, err := roadGraph(roads, r.memory)
	if err != nil {
		return nil, err
	}
	index, parts, covered := indexByName(roads.Nodes), graph.Components(), everyPlace
	if roads.Barred > 0 || slices.ContainsFunc(roads.Edges, func(e replay.Road) bool { return e.OneWay }) {
		inside, notes := largestPart(roads, parts, everyNode)
		r.notes = append(r.notes, notes...)
		covered = func(p int32) bool {
			node, known := index[r.places[p].Name]
			return !known || inside[node]
		}
	}
	s, _, err := r.scene(seq, covered, "lies outside the largest strongly connected part of the roads")
	if err != nil {
		return nil, err
	}
	nodes := make([]int32, len(s.Demand.Places))
	for i, p := range s.Demand.Places {
		node, known := index[p.Name]
		nodes[i] = node
		if !known {
			return nil, placeError(p, fmt.Sprintf("is not a node of %s, so the roads do not connect the rides; add a road to it, or choose another --ground", roads.Source))
		}
		if parts.Find(nodes[i]) != parts.Find(nodes[0]) {
			return nil, placeError(p, fmt.Sprintf("has no path to %q, so the roads in %s do not connect the rides; add the missing roads, or choose another --ground",
				s.Demand.Places[0].Name, roads.Source))
		}
		if r.trace.Space == "" {
			at := roads.Nodes[node].At
			s.Demand.Places[i].At, s.Demand.Places[i].Located = at, roads.Nodes[node].Located
			if roads.Nodes[node].Located {
				s.Demand.Places[i].Detail = &replay.PlaceDetail{Space: roads.Space, At: at}
			}
		}
	}
	flattenForDrawing(cmp.Or(r.trace.Space, roads.Space), s.Demand.Places)
	return s, s.paveWith(ctx, r.cores, graph, nodes, r.trace.Name, r.memory)
}

// paveWith sets the ground to the shortest paths among the nodes, one for each place.
func (s *Scene) paveWith(ctx context.Context, pool *cores.Pool, graph *ground.Graph, nodes []int32, trace string, memory int64) error {
	if err := checkTable(trace, len(nodes), 0, memory); err != nil {
		return err
	}
	table, err := graph.Table(ctx, pool, nodes, millimetres)
	s.Ground = table
	s.Bytes = ground.TableBytes(len(nodes))
	s.Unit = replay.UnitMetre
	return err
}

// looksOneWay reports whether roads would work as one-way roads, and be others then. Two-way
// roads that are each listed once, in any direction, would fall apart.
func looksOneWay(roads *replay.Roads) bool {
	edges, listed := make([]ground.Edge, len(roads.Edges)), make([]uint64, len(roads.Edges))
	key := func(from, to int32) uint64 { return uint64(from)<<32 | uint64(to) }
	for i, e := range roads.Edges {
		edges[i], listed[i] = ground.Edge{A: e.From, B: e.To}, key(e.From, e.To)
	}
	slices.Sort(listed)
	lone := func(e ground.Edge) bool {
		_, paired := slices.BinarySearch(listed, key(e.B, e.A))
		return !paired
	}
	if !slices.ContainsFunc(edges, lone) {
		return false
	}
	parts := ground.NewDirectedGraph(len(roads.Nodes), edges, slices.Repeat([]bool{true}, len(edges))).Components()
	inside, _ := largestPart(roads, parts, everyNode)
	return 5*len(slices.DeleteFunc(inside, func(in bool) bool { return !in })) >= 4*len(roads.Nodes)
}

func everyNode(replay.Place) bool { return true }

package snap

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// Paths are added up in millimetres, so that only their totals are rounded.
const millimetres = 1000

func roadGraph(roads *replay.Roads, memory int64) (*ground.Graph, error) {
	if bytes := ground.GraphBytes(len(roads.Nodes), len(roads.Edges)); memory > 0 && bytes > memory {
		return nil, fmt.Errorf("%s: the roads need about %d MB of memory, and %d MB is available; pass a larger --memory, or a smaller network", roads.Source, bytes>>20+1, memory>>20)
	}
	const longestRoad = 1e8 // metres; no sum of such can overflow
	edges := make([]ground.Edge, len(roads.Edges))
	for i, e := range roads.Edges {
		if !(e.Metres >= 0 && e.Metres <= longestRoad) || min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= len(roads.Nodes) {
			return nil, fmt.Errorf("%s: road %d joins unknown nodes, or is not between 0 and 100,000 km long", roads.Source, i+1)
		}
		edges[i] = ground.Edge{A: e.From, B: e.To, Length: int64(math.Round(e.Metres * millimetres))}
	}
	return ground.NewGraph(len(roads.Nodes), edges), nil
}

// onRoads takes the places of a trace to be nodes of the road network.
func (r *roster) onRoads(ctx context.Context, seq []int32, roads *replay.Roads) (*Scene, error) {
	s, _, err := r.scene(seq, everyPlace, "")
	if err != nil {
		return nil, err
	}
	graph, err := roadGraph(roads, r.memory)
	if err != nil {
		return nil, err
	}
	index, parts := indexByName(roads.Nodes), graph.Components()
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
	}
	flattenForDrawing(r.trace.Space, s.Demand.Places)
	return s, s.paveWith(ctx, graph, nodes, r.trace.Name, r.memory)
}

// paveWith sets the ground to the shortest paths among the nodes, one for each place.
func (s *Scene) paveWith(ctx context.Context, graph *ground.Graph, nodes []int32, trace string, memory int64) error {
	if err := checkTable(trace, len(nodes), 0, memory); err != nil {
		return err
	}
	table, err := graph.Table(ctx, nodes, millimetres)
	s.Ground = table
	s.Bytes = ground.TableBytes(len(nodes))
	s.Unit = replay.UnitMetre
	return err
}

// snapToRoads snaps coordinates to the nearest node of the largest connected
// part of the road network.
func snapToRoads(ctx context.Context, in Input, seq []int32, m flatMap) (*Scene, error) {
	roads := in.Roads
	s := &Scene{Demand: &replay.Demand{}}
	if roads.Space != in.Trace.Space {
		return nil, fmt.Errorf("%s has coordinates, so the nodes of %s need positions of the same kind; pass them with --places FILE", in.Trace.Name, roads.Source)
	}
	graph, err := roadGraph(roads, in.Memory)
	if err != nil {
		return nil, err
	}
	parts, sizes := graph.Components(), make([]int, len(roads.Nodes))
	for v, node := range roads.Nodes {
		if node.Located {
			sizes[parts.Find(int32(v))]++
		}
	}
	main := int32(slices.Index(sizes, slices.Max(sizes)))
	var candidates []int32
	plane := &ground.Plane{}
	for v, node := range roads.Nodes {
		if at, err := m.locate(node.At); err == nil && node.Located && parts.Find(int32(v)) == main {
			candidates = append(candidates, int32(v))
			plane.Points = append(plane.Points, roundTo(at, 1))
		}
	}
	if candidates == nil {
		return nil, fmt.Errorf("%s: no node lies near the rides of %s, so the roads do not connect them; check --places", roads.Source, in.Trace.Name)
	}
	index, numbers := ground.NewIndex(plane), map[int32]int32{}
	var nodes []int32
	placeAt := func(at replay.Point) int32 {
		const noGroup = 1 // the search passes over this group, and every node is in group 0
		nearest := index.Nearest(roundTo(at, 1), noGroup, ground.Nobody).Place
		if _, ok := numbers[nearest]; !ok {
			numbers[nearest] = int32(len(nodes))
			nodes = append(nodes, candidates[nearest])
			s.Demand.Places = append(s.Demand.Places, located(roads.Nodes[candidates[nearest]].Name, plane.Points[nearest]))
		}
		return numbers[nearest]
	}
	if err := s.snapRides(ctx, in.Trace, seq, m, placeAt); err != nil {
		return nil, err
	}
	const tooFar = 1000 // metres
	if m.unit == replay.UnitMetre && *s.SnapMean > tooFar {
		return nil, fmt.Errorf("%s: the rides lie %.0f m from the nearest road on average, so the roads do not connect them; use a network that covers them, or another --ground", roads.Source, *s.SnapMean)
	}
	if err := s.snapStart(in.Start, m, placeAt); err != nil {
		return nil, err
	}
	return s, s.paveWith(ctx, graph, nodes, in.Trace.Name, in.Memory)
}

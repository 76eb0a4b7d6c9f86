package snap

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// farFromRoads is how many metres a ride's end may always lie from the nearest node.
const farFromRoads = 1000

// nodeMap has the nodes that coordinates may be snapped to.
type nodeMap struct {
	ground.Plane
	index *ground.Index
	nodes []int32   // each point's among the roads' nodes
	reach []float64 // how far from each point a ride may end, in the unit of the map
}

// mapNodes lays the located nodes that are inside on a map. It returns nil if there are none.
func mapNodes(roads *replay.Roads, inside []bool, m flatMap) *nodeMap {
	n := &nodeMap{}
	pointOf := slices.Repeat([]int{-1}, len(roads.Nodes))
	for v, node := range roads.Nodes {
		if at, err := m.locate(node.At); err == nil && node.Located && inside[v] {
			pointOf[v] = len(n.nodes)
			n.nodes = append(n.nodes, int32(v))
			n.Points = append(n.Points, roundTo(at, 1))
		}
	}
	if n.nodes == nil {
		return nil
	}
	n.index = ground.NewIndex(&n.Plane)

	// A point on a long road lies up to half its length from a node.
	n.reach = make([]float64, len(n.nodes))
	var onMap, inMetres float64
	for _, road := range roads.Edges {
		if from, to := pointOf[road.From], pointOf[road.To]; from >= 0 && to >= 0 {
			straight := float64(n.Distance(int32(from), int32(to)))
			n.reach[from] = max(n.reach[from], straight/2)
			n.reach[to] = max(n.reach[to], straight/2)
			onMap += straight
			inMetres += road.Metres
		}
	}
	least := float64(farFromRoads)
	if m.unit != replay.UnitMetre { // the roads tell about how long the map's unit is
		least = math.Inf(1)
		if inMetres > 0 && onMap > 0 {
			least = farFromRoads * onMap / inMetres
		}
	}
	for i := range n.reach {
		n.reach[i] = max(n.reach[i], least)
	}
	return n
}

// nearest returns the index of the point that is nearest to a position, and whether that is within its reach.
func (n *nodeMap) nearest(at replay.Point) (point int32, near bool) {
	const noGroup = 1 // the search passes over this group, and every node is in group 0
	point = n.index.Nearest(roundTo(at, 1), noGroup, ground.Nobody).Place
	gap := minus(at, position(n.Points[point]))
	return point, math.Sqrt(dot(gap, gap)) <= n.reach[point]
}

// snapToRoads snaps coordinates to the nearest node of the largest connected part of the road
// network. It leaves out the rides that begin or end far from that, as their length would be cut.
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
	inside, notes := largestPart(roads, graph.Components(), func(node replay.Place) bool { return node.Located })
	s.Notes = notes
	candidates := mapNodes(roads, inside, m)
	isFar := func(p replay.Point) bool {
		at, err := m.locate(p)
		if err != nil || candidates == nil {
			return true
		}
		_, near := candidates.nearest(at)
		return !near
	}
	covered := slices.DeleteFunc(slices.Clone(seq), func(i int32) bool {
		return ctx.Err() == nil && (isFar(in.Trace.Rides[i].From) || isFar(in.Trace.Rides[i].To))
	})
	if len(covered) == 0 {
		return nil, fmt.Errorf("%s: no node lies near the rides of %s, so the roads do not connect them; check --places, and use a network that covers them, or another --ground", roads.Source, in.Trace.Name)
	}
	if s.LeftOut = len(seq) - len(covered); s.LeftOut > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Left out %d of %d rides, which begin or end over 1 km from the roads.", s.LeftOut, len(seq)))
	}

	numbers := map[int32]int32{}
	var nodes []int32
	placeAt := func(at replay.Point) int32 {
		point, _ := candidates.nearest(at)
		if _, ok := numbers[point]; !ok {
			numbers[point] = int32(len(nodes))
			node := candidates.nodes[point]
			nodes = append(nodes, node)
			s.Demand.Places = append(s.Demand.Places, located(roads.Nodes[node].Name, candidates.Points[point]))
		}
		return numbers[point]
	}
	if err := s.snapRides(ctx, in.Trace, covered, m, placeAt); err != nil {
		return nil, err
	}
	if err := s.snapStart(in.Start, m, placeAt); err != nil {
		return nil, err
	}
	return s, s.paveWith(ctx, in.Cores, graph, nodes, in.Trace.Name, in.Memory)
}

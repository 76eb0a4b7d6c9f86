package ground

import "slices"

// Components returns which nodes can reach each other, by Kosaraju's algorithm.
func (g *Graph) Components() Sets {
	sets := NewSets(g.nodes())
	if !slices.Contains(g.oneWay, true) {
		for _, e := range g.edges {
			sets.Join(e.A, e.B)
		}
		return sets
	}
	turned := make([]Edge, len(g.edges))
	for i, e := range g.edges {
		turned[i] = Edge{A: e.B, B: e.A}
	}
	var order []int32
	seen := make([]bool, g.nodes())
	for v := range int32(g.nodes()) {
		g.explore(v, seen, func(v int32) { order = append(order, v) })
	}
	clear(seen)
	reverse := NewDirectedGraph(g.nodes(), turned, g.oneWay)
	for _, root := range slices.Backward(order) {
		reverse.explore(root, seen, func(v int32) { sets.Join(root, v) })
	}
	return sets
}

// explore goes depth first through the nodes that are not yet seen, and calls leave as it leaves each.
func (g *Graph) explore(from int32, seen []bool, leave func(int32)) {
	type visit struct{ node, nextArc int32 }
	var path []visit
	enter := func(v int32) {
		if !seen[v] {
			seen[v] = true
			path = append(path, visit{v, g.first[v]})
		}
	}
	for enter(from); len(path) > 0; {
		last := &path[len(path)-1]
		if last.nextArc == g.first[last.node+1] {
			leave(last.node)
			path = path[:len(path)-1]
			continue
		}
		last.nextArc++
		enter(g.arcs[last.nextArc-1].to)
	}
}

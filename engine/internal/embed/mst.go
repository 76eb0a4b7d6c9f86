package embed

import (
	"context"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

// MST returns a minimum spanning tree of the places, by Borůvka's method,
// rooted where it has the least depth. Places that coincide are set one unit
// apart, as weights must be positive.
func MST(ctx context.Context, g metric.Ground, places int) (*replay.Tree, error) {
	s := spaceOf(g, places)
	sets := ground.NewSets(places)
	neighbours := make([][]ground.Neighbour, places)
	group, best := make([]int32, places), make([]link, places)
	for edges := 0; edges < places-1; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for p := range int32(places) {
			group[p], best[p] = sets.Find(p), link{to: ground.Nobody}
		}
		s.links(group, best)
		for _, l := range best {
			if l.to != ground.Nobody && sets.Join(l.from, l.to.Place) {
				neighbours[l.from] = append(neighbours[l.from], l.to)
				neighbours[l.to.Place] = append(neighbours[l.to.Place], ground.Neighbour{Place: l.from, Distance: l.to.Distance})
				edges++
			}
		}
	}

	// The best root is the middle of a longest path, which two walks find.
	_, end, _ := hang(neighbours, 0)
	tree, root, depth := hang(neighbours, end)
	for range depth / 2 {
		root = tree.Parents[root]
	}
	tree, _, _ = hang(neighbours, root)
	return tree, nil
}

// hang roots a tree, and returns its deepest vertex and its depth as well.
func hang(neighbours [][]ground.Neighbour, root int32) (tree *replay.Tree, deepest int32, depth int) {
	n := len(neighbours)
	tree = &replay.Tree{Parents: make([]int32, n), Weights: make([]int64, n)}
	tree.Parents[root] = -1
	order := append(make([]int32, 0, n), root)
	for i := 0; i < len(order); i++ {
		v := order[i]
		for _, to := range neighbours[v] {
			if to.Place != tree.Parents[v] {
				tree.Parents[to.Place], tree.Weights[to.Place] = v, max(1, to.Distance)
				order = append(order, to.Place)
			}
		}
	}
	for v := order[n-1]; v != root; v = tree.Parents[v] {
		depth++
	}
	return tree, order[n-1], depth
}

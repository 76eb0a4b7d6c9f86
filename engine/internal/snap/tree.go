package snap

import (
	"cmp"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
)

// adoptTree renumbers a given tree so that the places come first.
func adoptTree(given *replay.Tree, places []replay.Place) (*embed.Embedding, error) {
	if _, err := embed.New(given); err != nil {
		return nil, err
	}
	n := len(given.Parents)
	if len(given.Names) != n {
		return nil, fmt.Errorf("the tree has %d vertices and %d names", n, len(given.Names))
	}
	index := indexByName(places)
	number := make([]int32, n)
	next := int32(len(places))
	for v, name := range given.Names {
		if place, ok := index[name]; ok {
			number[v] = place
			delete(index, name)
		} else {
			number[v] = next
			next++
		}
	}
	for _, p := range places {
		if _, absent := index[p.Name]; absent {
			return nil, placeError(p, "is not a vertex of "+cmp.Or(given.Source, "the tree"))
		}
	}
	tree := &replay.Tree{Source: given.Source, Names: make([]string, n), Parents: make([]int32, n), Weights: make([]int64, n)}
	if len(given.Lines) == n {
		tree.Lines = make([]int, n)
	}
	for v, w := range number {
		if tree.Lines != nil {
			tree.Lines[w] = given.Lines[v]
		}
		tree.Names[w] = given.Names[v]
		tree.Parents[w] = -1
		if p := given.Parents[v]; p >= 0 {
			tree.Parents[w] = number[p]
			tree.Weights[w] = given.Weights[v]
		}
	}
	return embed.New(tree)
}

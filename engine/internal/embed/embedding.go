package embed

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// Embedding is the tree of a run, with place i at vertex i.
type Embedding struct {
	Named *replay.Tree // as files and the store hold it
	Tree  *metric.Tree
}

// New checks that a tree is one, and readies it for measuring.
func New(named *replay.Tree) (*Embedding, error) {
	tree, err := metric.NewTree(named.Parents, named.Weights)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", HeaviestEdge(named), err)
	}
	return &Embedding{named, tree}, nil
}

// HeaviestEdge says where a tree's greatest weight is written, which is the
// place to look when its costs overflow.
func HeaviestEdge(tree *replay.Tree) string {
	if len(tree.Lines) == 0 || len(tree.Lines) != len(tree.Weights) {
		return cmp.Or(tree.Source, "the tree")
	}
	return fmt.Sprintf("%s:%d", tree.Source, tree.Lines[slices.Index(tree.Weights, slices.Max(tree.Weights))])
}

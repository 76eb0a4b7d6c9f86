package engine

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/metric"
)

// defaultDepth is the depth of an HST when neither depth nor alpha is given.
const defaultDepth = 8

// embedding is the tree of a run, with place i at vertex i.
type embedding struct {
	named *replay.Tree
	tree  *metric.Tree
}

// random returns the generator for one use of a seed. Each use has a stream of
// its own, so that adding a policy to a run changes no other result.
func random(seed int64, use string) *rand.Rand {
	h := fnv.New64a()
	h.Write([]byte(use))
	mixer := rand.NewPCG(uint64(seed), h.Sum64())
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

func newEmbedding(named *replay.Tree) (*embedding, error) {
	tree, err := metric.NewTree(named.Parents, named.Weights)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", heaviestEdge(named), err)
	}
	return &embedding{named, tree}, nil
}

// heaviestEdge says where a tree's greatest weight is written, which is the
// place to look when its costs overflow.
func heaviestEdge(tree *replay.Tree) string {
	if len(tree.Lines) == 0 || len(tree.Lines) != len(tree.Weights) {
		return cmp.Or(tree.Source, "the tree")
	}
	return fmt.Sprintf("%s:%d", tree.Source, tree.Lines[slices.Index(tree.Weights, slices.Max(tree.Weights))])
}

// adoptTree renumbers a given tree so that the places come first.
func adoptTree(given *replay.Tree, places []replay.Place) (*embedding, error) {
	if _, err := newEmbedding(given); err != nil {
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
		var isPlace bool
		if number[v], isPlace = index[name]; isPlace {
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
		tree.Names[w], tree.Parents[w] = given.Names[v], -1
		if p := given.Parents[v]; p >= 0 {
			tree.Parents[w], tree.Weights[w] = number[p], given.Weights[v]
		}
	}
	return newEmbedding(tree)
}

// embed builds the tree that settled parameters ask for.
func (s *Study) embed(ctx context.Context, p replay.Params) (*embedding, error) {
	places := s.demand.Places
	var tree *replay.Tree
	var err error
	switch p.Metric {
	case replay.GivenTree:
		return s.given, nil
	case replay.MST:
		tree, err = embed.MST(ctx, s.ground, len(places))
	default:
		tree, err = embed.HST(ctx, s.ground, len(places), p.Depth, p.Alpha, random(p.Seed, "tree"))
	}
	if err != nil {
		return nil, err
	}
	taken := indexByName(places)
	tree.Names = make([]string, len(tree.Parents))
	for v := range tree.Names {
		if v < len(places) {
			tree.Names[v] = places[v].Name
			continue
		}
		name := "cluster" + strconv.Itoa(v-len(places))
		for _, clash := taken[name]; clash; _, clash = taken[name] {
			name += "_"
		}
		tree.Names[v] = name
	}
	return newEmbedding(tree)
}

// measure fills in how far the rides go, and how much the tree stretches them.
func (s *Study) measure(tree *metric.Tree, run *replay.Run) {
	var sum, worst float64
	moving := 0
	for _, r := range s.demand.Requests {
		onTree, onGround := tree.Distance(r.Pickup, r.Dropoff), s.ground.Distance(r.Pickup, r.Dropoff)
		run.TreeLoaded += onTree
		run.GroundLoaded += onGround
		if onGround > 0 {
			stretch := float64(onTree) / float64(onGround)
			sum, worst = sum+stretch, max(worst, stretch)
			moving++
		}
	}
	run.Metric = replay.Metric{
		Kind: run.Params.Metric, Depth: tree.Depth(), Unit: s.unit, Places: len(s.demand.Places),
		SnapMean: s.snapMean, SnapMax: s.snapMax,
	}
	if moving > 0 {
		run.Metric.StretchMean, run.Metric.StretchMax = new(sum/float64(moving)), &worst
	}
}

package engine

import (
	"context"
	"hash/fnv"
	"math/rand/v2"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/metric"
)

// random returns the generator for one use of a seed. Each use has a stream of
// its own, so that adding a policy to a run changes no other result.
func random(seed int64, use string) *rand.Rand {
	h := fnv.New64a()
	h.Write([]byte(use))
	mixer := rand.NewPCG(uint64(seed), h.Sum64())
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// embed builds the tree that settled parameters ask for.
func (s *Study) embed(ctx context.Context, p replay.Params) (*embed.Embedding, error) {
	places := s.scene.Demand.Places
	var tree *replay.Tree
	var err error
	switch p.Metric {
	case replay.GivenTree:
		return s.scene.Given, nil
	case replay.MST:
		tree, err = embed.MST(ctx, s.scene.Ground, len(places))
	default:
		tree, err = embed.HST(ctx, s.scene.Ground, len(places), p.Depth, p.Alpha, random(p.Seed, "tree"))
	}
	if err != nil {
		return nil, err
	}
	taken := make(map[string]bool, len(places))
	for _, p := range places {
		taken[p.Name] = true
	}
	tree.Names = make([]string, len(tree.Parents))
	for v := range tree.Names {
		if v < len(places) {
			tree.Names[v] = places[v].Name
			continue
		}
		name := "cluster" + strconv.Itoa(v-len(places))
		for taken[name] {
			name += "_"
		}
		tree.Names[v] = name
	}
	return embed.New(tree)
}

// measure fills in how far the rides go on the tree, and how much that stretches them.
func (s *Study) measure(tree *metric.Tree, run *replay.Run) {
	var sum, worst float64
	moving := 0
	for i, r := range s.scene.Demand.Requests {
		onTree := tree.Distance(r.Pickup, r.Dropoff)
		onGround := s.lengths[i]
		run.TreeLoaded += onTree
		if onGround > 0 {
			stretch := float64(onTree) / float64(onGround)
			sum += stretch
			worst = max(worst, stretch)
			moving++
		}
	}
	run.Metric = replay.Metric{
		Kind: run.Params.Metric, Depth: tree.Depth(), Unit: s.scene.Unit, Places: len(s.scene.Demand.Places),
		SnapMean: s.scene.SnapMean, SnapMax: s.scene.SnapMax,
	}
	if moving > 0 {
		run.Metric.StretchMean = new(sum / float64(moving))
		run.Metric.StretchMax = &worst
	}
}

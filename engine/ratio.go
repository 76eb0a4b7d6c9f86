package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/game"
	"example.com/replay/engine/internal/proof"
)

// RatioOptions say which game [Ratio] plays.
type RatioOptions struct {
	Taxis    int
	AtLeaves bool  // rides start and end at leaves only, and not at any vertex
	Memory   int64 // in bytes; 0 for no bound
}

// Ratio computes the exact competitive ratio of Double Coverage on a tree, and checks its proof.
func Ratio(ctx context.Context, tree *replay.Tree, options RatioOptions) (*replay.ExactRatio, error) {
	const mostTaxis = 1000
	e, err := embed.New(tree)
	if err != nil {
		return nil, err
	}
	rules := game.Rules{Tree: e.Tree, Taxis: options.Taxis}
	for v := range int32(e.Tree.Len()) {
		if !options.AtLeaves || e.Tree.IsLeaf(v) {
			rules.Places = append(rules.Places, v)
		}
	}
	switch {
	case options.Taxis < 1 || options.Taxis > mostTaxis:
		return nil, fmt.Errorf("the game needs between 1 and %d taxis, not %d", mostTaxis, options.Taxis)
	case len(rules.Places) < 2:
		return nil, errors.New("the game needs at least two places for rides, and the tree has one")
	case options.Memory <= 0:
		options.Memory = math.MaxInt64
	}
	g, err := game.New(ctx, rules, options.Memory)
	if err != nil {
		return nil, err
	}
	solution, err := g.Solve(ctx)
	if err != nil {
		return nil, err
	}
	r := &replay.ExactRatio{
		Ratio: solution.Ratio, States: g.States(), Proof: replay.TreeProof, AtLeaves: options.AtLeaves,
		Tree: tree, Start: slices.Repeat(rules.Places[:1], options.Taxis), Lead: solution.Lead, Cycle: solution.Cycle, CycleCost: solution.Cost,
	}
	if options.AtLeaves && e.Tree.IsHST() {
		r.Proof = replay.HSTProof
	}
	r.Bound = proof.Bound(r.Proof, options.Taxis, e.Tree.Depth())
	r.Bounds, err = BoundsFor(options.Taxis, e.Tree.Depth())
	return r, err
}

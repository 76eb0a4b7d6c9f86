package engine

import (
	"context"
	"fmt"
	"math/big"

	"example.com/replay"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/policy"
)

// checkGuard holds a guarded result against a run of Double Coverage that the guard had no part in.
func checkGuard(ctx context.Context, game *score.Game, setup policy.Setup, guard *policy.Guard, result *replay.Result) error {
	definition, err := policy.Lookup(replay.DoubleCoverage)
	if err != nil {
		return err
	}
	dc, err := score.Play(ctx, game, definition.New(setup), 0, func(int) {})
	if err != nil {
		return err
	}
	result.TookOver, result.GuardBase, result.GuardMargin = guard.TookOver, &dc.Ground, new(2*guard.Slack)
	if *result.GroundCost > dc.Ground+*result.GuardMargin {
		return fmt.Errorf("its cost of %d passes dc's %d by more than %d, which is a fault in replay", *result.GroundCost, dc.Ground, *result.GuardMargin)
	}
	return nil
}

// chainGuards leads from each guarded cost on the ground to the tree optimum. Where the
// user gave both a tree and a ground, the tree may be the shorter, and the chain ends early.
func chainGuards(c *replay.Certificate) {
	link := func(claim string, left int64, right *big.Int) {
		holds := big.NewInt(left).Cmp(right) <= 0
		c.Links = append(c.Links, replay.Link{Claim: claim, Left: big.NewInt(left), Right: right, Holds: holds})
		c.Holds = c.Holds && holds
	}
	dominates := c.Run.Metric.Kind != replay.GivenTree || c.Run.Scope.Ground == replay.GroundTree
	for _, r := range c.Run.Results {
		if r.GuardBase == nil {
			continue
		}
		link(r.Policy+" ≤ DC on the ground + 2·k·D", *r.GroundCost, big.NewInt(*r.GuardBase+*r.GuardMargin))
		if dominates {
			link("DC on the ground ≤ DC", *r.GuardBase, c.Cost)
			limit := new(big.Int).Mul(c.Bound, c.Optimum)
			link(r.Policy+" ≤ bound × OPT + additive + 2·k·D", *r.GroundCost, limit.Add(limit, c.Additive).Add(limit, big.NewInt(*r.GuardMargin)))
		}
	}
}

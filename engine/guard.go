package engine

import (
	"context"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/policy"
)

// checkGuard holds a guarded result against a run of Double Coverage that the guard had no part in.
func checkGuard(ctx context.Context, v *view, setup policy.Setup, guard *policy.Guard, result *replay.Result) error {
	base, err := v.dcCost.get(func() (int64, error) { return playDoubleCoverage(ctx, v.Scenario, setup) })
	if err != nil {
		return err
	}
	margin := 2 * guard.Slack
	result.TookOver = guard.TookOver
	result.GuardBase = &base
	result.GuardMargin = &margin
	if cost := result.Plan.Total().Empty(); cost > base+margin {
		return fmt.Errorf("its cost of %d passes dc's %d by more than %d, which is a fault in replay", cost, base, margin)
	}
	return nil
}

// playDoubleCoverage returns its cost on the ground.
func playDoubleCoverage(ctx context.Context, scenario *simulate.Scenario, setup policy.Setup) (int64, error) {
	definition, err := policy.Lookup(replay.DoubleCoverage)
	if err != nil {
		return 0, err
	}
	dc, err := simulate.Play(ctx, scenario, definition.New(setup), 0, func(int) {})
	if err != nil {
		return 0, err
	}
	return dc.Plan.Total().Empty(), nil
}

// chainGuards leads from each guarded cost on the ground to the tree optimum. Where the
// user gave both a tree and a ground, the tree may be the shorter, and the chain ends early.
func chainGuards(c *replay.Certificate) {
	dominates := c.Run.Metric.Kind != replay.GivenTree || c.Run.Scope.Ground == replay.GroundTree
	for _, r := range c.Run.Results {
		if r.GuardBase == nil {
			continue
		}
		cost := proof.NewInt(*r.GroundCost)
		base := proof.NewInt(*r.GuardBase)
		margin := proof.NewInt(*r.GuardMargin)
		addLink(c, r.Policy+" ≤ DC on the ground + 2·k·D", cost, atMost, base.Plus(margin))
		if dominates {
			proven := proof.FromBig(c.Bound).Times(proof.FromBig(c.Optimum)).Plus(proof.FromBig(c.Additive))
			addLink(c, "DC on the ground ≤ DC", base, atMost, proof.FromBig(c.Cost))
			addLink(c, r.Policy+" ≤ bound × OPT + additive + 2·k·D", cost, atMost, proven.Plus(margin))
		}
	}
}

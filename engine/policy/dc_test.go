package policy_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

func TestDoubleCoverageMatchesUnitSteps(t *testing.T) {
	treetest.Each(t, 150, treetest.Size{Vertices: 14, Weight: 6, Taxis: 7, Rides: 25}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		dc := run(t, engine.Input{Trace: c.Trace()}, replay.Params{Optima: replay.NoOptimum}).Result("dc")
		cost, upward, servers := c.UnitStepDC(nil)
		if *dc.TreeCost != cost || *dc.UpwardCost != upward || !slices.Equal(dc.OnGround.Taxis, servers) {
			t.Errorf("got cost %d, upward %d, taxis %v; want %d, %d, %v", *dc.TreeCost, *dc.UpwardCost, dc.OnGround.Taxis, cost, upward, servers)
		}
	})
}

func TestTimedDoubleCoverageMatchesUnitSteps(t *testing.T) {
	for seed := uint64(2); seed < 200; seed += 4 {
		w := treetest.NewTown(seed, 25, 8, 5)
		r := runTown(t, w, "dc")
		in := r.Instance
		want, _, servers := treetest.Case{Parents: in.Tree.Parents, Weights: in.Tree.Weights, Start: in.Start, Requests: in.Demand.Requests}.UnitStepDC(w.Free)
		if dc := r.Result("dc"); *dc.TreeCost != want || !slices.Equal(dc.OnGround.Taxis, servers) {
			t.Errorf("seed %d: cost %d, want %d", seed, *dc.TreeCost, want)
		}
	}
}

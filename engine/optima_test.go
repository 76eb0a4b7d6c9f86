package engine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

func TestGroundOptimumMatchesBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		w := treetest.NewTown(seed, 8, 12, 3)
		r := run(t, engine.Input{Trace: w.Trace, Scope: w.Scope}, w.Params())
		if got, want := *r.Result("opt").GroundCost, treetest.BruteForce(treetest.PlaneDistance(r), r.Instance.Start, r.Instance.Demand.Requests, w.Free); got != want {
			t.Fatalf("seed %d: optimum %d, want %d", seed, got, want)
		}
	}
}

// These have far more places than a shortlist holds.
func TestOptimaMatchDenseAssignment(t *testing.T) {
	for seed := range uint64(12) {
		w := treetest.NewTown(seed, 700, []int{15, 5000, 900_000_000}[seed%3], 60)
		r := run(t, engine.Input{Trace: w.Trace, Scope: w.Scope}, w.Params())
		in, opt := r.Instance, r.Result("opt")
		if want := treetest.Hungarian(treetest.PlaneDistance(r), in.Start, in.Demand.Requests, w.Free); *opt.GroundCost != want {
			t.Errorf("seed %d: ground optimum %d, want %d", seed, *opt.GroundCost, want)
		}
		tree := treetest.Case{Parents: in.Tree.Parents, Weights: in.Tree.Weights}.Tree(t)
		if want := treetest.Hungarian(tree.Distance, in.Start, in.Demand.Requests, w.Free); *opt.TreeCost != want {
			t.Errorf("seed %d: tree optimum %d, want %d", seed, *opt.TreeCost, want)
		}
	}
}

func TestTreeOptimumMatchesBruteForce(t *testing.T) {
	treetest.Each(t, 120, treetest.Size{Vertices: 12, Weight: 6, Taxis: 4, Rides: 8}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		got := *run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt").TreeCost
		if want := treetest.BruteForce(c.Distance(), c.Start, c.Requests, nil); got != want {
			t.Errorf("optimum %d, want %d", got, want)
		}
	})
}

func TestTreeOptimumMatchesDenseAssignment(t *testing.T) {
	treetest.Each(t, 12, treetest.Size{Vertices: 80, Weight: 50, Taxis: 12, Rides: 400}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		got := *run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt").TreeCost
		if want := treetest.Hungarian(c.Tree(t).Distance, c.Start, c.Requests, nil); got != want {
			t.Errorf("optimum %d, want %d", got, want)
		}
	})
}

func TestAssignmentsAddUpToTheOptimum(t *testing.T) {
	treetest.Each(t, 10, treetest.Size{Vertices: 20, Weight: 9, Taxis: 5, Rides: 60}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		opt := run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt")
		at, distance, total := slices.Clone(c.Start), c.Distance(), int64(0)
		for i, taxi := range opt.OnTree.Taxis {
			total, at[taxi] = total+distance(at[taxi], c.Requests[i].Pickup), c.Requests[i].Dropoff
		}
		if total != *opt.TreeCost || total != *opt.GroundCost {
			t.Errorf("the assignment costs %d, and the optima are %d and %d", total, *opt.TreeCost, *opt.GroundCost)
		}
	})
}

// A stored plan that is only near the optimum must not enter the chain, whose links are about the optimum itself.
func TestCertifyTakesTheExactOptimumOfABoundedRun(t *testing.T) {
	c := treetest.Random(rand.New(rand.NewPCG(1, 1)), "hst", treetest.Size{Vertices: 20, Weight: 9, Taxis: 3, Rides: 60})
	r := run(t, engine.Input{Trace: c.Trace()}, replay.Params{Gap: 50})
	*r.Result("opt").TreeCost++
	certificate, err := engine.Certify(t.Context(), r, false)
	if want := treetest.Hungarian(c.Distance(), c.Start, c.Requests, nil); err != nil || certificate.Optimum.Int64() != want {
		t.Errorf("certified %+v, %v; want an optimum of %d", certificate, err, want)
	}
}

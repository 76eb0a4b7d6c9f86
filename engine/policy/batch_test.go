package policy_test

import (
	"testing"

	"example.com/replay/engine/internal/treetest"
)

func TestBatchOverTheWholeTraceIsTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		r := runTown(t, treetest.NewTown(seed, 150, 1000, 20), "batch:150")
		if got, want := *r.Result("batch:150").GroundCost, *r.Result("opt").GroundCost; got != want {
			t.Errorf("seed %d: batch costs %d, want %d", seed, got, want)
		}
	}
}

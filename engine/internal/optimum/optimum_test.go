package optimum

import (
	"math/rand/v2"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/auction"
	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/treeflow"
	"example.com/replay/engine/internal/treetest"
)

func TestBothMethodsAgreeOnTrees(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		size := treetest.Size{Vertices: 2 + rng.IntN(80), Weight: []int{1, 100, 1 << 36}[seed%3], Taxis: 1, Rides: 1}
		tree := treetest.Random(rng, "tree", size).Tree(t)
		p := treetest.Draw(rng, replay.Scope{Timed: seed%2 == 0}, tree.Len(), []int{40, 400, 3000}[seed/3%3], 600)
		least := leastfleet.MostAtOnce(p.Slots)
		p.Start = p.Start[:[]int{least, least + 3, 40, 600, least + 1}[seed%5]]
		got, errAuction := auction.New(tree, p).Solve(t.Context())
		want, err := treeflow.New(tree, p).Solve(t.Context())
		if errAuction != nil || err != nil {
			t.Fatalf("seed %d: %v, %v", seed, errAuction, err)
		}
		if got.Cost != want.Cost {
			t.Fatalf("seed %d: the auction gives %d, and the tree solver %d", seed, got.Cost, want.Cost)
		}
	}
}

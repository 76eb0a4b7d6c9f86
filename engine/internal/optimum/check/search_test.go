package check

import (
	"math/rand/v2"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

func TestTheSearchesFindWhatALookAtEverySupplyFinds(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 1))
		places := 1 + rng.IntN(70)
		var g metric.Ground = treetest.OneWayGround(rng, places, 60)
		if seed%2 == 0 {
			tree := treetest.Random(rng, "tree", treetest.Size{Vertices: places + 1, Weight: 20, Taxis: 1, Rides: 1}).Tree(t)
			g, places = tree, tree.Len()
		}
		p := treetest.Draw(rng, []replay.Scope{{}, {Timed: true}, treetest.Street}[seed%3], places, 200, 1+rng.IntN(20))
		prices := make([]int64, p.Supplies())
		for supply := range prices {
			prices[supply] = rng.Int64N(40) + int64(len(prices)-supply)*int64(seed%5)
		}

		s := searchesFor(p, g, prices)()
		for ride := 0; ride < len(p.Requests); ride += 1 + rng.IntN(3) {
			want := int64(highestPrice)
			for supply, price := range prices {
				distance := g.Distance(p.Place(int32(supply)), p.Requests[ride].Pickup)
				if p.MayServe(int32(supply), distance, ride) {
					want = min(want, price+distance)
				}
			}
			if got := s.cheapest(ride, highestPrice); got != want {
				t.Fatalf("seed %d: ride %d can get %d, but the search found %d", seed, ride, want, got)
			}
		}
	}
}

package policy_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/treetest"
)

func TestFlowIsPaidForByTheMatching(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 3))
		c := treetest.Random(rng, "hst", treetest.Size{Weight: 9, Taxis: 3, Rides: 4})
		pickup, distance := c.Requests[0].Pickup, c.Tree(t).Distance
		offline := []int32{pickup}
		for _, v := range c.Start[1:] { // an offline fleet that is nearly matched leaves the least to spare
			offline = append(offline, []int32{v, v, c.Requests[len(c.Requests)-1].Dropoff}[rng.IntN(3)])
		}
		mean, margin := firstRide(t, c, "flow", func(taxi int32) float64 {
			after := slices.Clone(c.Start)
			after[taxi] = pickup
			change := treetest.Matching(distance, after, offline) - treetest.Matching(distance, c.Start, offline)
			return float64(distance(c.Start[taxi], pickup) + (1<<len(after)-1)*change)
		})
		if mean > margin {
			t.Errorf("seed %d: cost plus change in potential is %.2f ± %.2f", seed, mean, margin)
		}
	}
}

// From the pickup's parent, taxi 0 lies 1 away. Taxis 1 and 2 lie behind
// 2 + 2 + (1 ∥ 1) = 4.5. The currents are as 4.5 to 1.
func TestFlowSplitsLikeACurrent(t *testing.T) {
	c := treetest.Case{Parents: []int32{-1, 0, 0, 1, 1, 2, 2}, Weights: []int64{0, 2, 2, 1, 1, 1, 1}, Start: []int32{4, 5, 6}, Requests: []replay.Request{{Pickup: 3, Dropoff: 3}}}
	for taxi, want := range []float64{9.0 / 11, 1.0 / 11, 1.0 / 11} {
		served := func(t int32) float64 { return map[bool]float64{true: 1}[int(t) == taxi] }
		if mean, margin := firstRide(t, c, "flow", served); math.Abs(mean-want) > margin {
			t.Errorf("taxi %d serves with probability %.3f, want %.3f", taxi, mean, want)
		}
	}
}

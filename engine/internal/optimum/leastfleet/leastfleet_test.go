package leastfleet

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/treetest"
)

// A fleet that is large enough starts anywhere, as it has had for ever to get to its first pickups.
func TestFindMatchesBruteForce(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 8))
		g := treetest.OneWayGround(rng, 1+rng.IntN(5), 6)
		p := treetest.Draw(rng, treetest.Street, len(g), 1+rng.IntN(7), 0)
		least, err := Find(t.Context(), g, p)
		if err != nil {
			t.Fatal(err)
		}
		for taxis, losesRides := range map[int]bool{least - 1: true, least: false} {
			best := treetest.TryAll(g, p, 0, make([]int32, taxis), slices.Repeat([]replay.Time{-1e9}, taxis))
			if (best[0] > 0) != losesRides {
				t.Fatalf("seed %d: the least fleet is %d, but %d taxis lose %d rides", seed, least, taxis, best[0])
			}
		}
	}
}

// A ride may begin just as another ends, and one that takes no time still needs a taxi.
func TestMostAtOnce(t *testing.T) {
	for want, slots := range map[int][]replay.Slot{
		0: nil,
		1: {{Pickup: 0, Free: 5}, {Pickup: 5, Free: 5}, {Pickup: 5, Free: 9}},
		2: {{Pickup: 0, Free: 9}, {Pickup: 1, Free: 1}, {Pickup: 1, Free: 2}},
		3: {{Pickup: 0, Free: 9}, {Pickup: 1, Free: 3}, {Pickup: 2, Free: 2}},
	} {
		if got := MostAtOnce(slots); got != want {
			t.Errorf("%v: got %d, want %d", slots, got, want)
		}
	}
}

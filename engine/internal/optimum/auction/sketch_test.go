package auction

import (
	"math/rand/v2"
	"testing"

	"example.com/replay/engine/internal/treetest"
)

// villages returns a ground on which each of a few places has become several that lie close together.
func villages(rng *rand.Rand, few, several int) treetest.Matrix {
	between := treetest.OneWayGround(rng, few, 400)
	within := treetest.OneWayGround(rng, several, 8)
	g := make(treetest.Matrix, few*several)
	for from := range g {
		for to := range g {
			g[from] = append(g[from], between[from/several][to/several]+within[from%several][to%several])
		}
	}
	return g
}

// Half of the fleets are the least, which a sketch with any longer approach would find too small.
func TestAHeadStartOnASketchEndsAtTheOptimum(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 11))
		g := villages(rng, 8, 8)
		p := treetest.Draw(rng, treetest.Street, len(g), 300, 300)
		p.Start = p.Start[:leastFleet(t, g, p)+int(seed%2)*10]
		want := treetest.ByMatrix(g, p)
		s := New(g, p)
		s.placesForSketch = 0

		sketch, err := s.newSketch(t.Context())
		if sketch == nil {
			t.Fatalf("seed %d: no sketch; %v", seed, err)
		}
		for supply := range int32(p.Supplies()) {
			for pickup := range int32(len(g)) {
				if sketch.ground.Distance(sketch.problem.Place(supply), pickup) > g[p.Place(supply)][pickup] {
					t.Fatalf("seed %d: the sketch makes the way from supply %d to place %d longer", seed, supply, pickup)
				}
			}
		}

		if got := solved(t, s); got != want {
			t.Errorf("seed %d: lost and drove %v, want %v", seed, got, want)
		}
		p.Gap = 5
		bounded, err := s.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		expectWithinGap(t, p, bounded, want)
	}
}

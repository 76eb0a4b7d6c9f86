package treeflow

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/treetest"
)

func TestSolveMatchesTheHungarianMethod(t *testing.T) {
	for _, weight := range []int{50, 1 << 36} { // for both widths of an arc's cost
		treetest.Each(t, 10, treetest.Size{Vertices: 60, Weight: weight, Taxis: 10, Rides: 150}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
			tree := c.Tree(t)
			s, err := New(tree, &problem.Problem{Start: c.Start, Requests: c.Requests, Slots: make([]replay.Slot, len(c.Requests))}).Solve(t.Context())
			if want := treetest.Hungarian(tree.Distance, c.Start, c.Requests, nil); err != nil || s.Cost != want {
				t.Errorf("got %+v, %v; want the cost %d", s, err, want)
			}
		})
	}
}

func TestTooFewTaxisAreAnError(t *testing.T) {
	tree := treetest.Case{Parents: []int32{-1}, Weights: []int64{0}}.Tree(t)
	p := &problem.Problem{Start: []int32{0}, Requests: make([]replay.Request, 2), Slots: []replay.Slot{{Free: 5}, {Pickup: 1, Free: 5}}}
	if _, err := New(tree, p).Solve(t.Context()); !errors.Is(err, problem.ErrNoTaxi) {
		t.Errorf("got %v", err)
	}
}

func TestAnyTwoVerticesShareAHubOnTheirPath(t *testing.T) {
	treetest.Each(t, 20, treetest.Size{Vertices: 64, Weight: 9, Taxis: 1, Rides: 1}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		tree := c.Tree(t)
		hubs := centroidHubs(tree, slices.Repeat([]int64{1}, tree.Len()))
		for a := range int32(tree.Len()) {
			for b := range a + 1 {
				shortest := int64(math.MaxInt64)
				for i := range min(len(hubs[a]), len(hubs[b])) {
					if hubs[a][i].vertex == hubs[b][i].vertex {
						shortest = min(shortest, hubs[a][i].distance+hubs[b][i].distance)
					}
				}
				if shortest != tree.Distance(a, b) || len(hubs[a]) > bits.Len(uint(tree.Len())) {
					t.Fatalf("%d and %d have the hubs %v and %v", a, b, hubs[a], hubs[b])
				}
			}
		}
	})
}

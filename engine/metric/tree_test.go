package metric_test

import (
	"math/rand/v2"
	"testing"

	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

func TestDistancesAndMoves(t *testing.T) {
	treetest.Each(t, 15, treetest.Size{Vertices: 20, Weight: 4, Taxis: 1, Rides: 1}, func(t *testing.T, c treetest.Case, rng *rand.Rand) {
		tree, distance := c.Tree(t), c.Distance()
		for range 50 {
			a, b := rng.Int32N(int32(tree.Len())), rng.Int32N(int32(tree.Len()))
			want := distance(a, b)
			if got := tree.Distance(a, b); got != want {
				t.Errorf("Distance(%d, %d) = %d, want %d", a, b, got, want)
			}
			p := metric.Point{Vertex: a}
			for gone := int64(1); gone <= want; gone++ {
				p, _ = tree.Toward(p, b, 1)
				jump, ok := tree.Toward(metric.Point{Vertex: a}, b, gone)
				if !ok || jump != p || tree.PointDistance(p, a) != gone || tree.PointDistance(p, b) != want-gone {
					t.Errorf("%d units from %d toward %d: stepped to %v, jumped to %v", gone, a, b, p, jump)
				}
			}
			if _, ok := tree.Toward(metric.Point{Vertex: a}, b, want+1); ok {
				t.Errorf("a move from %d passed %d", a, b)
			}
		}
	})
}

func TestNewTreeRefusesWhatIsNoTree(t *testing.T) {
	for name, c := range map[string]treetest.Case{
		"empty":       {},
		"two roots":   {Parents: []int32{-1, -1}, Weights: []int64{0, 0}},
		"cycle":       {Parents: []int32{-1, 2, 1}, Weights: []int64{0, 1, 1}},
		"zero weight": {Parents: []int32{-1, 0}, Weights: []int64{0, 0}},
		"no parent":   {Parents: []int32{-1, 5}, Weights: []int64{0, 1}},
	} {
		if _, err := metric.NewTree(c.Parents, c.Weights); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

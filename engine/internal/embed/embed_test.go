package embed

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

// opaque hides that a ground is a plane, which forces the all-pairs code.
type opaque struct{ metric.Ground }

// eachPlane includes planes with repeated and collinear points.
func eachPlane(t *testing.T, check func(p *ground.Plane, seed uint64)) {
	t.Helper()
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		width, height := []int64{3, 40, 2e9}[rng.IntN(3)], []int64{1, 40, 2e9}[rng.IntN(3)]
		p := &ground.Plane{L1: seed%2 == 0}
		for range 1 + rng.IntN(90) {
			p.Points = append(p.Points, ground.Point{X: rng.Int64N(width) - width/2, Y: rng.Int64N(height) - height/2})
		}
		if check(p, seed); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func dominating(t *testing.T, p *ground.Plane, named *replay.Tree, err error) *metric.Tree {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	tree, err := metric.NewTree(named.Parents, named.Weights)
	if err != nil {
		t.Fatal(err)
	}
	for a := range int32(len(p.Points)) {
		for b := range a {
			if tree.Distance(a, b) < p.Distance(a, b) {
				t.Fatalf("the tree shortens %d–%d from %d to %d", a, b, p.Distance(a, b), tree.Distance(a, b))
			}
		}
	}
	return tree
}

func TestHST(t *testing.T) {
	eachPlane(t, func(p *ground.Plane, seed uint64) {
		n, depth := len(p.Points), 1+int(seed%9)
		named, err := HST(t.Context(), p, n, depth, 0, rand.New(rand.NewPCG(seed, 1)))
		tree := dominating(t, p, named, err)
		if !tree.IsHST() || tree.Depth() != depth {
			t.Errorf("IsHST %v with depth %d, want depth %d", tree.IsHST(), tree.Depth(), depth)
		}
		slow, err := HST(t.Context(), opaque{p}, n, depth, 0, rand.New(rand.NewPCG(seed, 1)))
		slowTree := dominating(t, p, slow, err)
		for a := range int32(n) {
			for b := range a {
				if tree.Distance(a, b) != slowTree.Distance(a, b) {
					t.Fatalf("the index and the all-pairs method differ on %d–%d", a, b)
				}
			}
		}
	})
}

func TestHSTDependsOnTheSeedAlone(t *testing.T) {
	p := &ground.Plane{}
	for i := range int64(100) {
		p.Points = append(p.Points, ground.Point{X: i % 10 * 100, Y: i / 10 * 100})
	}
	embed := func(seed uint64) *replay.Tree {
		tree, _ := HST(t.Context(), p, 100, 4, 0, rand.New(rand.NewPCG(seed, 1)))
		return tree
	}
	first := embed(1)
	if !reflect.DeepEqual(first, embed(1)) || reflect.DeepEqual(first, embed(2)) {
		t.Error("want equal trees for one seed, and different trees for two")
	}
}

func TestMSTIsMinimalAndShallow(t *testing.T) {
	eachPlane(t, func(p *ground.Plane, _ uint64) {
		n := int32(len(p.Points))
		var want int64 // by Prim's method
		gap := slices.Repeat([]int64{math.MaxInt64}, int(n))
		for next, left := int32(0), n-1; left > 0; left-- {
			gap[next] = -1
			from := next
			for v := range n {
				if gap[v] >= 0 {
					if gap[v] = min(gap[v], p.Distance(from, v)); gap[next] < 0 || gap[v] < gap[next] {
						next = v
					}
				}
			}
			want += max(1, gap[next])
		}
		for _, g := range []metric.Ground{p, opaque{p}} {
			named, err := MST(t.Context(), g, int(n))
			tree := dominating(t, p, named, err)
			hops, _ := metric.NewTree(named.Parents, slices.Repeat([]int64{1}, int(n)))
			var weight, longest int64
			for a := range n {
				weight += tree.Weight(a)
				for b := range a {
					longest = max(longest, hops.Distance(a, b))
				}
			}
			if weight != want || int64(tree.Depth()) != (longest+1)/2 {
				t.Errorf("weight %d and depth %d, want %d and %d", weight, tree.Depth(), want, (longest+1)/2)
			}
		}
	})
}

func TestDepthFor(t *testing.T) {
	for _, c := range []struct {
		aspect, alpha float64
		want          int
	}{{1, 2, 1}, {256, 2, 8}, {257, 2, 9}, {1000, 10, 3}} {
		if got, err := DepthFor(c.aspect, c.alpha); got != c.want || err != nil {
			t.Errorf("DepthFor(%g, %g) = %d, %v; want %d", c.aspect, c.alpha, got, err, c.want)
		}
	}
	if _, err := DepthFor(1000, 1.01); err == nil {
		t.Error("a depth of 695 was accepted")
	}
}

func TestTheoryDepth(t *testing.T) {
	for _, c := range [][3]int{{1, 5, 1}, {512, 2, 3}, {513, 2, 4}, {512, 1, 3}, {10_000, 10, 2}, {100, 100, 1}} {
		if got := TheoryDepth(float64(c[0]), c[1]); got != c[2] {
			t.Errorf("TheoryDepth(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}

// The theorem gives a distortion of O(d·Δ^(1/d)) on a line, where n = Δ. So at
// depth 2, sixteen times the steps may stretch each step about four times as much.
func TestDistortionOnALine(t *testing.T) {
	const seeds = 40
	meanStretch := func(steps, depth int) (mean float64) {
		line := &ground.Plane{}
		for x := range int64(steps + 1) {
			line.Points = append(line.Points, ground.Point{X: x})
		}
		for seed := range uint64(seeds) {
			named, _ := HST(t.Context(), line, steps+1, depth, 0, rand.New(rand.NewPCG(seed, 1)))
			e, _ := New(named)
			for x := range int32(steps) {
				mean += float64(e.Tree.Distance(x, x+1)) / float64(steps*seeds)
			}
		}
		return mean
	}
	short, long := meanStretch(400, 2), meanStretch(6400, 2)
	if long > 320 || long < 3.5*short || long > 4.5*short {
		t.Errorf("at depth 2, 400 steps stretch %.0f-fold, and 6,400 steps %.0f-fold", short, long)
	}
	if short, long = meanStretch(216, 3), meanStretch(8*216, 3); long > 2.3*short {
		t.Errorf("at depth 3, eight times the steps stretch %.1f times as much, want about 2", long/short)
	}
}

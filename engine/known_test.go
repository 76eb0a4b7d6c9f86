package engine_test

import (
	"math"
	"strconv"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/importers"
)

// These are worked out on paper. A ride is a pickup and a drop-off.
func TestKnownValues(t *testing.T) {
	for name, c := range map[string]struct {
		tree                          treetest.Case
		rides                         [][2]int32
		dc, upward, dcOnGround, least int64
	}{
		// On the line 1 –2– 0 –3– 2, both taxis close in on 0 by 2. The second then needs 2 to get back.
		"a line": {
			treetest.Case{Parents: []int32{-1, 0, 0}, Weights: []int64{0, 2, 3}, Start: []int32{1, 2}},
			[][2]int32{{0, 1}, {2, 2}}, 6, 4, 2, 2,
		},
		// All three climb 1. The first is then at the centre, and goes down 4 alone. For the second ride all
		// climb 1 again, and the second taxi goes down 1 alone. The optimum sends that one to leaf 4, for 6.
		"a star": {
			treetest.Case{Parents: []int32{-1, 0, 0, 0, 0}, Weights: []int64{0, 1, 2, 3, 4}, Start: []int32{1, 2, 3}},
			[][2]int32{{4, 4}, {1, 1}}, 3 + 4 + 3 + 1, 3 + 3, 5 + 3, 6,
		},
		// An HST with the leaves 3, 4 under vertex 1, and 5, 6 under vertex 2. Both taxis climb 1, and the
		// near one comes down 1 to leaf 4, and rides to 6. The far one stands at vertex 2 and obstructs it,
		// so it alone goes 4 + 4 + 1 to leaf 3. The optimum fetches the far one for the first ride.
		"an HST": {
			treetest.Case{Parents: []int32{-1, 0, 0, 1, 1, 2, 2}, Weights: []int64{0, 4, 4, 1, 1, 1, 1}, Start: []int32{3, 5}},
			[][2]int32{{4, 6}, {3, 3}}, 3 + 9, 2 + 4, 2 + 10, 10,
		},
	} {
		for _, ride := range c.rides {
			c.tree.Requests = append(c.tree.Requests, replay.Request{Pickup: ride[0], Dropoff: ride[1]})
		}
		r := run(t, engine.Input{Trace: c.tree.Trace()}, replay.Params{})
		dc, opt := r.Result("dc"), r.Result("opt")
		got := [5]int64{*dc.TreeCost, *dc.UpwardCost, *dc.GroundCost, *opt.TreeCost, *opt.GroundCost}
		if want := [5]int64{c.dc, c.upward, c.dcOnGround, c.least, c.least}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

// LEMON's network simplex finds these optima on the exported trees.
func TestKnownOptimaOfACity(t *testing.T) {
	trace, err := importers.City(2000, 1)
	if err != nil {
		t.Fatal(err)
	}
	for taxis, want := range map[int]int64{10: 11_529_070, 100: 7_457_256} {
		r := run(t, engine.Input{Trace: trace}, replay.Params{Taxis: taxis, Seed: 1, Optima: replay.TreeOptimum})
		if got := *r.Result("opt").TreeCost; got != want {
			t.Errorf("%d taxis: the optimum is %d, want %d", taxis, got, want)
		}
	}
}

func binomial(n, k int64) int64 {
	if k == 0 {
		return 1
	}
	return binomial(n-1, k-1) * n / k
}

// certified runs a worst case, and proves its bound.
func certified(t *testing.T, trace *replay.Trace, err error) *replay.Run {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	r := run(t, engine.Input{Trace: trace}, replay.Params{Policies: []string{"dc"}, Optima: replay.TreeOptimum})
	if c, err := engine.Certify(t.Context(), r, false); err != nil || !c.Holds {
		t.Errorf("%s: the proof does not hold: %v", trace.Source, err)
	}
	return r
}

func TestTreeWorstMeetsItsTheorem(t *testing.T) {
	stated := map[[2]int64]int64{{2, 4}: 15, {3, 3}: 29, {4, 4}: 107, {5, 4}: 207}
	for k := int64(1); k <= 5; k++ {
		for d := int64(1); d <= 4; d++ {
			want := 2*binomial(k+d-2, d) + 1
			for h := int64(1); h < d; h++ {
				want += 4 * binomial(k+h-2, h)
			}
			if figure, ok := stated[[2]int64{k, d}]; ok && figure != want {
				t.Fatalf("the formula gives %d at k=%d, d=%d, not %d", want, k, d, figure)
			}
			trace, err := importers.TreeWorst(int(k), int(d), 3)
			r := certified(t, trace, err)
			if dc, opt := *r.Result("dc").TreeCost, *r.Result("opt").TreeCost; dc != 3*want || opt != 3 || r.Params.Taxis != int(k) || r.Metric.Depth != int(d) {
				t.Errorf("k=%d, d=%d: DC %d and optimum %d, want %d and 3", k, d, dc, opt, 3*want)
			}
			if bounds, err := engine.BoundsFor(int(k), int(d)); err != nil || bounds.TreeLower.Int64() != want {
				t.Errorf("k=%d, d=%d: the lower bound is %v, want %d; %v", k, d, bounds.TreeLower, want, err)
			}
		}
	}
}

func TestHSTWorstNearsItsBound(t *testing.T) {
	for _, c := range []struct {
		k, d, alpha, bound int
		ratio              float64
	}{{3, 2, 16, 6, 5.82}, {3, 2, 50, 6, 5.94}, {3, 3, 8, 7, 6.40}, {1, 3, 2, 1, 1}, {4, 1, 2, 4, 4}, {4, 3, 5, 14, 11}, {2, 4, 9, 3, 2.8}} {
		trace, err := importers.HSTWorst(c.k, c.d, c.alpha, 3)
		r := certified(t, trace, err)
		dc, least := r.Result("dc"), int64(3*c.bound)*int64(math.Pow(float64(c.alpha-1), float64(c.d-1)))
		ratio := float64(*dc.TreeCost) / float64(*r.Result("opt").TreeCost)
		if *dc.UpwardCost < least || math.Round(ratio*100)/100 < c.ratio || ratio > float64(c.bound) || dc.Bound != strconv.Itoa(c.bound) {
			t.Errorf("%+v: ratio %.4f, bound %s, upward cost %d of at least %d", c, ratio, dc.Bound, *dc.UpwardCost, least)
		}
	}
}

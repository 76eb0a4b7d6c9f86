package engine_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

func run(t *testing.T, in engine.Input, params replay.Params) *replay.Run {
	t.Helper()
	r, err := engine.Run(t.Context(), in, params)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCostsScaleWithHugeEdges(t *testing.T) {
	const factor = 1_000_000_000_000
	treetest.Each(t, 20, treetest.Size{Vertices: 14, Weight: 6, Taxis: 5, Rides: 25}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		small := run(t, engine.Input{Trace: c.Trace()}, replay.Params{})
		for v := range c.Weights {
			c.Weights[v] *= factor
		}
		large := run(t, engine.Input{Trace: c.Trace()}, replay.Params{})
		for _, name := range []string{"dc", "opt"} {
			if got, want := *large.Result(name).TreeCost, *small.Result(name).TreeCost*factor; got != want {
				t.Errorf("%s costs %d, want %d", name, got, want)
			}
		}
	})
}

func TestBoundThatApplies(t *testing.T) {
	binary := []int32{-1, 0, 0, 1, 1, 2, 2}
	for _, c := range []struct {
		name    string
		weights []int64
		ride    replay.Request
		taxis   int
		proof   replay.Proof
		bound   string
	}{
		{"rides that stay put", []int64{0, 4, 4, 1, 1, 1, 1}, replay.Request{Pickup: 1, Dropoff: 1}, 5, "server", "5"},
		{"leaves of an HST", []int64{0, 4, 4, 1, 1, 1, 1}, replay.Request{Pickup: 3, Dropoff: 6}, 5, "hst", "15"},
		{"inside an HST", []int64{0, 4, 4, 1, 1, 1, 1}, replay.Request{Pickup: 3, Dropoff: 2}, 3, "tree", "17"},
		{"uneven level", []int64{0, 4, 4, 1, 1, 1, 2}, replay.Request{Pickup: 3, Dropoff: 6}, 2, "tree", "7"},
		{"one taxi", []int64{0, 4, 4, 1, 1, 1, 2}, replay.Request{Pickup: 3, Dropoff: 6}, 1, "tree", "1"},
	} {
		trace := treetest.Case{Parents: binary, Weights: c.weights, Start: make([]int32, c.taxis), Requests: []replay.Request{c.ride}}.Trace()
		r := run(t, engine.Input{Trace: trace}, replay.Params{})
		if r.Proof != c.proof || r.Result("dc").Bound != c.bound {
			t.Errorf("%s: proof %s with bound %s, want %s with %s", c.name, r.Proof, r.Result("dc").Bound, c.proof, c.bound)
		}
	}
}

func TestBoundOutgrowsInt64(t *testing.T) {
	c := treetest.Case{Parents: []int32{-1}, Weights: []int64{0}, Start: make([]int32, 3), Requests: []replay.Request{{Pickup: 0, Dropoff: 1}}}
	for v := range int32(100) {
		c.Parents, c.Weights = append(c.Parents, v), append(c.Weights, 1)
	}
	want := new(big.Int).Lsh(big.NewInt(6), 100) // 2k(k−1)^d − 3k + 2 at k = 3
	want.Sub(want, big.NewInt(7))
	if got := run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("dc").Bound; got != want.String() {
		t.Errorf("bound %s, want %s", got, want)
	}
}

func TestOverflowIsRefused(t *testing.T) {
	for _, weight := range []int64{math.MaxInt64, math.MaxInt64 / 9} {
		c := treetest.Case{Parents: []int32{-1, 0, 0}, Weights: []int64{0, weight, weight}, Start: []int32{1}}
		c.Requests = slices.Repeat([]replay.Request{{Pickup: 2, Dropoff: 1}}, 10)
		if _, err := engine.Run(t.Context(), engine.Input{Trace: c.Trace()}, replay.Params{}); err == nil || !strings.Contains(err.Error(), "overflow") {
			t.Errorf("weight %d: got %v, want an overflow error", weight, err)
		}
	}
}

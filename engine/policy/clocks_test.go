package policy_test

import (
	"math"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

func TestClocksExpectedCost(t *testing.T) {
	for _, distances := range [][]int64{{5}, {1, 9}, {9, 1}, {2, 30, 90}, {7, 3, 40, 200}} {
		c := treetest.Case{Parents: []int32{-1}, Weights: append([]int64{0}, distances...), Requests: []replay.Request{{}}}
		var rate float64
		for i, d := range distances {
			c.Parents, c.Start = append(c.Parents, 0), append(c.Start, int32(i+1))
			rate += max(1, 2*math.Pow(3, float64(i-1))) / float64(d)
		}
		want := math.Pow(3, float64(len(distances)-1)) / rate
		if mean, margin := firstRide(t, c, "clocks", func(taxi int32) float64 { return float64(distances[taxi]) }); math.Abs(mean-want) > margin {
			t.Errorf("%v: mean cost %.2f ± %.2f, want %.2f", distances, mean, margin, want)
		}
	}
}

func TestClocksCopeWithLargeFleets(t *testing.T) {
	c := treetest.Case{Parents: []int32{-1, 0}, Weights: []int64{0, 1}, Start: slices.Repeat([]int32{1}, 2000), Requests: []replay.Request{{}}}
	c.Start[700] = 0
	if got := run(t, engine.Input{Trace: c.Trace()}, replay.Params{Policies: []string{"clocks"}}).Results[0].OnGround.Taxis[0]; got != 700 {
		t.Errorf("taxi %d served, though taxi 700 stands at the pickup", got)
	}
}

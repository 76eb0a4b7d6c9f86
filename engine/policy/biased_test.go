package policy_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

// Both taxis start at one place, so the bound has no additive term. A random search makes the ratio as bad as it can.
func TestBiasedStaysWithinNine(t *testing.T) {
	for _, ground := range []replay.GroundKind{replay.GroundStraight, replay.GroundL1} {
		rng, worst := rand.New(rand.NewPCG(1, 1)), 0.0
		point := func() replay.Point {
			return replay.Point{X: float64(rng.IntN(1 << rng.IntN(7))), Y: float64(rng.IntN(3))}
		}
		rides := make([]replay.Ride, 14)
		for range 3000 {
			trace := &replay.Trace{Rides: slices.Clone(rides)}
			trace.Space = replay.Plane
			for range 2 {
				i := rng.IntN(len(rides))
				from := []replay.Point{point(), rides[rng.IntN(len(rides))].To}[rng.IntN(2)]
				trace.Rides[i] = replay.Ride{From: from, To: []replay.Point{point(), from}[rng.IntN(2)]}
			}
			in := engine.Input{Trace: trace, Scope: replay.Scope{Ground: ground}, Start: slices.Repeat([]replay.Place{{Located: true}}, 2)}
			r := run(t, in, replay.Params{Policies: []string{"biased"}, Optima: replay.GroundOptimum})
			cost, opt := *r.Result("biased").GroundCost, *r.Result("opt").GroundCost
			if cost > 9*opt {
				t.Fatalf("it costs %d, and the optimum %d: %v", cost, opt, trace.Rides)
			}
			if ratio := float64(cost) / float64(max(1, opt)); ratio >= worst {
				worst, rides = ratio, trace.Rides
			}
		}
		if worst < 3 {
			t.Errorf("the search got no further than %v", worst)
		}
	}
}

// On a line, the taxis' true positions are numbers.
func TestBiasedOnALine(t *testing.T) {
	treetest.Each(t, 30, treetest.Size{Vertices: 12, Weight: 9, Taxis: 2, Rides: 30}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		distance, end := c.Distance(), int32(0)
		for v := range int32(len(c.Parents)) {
			if distance(0, v) > distance(0, end) {
				end = v
			}
		}
		if t.Name() != "TestBiasedOnALine/line" || len(c.Start) != 2 {
			return
		}
		x := func(v int32) float64 { return float64(distance(end, v)) }
		got := run(t, engine.Input{Trace: c.Trace()}, replay.Params{Policies: []string{"biased"}}).Result("biased").OnGround.Taxis
		at, active := [2]float64{x(c.Start[0]), x(c.Start[1])}, int32(0)
		for i, ride := range c.Requests {
			slow, fast := x(ride.Pickup)-at[active], x(ride.Pickup)-at[1-active]
			slowTime, fastTime := max(slow, -slow), max(fast, -fast)/2
			if fastTime <= slowTime {
				at[active] += max(-fastTime, min(slow, fastTime))
				active = 1 - active
			} else {
				at[1-active] += max(-2*slowTime, min(fast, 2*slowTime))
			}
			if at[active] = x(ride.Dropoff); got[i] != active {
				t.Fatalf("ride %d goes to taxi %d, want %d", i+1, got[i], active)
			}
		}
	})
}

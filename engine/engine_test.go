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

func TestDoubleCoverageMatchesUnitSteps(t *testing.T) {
	treetest.Each(t, 150, treetest.Size{Vertices: 14, Weight: 6, Taxis: 7, Rides: 25}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		dc := run(t, engine.Input{Trace: c.Trace()}, replay.Params{Optima: replay.NoOptimum}).Result("dc")
		cost, upward, servers := c.UnitStepDC(nil)
		if *dc.TreeCost != cost || *dc.UpwardCost != upward || !slices.Equal(dc.OnGround.Taxis, servers) {
			t.Errorf("got cost %d, upward %d, taxis %v; want %d, %d, %v", *dc.TreeCost, *dc.UpwardCost, dc.OnGround.Taxis, cost, upward, servers)
		}
	})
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

func TestTreeOptimumMatchesBruteForce(t *testing.T) {
	treetest.Each(t, 120, treetest.Size{Vertices: 12, Weight: 6, Taxis: 4, Rides: 8}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		got := *run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt").TreeCost
		if want := treetest.BruteForce(c.Distance(), c.Start, c.Requests, nil); got != want {
			t.Errorf("optimum %d, want %d", got, want)
		}
	})
}

func TestTreeOptimumMatchesDenseAssignment(t *testing.T) {
	treetest.Each(t, 12, treetest.Size{Vertices: 80, Weight: 50, Taxis: 12, Rides: 400}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		got := *run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt").TreeCost
		if want := treetest.Hungarian(c.Tree(t).Distance, c.Start, c.Requests, nil); got != want {
			t.Errorf("optimum %d, want %d", got, want)
		}
	})
}

func TestAssignmentsAddUpToTheOptimum(t *testing.T) {
	treetest.Each(t, 10, treetest.Size{Vertices: 20, Weight: 9, Taxis: 5, Rides: 60}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		opt := run(t, engine.Input{Trace: c.Trace()}, replay.Params{}).Result("opt")
		at, distance, total := slices.Clone(c.Start), c.Distance(), int64(0)
		for i, taxi := range opt.OnTree.Taxis {
			total, at[taxi] = total+distance(at[taxi], c.Requests[i].Pickup), c.Requests[i].Dropoff
		}
		if total != *opt.TreeCost || total != *opt.GroundCost {
			t.Errorf("the assignment costs %d, and the optima are %d and %d", total, *opt.TreeCost, *opt.GroundCost)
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

func mapTrace(rides ...[4]float64) *replay.Trace {
	trace := &replay.Trace{}
	trace.Name, trace.Space = "map", replay.Degrees
	for i, r := range rides {
		trace.Rides = append(trace.Rides, replay.Ride{
			PickupTime: replay.Time(i * 1000), DropoffTime: replay.NoTime,
			From: replay.Point{X: r[1], Y: r[0]}, To: replay.Point{X: r[3], Y: r[2]},
		})
	}
	return trace
}

// At 45° on WGS 84, a degree of latitude is 111,132 m and one of longitude 78,847 m.
func TestDegreesBecomeMetres(t *testing.T) {
	for _, c := range []struct {
		ride [4]float64
		want int64
	}{
		{[4]float64{44.95, 7, 45.05, 7}, 11113},
		{[4]float64{45, 7, 45, 7.1}, 7885},
		{[4]float64{-45, 179.95, -45, -179.95}, 7885},
	} {
		got := run(t, engine.Input{Trace: mapTrace(c.ride), Scope: replay.Scope{Cell: 1}}, replay.Params{}).GroundLoaded
		if got < c.want-1 || got > c.want+1 {
			t.Errorf("%v is %d m long, want %d", c.ride, got, c.want)
		}
	}
}

func TestSnappingErrorStaysWithinTheCell(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var rides [][4]float64
	for range 2000 {
		rides = append(rides, [4]float64{50 + rng.Float64()/20, 8 + rng.Float64()/20, 50 + rng.Float64()/20, 8 + rng.Float64()/20})
	}
	m := run(t, engine.Input{Trace: mapTrace(rides...), Scope: replay.Scope{Cell: 200}}, replay.Params{Optima: replay.NoOptimum}).Metric
	// A uniform point lies 0.3826 of a square's side from its centre, on average.
	if math.Abs(*m.SnapMean-76.5) > 3 || *m.SnapMax > 200/math.Sqrt2 {
		t.Errorf("snapping error has mean %.1f and maximum %.1f", *m.SnapMean, *m.SnapMax)
	}
}

func TestScopeSelectsRides(t *testing.T) {
	trace := mapTrace(slices.Repeat([][4]float64{{1, 1, 1, 1.01}}, 10)...)
	scope := replay.Scope{From: new(replay.Time(2000)), Until: new(replay.Time(7000))}
	if got := run(t, engine.Input{Trace: trace, Scope: scope}, replay.Params{}).Instance.Demand.Seq; !slices.Equal(got, []int32{2, 3, 4, 5, 6}) {
		t.Errorf("from and until took rides %v", got)
	}
	scope.Limit = 2
	if got := run(t, engine.Input{Trace: trace, Scope: scope}, replay.Params{}).Instance.Demand.Seq; !slices.Equal(got, []int32{2, 3}) {
		t.Errorf("the limit took rides %v", got)
	}
}

package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/policy"
)

// town is a random instance on a plane, and all that a test needs to check it.
type town struct {
	engine.Input
	taxis int
	free  []int32 // nil unless timed
}

// newTown has rides that drift east, so that taxis must come back from afar.
func newTown(seed uint64, rides, side, spare int) town {
	rng := rand.New(rand.NewPCG(seed, 2))
	trace := &replay.Trace{}
	trace.Name, trace.Space = "town", replay.Plane
	point := func(x int) replay.Point { return replay.Point{X: float64(x), Y: float64(rng.IntN(side))} }
	now := replay.Time(0)
	for range 1 + rng.IntN(rides) {
		now += replay.Time(rng.IntN(3))
		trace.Rides = append(trace.Rides, replay.Ride{
			PickupTime: now, DropoffTime: now + replay.Time(rng.IntN(spare+2)),
			From: point(min(rng.IntN(side), rng.IntN(side))), To: point(rng.IntN(side)),
		})
	}
	t := town{Input: engine.Input{Trace: trace}, taxis: 1 + rng.IntN(spare)}
	t.Scope.Ground, t.Scope.Timed = []replay.GroundKind{replay.GroundStraight, replay.GroundL1}[seed%2], seed%4 >= 2
	if t.Scope.Timed {
		busy := make([]int, len(trace.Rides))
		for i, r := range trace.Rides {
			next := i + 1
			for ; next < len(busy) && trace.Rides[next].PickupTime < r.DropoffTime; next++ {
				busy[next]++
			}
			t.free = append(t.free, int32(next))
		}
		t.taxis = slices.Max(busy) + 1 + rng.IntN(spare)/2
	}
	return t
}

func (w town) run(t *testing.T, policies ...string) *replay.Run {
	t.Helper()
	return run(t, w.Input, replay.Params{Taxis: w.taxis, Seed: 1, Depth: 3, Policies: append([]string{}, policies...)})
}

func distanceIn(r *replay.Run) func(a, b int32) int64 {
	return func(a, b int32) int64 {
		p, q := r.Instance.Demand.Places[a].At, r.Instance.Demand.Places[b].At
		if r.Scope.Ground == replay.GroundL1 {
			return int64(math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y))
		}
		return int64(math.Ceil(math.Sqrt((p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y))))
	}
}

func TestGroundOptimumMatchesBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		w := newTown(seed, 8, 12, 3)
		r := w.run(t)
		if got, want := *r.Result("opt").GroundCost, treetest.BruteForce(distanceIn(r), r.Instance.Start, r.Instance.Demand.Requests, w.free); got != want {
			t.Fatalf("seed %d: optimum %d, want %d", seed, got, want)
		}
	}
}

// These have far more places than a shortlist holds.
func TestOptimaMatchDenseAssignment(t *testing.T) {
	for seed := range uint64(12) {
		w := newTown(seed, 700, []int{15, 5000, 900_000_000}[seed%3], 60)
		r := w.run(t)
		in, opt := r.Instance, r.Result("opt")
		if want := treetest.Hungarian(distanceIn(r), in.Start, in.Demand.Requests, w.free); *opt.GroundCost != want {
			t.Errorf("seed %d: ground optimum %d, want %d", seed, *opt.GroundCost, want)
		}
		tree := treetest.Case{Parents: in.Tree.Parents, Weights: in.Tree.Weights}.Tree(t)
		if want := treetest.Hungarian(tree.Distance, in.Start, in.Demand.Requests, w.free); *opt.TreeCost != want {
			t.Errorf("seed %d: tree optimum %d, want %d", seed, *opt.TreeCost, want)
		}
	}
}

// TestConformance is what every built-in policy must pass.
func TestConformance(t *testing.T) {
	for _, listed := range policy.All() {
		name := strings.NewReplacer(":W", ":4", ":POLICY", ":nearest").Replace(listed.Name)
		if name == replay.Logged || listed.Suits != nil { // these have tests of their own
			continue
		}
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(60) {
				w := newTown(seed, 60, 30, 6)
				r := w.run(t, name)
				got, opt := r.Result(name), r.Result("opt")
				if cost := w.audit(t, r, got.OnGround); cost != *got.GroundCost || cost < *opt.GroundCost || *got.TreeCost < *opt.TreeCost || cost > *got.TreeCost {
					t.Fatalf("seed %d: ground cost %d, reported as %d; tree cost %d; optima %d and %d", seed, cost, *got.GroundCost, *got.TreeCost, *opt.GroundCost, *opt.TreeCost)
				}
				if w.audit(t, r, opt.OnGround) != *opt.GroundCost || (got.Bound != "") != (name == "dc" && w.free == nil) {
					t.Fatalf("seed %d: the optimum's assignment does not add up, or the bound %q is out of place", seed, got.Bound)
				}
				if again := w.run(t, "clocks", name).Result(name); !reflect.DeepEqual(again.OnGround, got.OnGround) {
					t.Fatalf("seed %d: beside another policy it decides otherwise", seed)
				}
			}
		})
		t.Run(name+" does not see ahead", func(t *testing.T) {
			treetest.Each(t, 10, treetest.Size{Vertices: 12, Weight: 5, Taxis: 4, Rides: 30}, func(t *testing.T, c treetest.Case, rng *rand.Rand) {
				if listed.NeedsHST && !strings.HasSuffix(t.Name(), "/hst") {
					return
				}
				taxis := func() []int32 {
					return run(t, engine.Input{Trace: c.Trace()}, replay.Params{Policies: []string{name}}).Result(name).OnGround.Taxis
				}
				known := len(c.Requests) / 8 * 4
				before, later := taxis(), c.Requests[known:]
				rng.Shuffle(len(later), func(i, j int) { later[i], later[j] = later[j], later[i] })
				if after := taxis(); !slices.Equal(after[:known], before[:known]) {
					t.Errorf("later rides changed %v to %v", before[:known], after[:known])
				}
			})
		})
	}
}

// audit drives an assignment, and returns its cost.
func (w town) audit(t *testing.T, r *replay.Run, a *replay.Assignment) (cost int64) {
	t.Helper()
	at, ready, distance := slices.Clone(r.Instance.Start), make([]int32, w.taxis), distanceIn(r)
	for i, ride := range r.Instance.Demand.Requests {
		taxi := a.Taxis[i]
		if int(ready[taxi]) > i || a.Approaches[i] != distance(at[taxi], ride.Pickup) {
			t.Errorf("ride %d: taxi %d is busy, or its approach is not %d", i, taxi, a.Approaches[i])
		}
		if cost, at[taxi] = cost+a.Approaches[i], ride.Dropoff; w.free != nil {
			ready[taxi] = w.free[i]
		}
	}
	return cost
}

func TestBatchOverTheWholeTraceIsTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		r := newTown(seed, 150, 1000, 20).run(t, "batch:150")
		if got, want := *r.Result("batch:150").GroundCost, *r.Result("opt").GroundCost; got != want {
			t.Errorf("seed %d: batch costs %d, want %d", seed, got, want)
		}
	}
}

func TestTimedDoubleCoverageMatchesUnitSteps(t *testing.T) {
	for seed := uint64(2); seed < 200; seed += 4 {
		w := newTown(seed, 25, 8, 5)
		r := w.run(t, "dc")
		in := r.Instance
		want, _, servers := treetest.Case{Parents: in.Tree.Parents, Weights: in.Tree.Weights, Start: in.Start, Requests: in.Demand.Requests}.UnitStepDC(w.free)
		if dc := r.Result("dc"); *dc.TreeCost != want || !slices.Equal(dc.OnGround.Taxis, servers) {
			t.Errorf("seed %d: cost %d, want %d", seed, *dc.TreeCost, want)
		}
	}
}

// firstRide returns the mean of a figure of who serves a case's first ride,
// over many seeds, and four standard errors of it.
func firstRide(t *testing.T, c treetest.Case, name string, figure func(taxi int32) float64) (mean, margin float64) {
	t.Helper()
	const draws = 1000
	study, err := engine.Prepare(t.Context(), engine.Input{Trace: c.Trace(), Scope: replay.Scope{Limit: 1}})
	if err != nil {
		t.Fatal(err)
	}
	var params []replay.Params
	for seed := range int64(draws) {
		params = append(params, replay.Params{Seed: seed, Policies: []string{name}, Optima: replay.NoOptimum})
	}
	jobs, err := study.Plan(t.Context(), params...)
	if err != nil {
		t.Fatal(err)
	}
	var sum, squares float64
	err = engine.Execute(t.Context(), jobs, engine.Options{}, func(r *replay.Run) error {
		x := figure(r.Results[0].OnGround.Taxis[0])
		sum, squares = sum+x, squares+x*x
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	mean = sum / draws
	return mean, 4*math.Sqrt(max(0, squares/draws-mean*mean)/draws) + 1e-9
}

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

func TestFlowIsPaidForByTheMatching(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 3))
		c := treetest.Random(rng, "hst", treetest.Size{Weight: 9, Taxis: 3, Rides: 4})
		pickup, distance := c.Requests[0].Pickup, c.Tree(t).Distance
		offline := []int32{pickup}
		for _, v := range c.Start[1:] { // an offline fleet that is nearly matched leaves the least to spare
			offline = append(offline, []int32{v, v, c.Requests[len(c.Requests)-1].Dropoff}[rng.IntN(3)])
		}
		mean, margin := firstRide(t, c, "flow", func(taxi int32) float64 {
			after := slices.Clone(c.Start)
			after[taxi] = pickup
			change := treetest.Matching(distance, after, offline) - treetest.Matching(distance, c.Start, offline)
			return float64(distance(c.Start[taxi], pickup) + (1<<len(after)-1)*change)
		})
		if mean > margin {
			t.Errorf("seed %d: cost plus change in potential is %.2f ± %.2f", seed, mean, margin)
		}
	}
}

// From the pickup's parent, taxi 0 lies 1 away. Taxis 1 and 2 lie behind
// 2 + 2 + (1 ∥ 1) = 4.5. The currents are as 4.5 to 1.
func TestFlowSplitsLikeACurrent(t *testing.T) {
	c := treetest.Case{Parents: []int32{-1, 0, 0, 1, 1, 2, 2}, Weights: []int64{0, 2, 2, 1, 1, 1, 1}, Start: []int32{4, 5, 6}, Requests: []replay.Request{{Pickup: 3, Dropoff: 3}}}
	for taxi, want := range []float64{9.0 / 11, 1.0 / 11, 1.0 / 11} {
		served := func(t int32) float64 { return map[bool]float64{true: 1}[int(t) == taxi] }
		if mean, margin := firstRide(t, c, "flow", served); math.Abs(mean-want) > margin {
			t.Errorf("taxi %d serves with probability %.3f, want %.3f", taxi, mean, want)
		}
	}
}

type scripted func(policy.Fleet) policy.Decision

func (s scripted) Choose(_ context.Context, _ replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	return s(fleet), nil
}

func TestEngineKeepsPoliciesHonest(t *testing.T) {
	trace := treetest.Case{Parents: []int32{-1, 0}, Weights: []int64{0, 5}, Start: []int32{1, 1}, Requests: []replay.Request{{}, {}}}.Trace()
	trace.Rides[0].PickupTime, trace.Rides[0].DropoffTime, trace.Rides[1].PickupTime = 0, 9, 1
	move := func(distance int64) scripted {
		return func(policy.Fleet) policy.Decision {
			return policy.Decision{Moves: []policy.Move{{Taxi: 1, Distance: distance}}}
		}
	}
	for i, c := range []struct {
		want   string
		script scripted
	}{
		{"ride 1: the policy chose taxi 2", func(policy.Fleet) policy.Decision { return policy.Decision{Taxi: 2} }},
		{"ride 2: the policy chose taxi 0", func(policy.Fleet) policy.Decision { return policy.Decision{} }},
		{"not on the way", move(-1)},
		{"not on the way", move(6)},
		{"out of range", func(f policy.Fleet) policy.Decision { return policy.Decision{Taxi: f.Booked()[0].Free} }},
	} {
		cheat := policy.Definition{Name: fmt.Sprint("cheat", i), New: func(policy.Setup) policy.Policy { return c.script }}
		in := engine.Input{Trace: trace, Scope: replay.Scope{Timed: true}, Policies: []policy.Definition{cheat}}
		if _, err := engine.Run(t.Context(), in, replay.Params{Policies: []string{cheat.Name}}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

type closing struct {
	scripted
	close func() error
}

func (c closing) Close() error { return c.close() }

func TestPoliciesAreOpenedAndClosed(t *testing.T) {
	trace := treetest.Case{Parents: []int32{-1}, Weights: []int64{0}, Start: []int32{0}, Requests: []replay.Request{{}}}.Trace()
	good := func(policy.Fleet) policy.Decision { return policy.Decision{} }
	for _, c := range []struct {
		script            scripted
		errOpen, errClose error
		want              string
		closes            int
	}{
		{good, nil, nil, "<nil>", 1},
		{good, errors.New("no licence"), nil, "policy mine: no licence", 0},
		{good, nil, errors.New("log lost"), "policy mine: log lost", 1},
		{func(policy.Fleet) policy.Decision { return policy.Decision{Taxi: 7} }, nil, errors.New("log lost"), "chose taxi 7", 1},
		{func(policy.Fleet) policy.Decision { panic("boom") }, nil, nil, "boom", 1},
	} {
		closes := 0
		mine := policy.Definition{Name: "mine", Open: func(context.Context, policy.Setup) (policy.Policy, error) {
			return closing{c.script, func() error { closes++; return c.errClose }}, c.errOpen
		}}
		_, err := engine.Run(t.Context(), engine.Input{Trace: trace, Policies: []policy.Definition{mine}}, replay.Params{Policies: []string{"mine"}})
		if !strings.Contains(fmt.Sprint(err), c.want) || closes != c.closes {
			t.Errorf("got %v and %d closes, want %q and %d", err, closes, c.want, c.closes)
		}
	}
}

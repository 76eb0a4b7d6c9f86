package engine_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

// withoutPlans returns a run as formats 1 and 2 hold it.
func withoutPlans(r *replay.Run, trace *replay.Trace) *replay.Run {
	old := *r
	old.Instance = &replay.Instance{Demand: r.Instance.Demand, Tree: r.Instance.Tree, Start: r.Instance.Start, Trace: trace}
	old.Results = slices.Clone(r.Results)
	for i := range old.Results {
		old.Results[i].Plan = nil
	}
	return &old
}

func expectRestored(t *testing.T, in engine.Input, params replay.Params, needsSource bool) {
	t.Helper()
	want := run(t, in, params)
	got, asked := withoutPlans(want, in.Trace), false
	err := engine.RestorePlans(t.Context(), got, func() (engine.Input, error) {
		asked = true
		return in, nil
	})
	if err != nil || asked != needsSource || !reflect.DeepEqual(got.Results, want.Results) {
		t.Fatalf("on %s: asked for the source: %v; %v", want.Scope.Ground, asked, err)
	}
}

func TestRestoredPlansAreTheSimulators(t *testing.T) {
	for seed := range uint64(40) {
		for _, w := range []treetest.Town{treetest.NewTown(seed, 60, 30, 6), treetest.NewStreetTown(seed)} {
			expectRestored(t, engine.Input{Trace: w.Trace, Scope: w.Scope}, w.Params("dc", "nearest"), false)
		}
		w, in := oneWayTown(seed)
		expectRestored(t, in, w.Params("dc", "nearest"), true)

		in.Roads, in.Scope.Ground, in.Trace.DistanceUnit = nil, replay.GroundTrips, 1
		for i := range in.Trace.Rides {
			in.Trace.Rides[i].Distance = float64(3 + i%4)
		}
		expectRestored(t, in, w.Params("dc", "nearest"), true)
	}
	treetest.Each(t, 5, treetest.Size{Vertices: 20, Weight: 9, Taxis: 3, Rides: 12}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		expectRestored(t, engine.Input{Trace: c.Trace()}, replay.Params{}, false)
		expectRestored(t, engine.Input{Trace: c.Trace()}, replay.Params{Depth: 2}, true)
	})
}

func TestOtherRoadsRestoreNothing(t *testing.T) {
	w, in := oneWayTown(1)
	old := withoutPlans(run(t, in, w.Params("nearest")), in.Trace)
	for i := range in.Roads.Edges {
		in.Roads.Edges[i].Metres++
	}
	err := engine.RestorePlans(t.Context(), old, func() (engine.Input, error) { return in, nil })
	if err == nil || old.Results[0].Plan != nil {
		t.Errorf("got %v, and the plan %v", err, old.Results[0].Plan)
	}
}

// Without the ground, a leg may lack a taxi, a place or a distance, but has nothing wrong.
func TestLegsWithoutTheGroundGuessNothing(t *testing.T) {
	gaps := 0
	for seed := range uint64(40) {
		w := treetest.NewStreetTown(seed)
		r := run(t, engine.Input{Trace: w.Trace, Scope: w.Scope}, w.Params("nearest"))
		old := withoutPlans(r, w.Trace)
		got, want := slices.Collect(old.PlanOf(&old.Results[0]).Legs()), slices.Collect(r.Results[0].Plan.Legs())
		for i := range min(len(got), len(want)) {
			if got[i].From == replay.Unknown {
				got[i].From = want[i].From
				gaps++
			}
			switch got[i].Kind {
			case replay.MoveLeg:
				want[i].Taxi = replay.Unknown
			case replay.RideLeg:
				want[i].Distance = replay.Unknown
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got\n%v\nwant\n%v", seed, got, want)
		}
	}
	if gaps == 0 {
		t.Error("no town had a move")
	}
}

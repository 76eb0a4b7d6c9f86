package engine_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

var nearestAlone = replay.Params{Policies: []string{"nearest"}, Optima: replay.NoOptimum}

// Every ride is 3 km long, or has no length.
func speedsTrace(t *testing.T) *replay.Trace {
	return dayTrace(t, "2024-03-04", slices.Concat(
		slices.Repeat([]string{"8:01 8:11 0 3000"}, 10), slices.Repeat([]string{"8:02 8:22 3000 0"}, 10), // 12 km/h together
		[]string{"8:03 8:03 0 3000", "8:04 12:00 0 3000", "8:05 8:04 0 3000", "8:06 10:46 0 3000", "8:07 8:50 0 0"},
		[]string{"9:01 9:04 0 3000"},
		slices.Repeat([]string{"10:01 10:07 0 3000"}, 20),
	)...)
}

func TestEachHourHasTheSpeedOfItsRides(t *testing.T) {
	r := run(t, engine.Input{Trace: speedsTrace(t), Scope: replay.Scope{LogSpeed: true}}, nearestAlone)
	// The one ride at 9 borrows from both sides: 123 km in 423 minutes. So does the hour opposite.
	for hour, want := range map[int]float64{8: 12, 9: 17.45, 10: 30, 3: 12, 15: 30, 21: 17.14} {
		if r.Speeds[hour] != want {
			t.Errorf("hour %d has %v km/h, want %v", hour, r.Speeds[hour], want)
		}
	}
	expectNotes(t, r, "12 to 30 km/h", "leave out 4 of the rides", "1 of the hours")
}

func TestSpeedsGoByTheLogsOwnClock(t *testing.T) {
	trace := speedsTrace(t)
	trace.Offsets = []replay.Offset{{Ride: 0, Minutes: -300}, {Ride: 26, Minutes: -240}}
	r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{LogSpeed: true, Notice: replay.Hour}}, nearestAlone)
	if r.Speeds[3] != 12 || r.Speeds[6] != 30 {
		t.Errorf("got %v", r.Speeds)
	}
	for leg := range r.Results[0].Plan.Legs() {
		if leg.Kind == replay.ApproachLeg && leg.Ride >= 26 && leg.Arrive-leg.Depart != replay.Time(120*leg.Distance) {
			t.Errorf("%+v is not at 30 km/h", leg)
		}
	}
}

func expectNotes(t *testing.T, r *replay.Run, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if notes := strings.Join(r.Notes, " "); !strings.Contains(notes, part) {
			t.Errorf("%q is missing from: %s", part, notes)
		}
	}
}

func TestWithoutDropoffTimesRidesTakeTheirDistance(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:00 0 3000", "8:20 8:20 3000 0")
	trace.Rides[0].DropoffTime, trace.Rides[1].DropoffTime = replay.NoTime, replay.NoTime
	studies, err := engine.PrepareEach(t.Context(), engine.Input{Trace: trace}, replay.Scope{Speed: 6}, replay.Scope{Speed: 9})
	if err != nil || studies[0].LeastFleet() != 2 || studies[1].LeastFleet() != 1 {
		t.Fatalf("got %v, %v", studies, err)
	}
	in := engine.Input{Trace: trace, Scope: replay.Scope{Speed: 6, Wait: 10 * replay.Minute}, Start: []replay.Place{{Located: true}}}
	if r := run(t, in, nearestAlone); *r.Results[0].TotalWait != 10*replay.Minute || r.Results[0].Lost != 0 {
		t.Errorf("got %+v", r.Results[0])
	}
	if _, err := engine.Prepare(t.Context(), engine.Input{Trace: trace, Scope: replay.Scope{LogSpeed: true}}); err == nil || !strings.Contains(err.Error(), "--speed 20") {
		t.Errorf("got %v", err)
	}
}

// The least fleet and the optimum are held against a plain dense assignment, at speeds that change.
func TestTheOptimumIsExactAtTheLogsSpeeds(t *testing.T) {
	changes := 0
	for seed := uint64(1); seed < 120; seed += 2 {
		w := treetest.NewWaitingTown(seed)
		r := run(t, engine.Input{Trace: w.Trace, Scope: w.Scope, Roads: w.Roads}, w.Params())
		if r.Speeds == nil {
			continue
		}
		if r.Speeds[0] != r.Speeds[23] {
			changes++
		}
		opt := r.Result("opt")
		if want := treetest.Optimum(r, w.Trace, w.Distance(r)); want != [2]int64{int64(opt.Lost), *opt.GroundCost} {
			t.Errorf("seed %d: the optimum loses %d and drives %d, want %v", seed, opt.Lost, *opt.GroundCost, want)
		}
		if least := treetest.LeastFleet(r, w.Trace, w.Distance(r)); r.LeastFleet != least {
			t.Errorf("seed %d: the least fleet is %d, want %d", seed, r.LeastFleet, least)
		}
	}
	if changes < 10 {
		t.Errorf("the speed changed in %d towns", changes)
	}
}

func TestRidersWaitOnAGivenTree(t *testing.T) {
	trace := &replay.Trace{
		TraceInfo: replay.TraceInfo{Named: true},
		Places:    []replay.Place{{Name: "a"}, {Name: "b"}},
		Rides:     []replay.Ride{{DropoffTime: 6000, Dropoff: 1}, {PickupTime: 7000, DropoffTime: 13_000, Dropoff: 1}},
		Tree:      &replay.Tree{Names: []string{"a", "b"}, Parents: []int32{-1, 0}, Weights: []int64{0, 3}},
		Start:     []replay.Place{{Name: "a"}},
	}
	if r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{LogSpeed: true, Wait: 9000}}, nearestAlone); *r.Results[0].TotalWait != 6000 {
		t.Errorf("at the log's speed, riders wait %d", *r.Results[0].TotalWait)
	}
	trace.DistanceUnit = 1000
	r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 900, Wait: 12_000}}, nearestAlone)
	if *r.Results[0].TotalWait != 12_000 {
		t.Errorf("for 3 km at 900 km/h, riders wait %d", *r.Results[0].TotalWait)
	}
	expectNotes(t, r, "taken to be 1000 m")
}

package engine_test

import (
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
)

// keyed is all that a run is made from.
type keyed struct {
	engine.Input
	replay.Params
}

// newKeyed has three zones, with positions, logged distances and vehicles, and roads and a tree among them.
func newKeyed() *keyed {
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "t", Digest: "rides", Named: true, Space: replay.Metres, DistanceUnit: 1}}
	roads := &replay.Roads{Edges: []replay.Road{{From: 0, To: 1, Metres: 5}, {From: 1, To: 2, Metres: 7}, {From: 2, To: 0, Metres: 9}}}
	for i, name := range []string{"a", "b", "c"} {
		at := replay.Point{X: float64(100 * i), Y: float64(30 * i * i)}
		outline := [][]replay.Point{{at, {X: at.X + 1, Y: at.Y}, {X: at.X, Y: at.Y + 1}, at}}
		trace.Places = append(trace.Places, replay.Place{Name: name, At: at, Located: true, Detail: &replay.PlaceDetail{Space: replay.Metres, At: at, Outline: outline}})
		roads.Nodes = append(roads.Nodes, replay.Place{Name: name})
	}
	for i := range int32(4) {
		begin := replay.Time(i) * 600_000
		trace.Rides = append(trace.Rides, replay.Ride{PickupTime: begin, DropoffTime: begin + 1000, Pickup: i % 3, Dropoff: (i + 1) % 3, Distance: 8})
		trace.Vehicles = append(trace.Vehicles, i%2)
	}
	tree := &replay.Tree{Names: []string{"a", "b", "c"}, Parents: []int32{-1, 0, 1}, Weights: []int64{0, 2, 3}}
	mine := policy.Definition{Name: "mine", Version: "1"}
	return &keyed{
		engine.Input{Trace: trace, Roads: roads, Tree: tree, Scope: replay.Scope{Ground: replay.GroundStraight}, Policies: []policy.Definition{mine}},
		replay.Params{Taxis: 2, Metric: replay.HST, Policies: []string{"logged", "mine"}},
	}
}

func (k *keyed) job(t *testing.T) *engine.Job {
	t.Helper()
	study, err := engine.Prepare(t.Context(), k.Input)
	if err != nil {
		t.Fatal(err)
	}
	jobs, err := study.Plan(t.Context(), k.Params)
	if err != nil {
		t.Fatal(err)
	}
	return jobs[0]
}

// The changes are named after the fields of Input, Scope and Params, so that a new field is noticed.
func TestEachInputChangesARunsKey(t *testing.T) {
	street := func(k *keyed) { k.Scope.Speed = 15 }
	drawn := func(k *keyed) { k.Params.Policies = []string{"dc"} }
	changes := map[string]func(*keyed){
		"nothing":           func(*keyed) {},
		"Trace":             func(k *keyed) { k.Trace.Digest = "other rides" },
		"Trace unit":        func(k *keyed) { k.Trace.DistanceUnit = 1000 },
		"Trace position":    func(k *keyed) { k.Trace.Places[1].At.Y++ },
		"Trace title":       func(k *keyed) { k.Trace.Places[1].Detail.Title = "Harbour" },
		"Trace vehicles":    func(k *keyed) { k.Trace.Vehicles[3] = 0 },
		"Tree":              func(k *keyed) { k.Tree.Weights[2]++ },
		"Tree parent":       func(k *keyed) { k.Tree.Parents[2] = 0 },
		"Roads":             func(k *keyed) { k.Roads.Edges[0].Metres++ },
		"Roads direction":   func(k *keyed) { k.Roads.Edges[0].OneWay = true },
		"Roads nodes":       func(k *keyed) { k.Roads.Nodes[0].Name, k.Roads.Nodes[1].Name = "b", "a" },
		"Policies":          drawn,
		"Policies order":    func(k *keyed) { slices.Reverse(k.Params.Policies) },
		"Policies version":  func(k *keyed) { k.Input.Policies[0].Version = "2" },
		"Policies volatile": func(k *keyed) { k.Input.Policies[0].Volatile = true },
		"Start":             func(k *keyed) { drawn(k); k.Start = []replay.Place{{Name: "a"}, {Name: "b"}} },
		"Start order":       func(k *keyed) { drawn(k); k.Start = []replay.Place{{Name: "b"}, {Name: "a"}} },
		"From":              func(k *keyed) { k.Scope.From = new(replay.Time(1)) },
		"OnClock": func(k *keyed) {
			k.Scope = replay.Scope{Ground: k.Scope.Ground, From: new(replay.Time(1_300_000)), OnClock: true}
			k.Trace.Offsets = []replay.Offset{{Minutes: 2}}
		},
		"Trace gaps":      func(k *keyed) { k.Trace.AfterSkips = []int32{2, 3} },
		"Until":           func(k *keyed) { k.Scope.Until = new(replay.Time(700_000)) },
		"Limit":           func(k *keyed) { k.Scope.Limit = 3 },
		"Ground":          func(k *keyed) { k.Scope.Ground = replay.GroundL1 },
		"Timed":           func(k *keyed) { k.Scope.Timed = true },
		"Timed times":     func(k *keyed) { k.Scope.Timed = true; k.Trace.Rides[0].DropoffTime++ },
		"Speed":           street,
		"Speed value":     func(k *keyed) { k.Scope.Speed = 16 },
		"Notice":          func(k *keyed) { street(k); k.Scope.Notice = 1000 },
		"Reposition":      func(k *keyed) { street(k); k.Scope.Reposition = replay.NoReposition },
		"Wait":            func(k *keyed) { street(k); k.Scope.Wait = 1000 },
		"Wait value":      func(k *keyed) { street(k); k.Scope.Wait = 2000 },
		"LogSpeed":        func(k *keyed) { k.Scope.LogSpeed = true },
		"LogSpeed clock":  func(k *keyed) { k.Scope.LogSpeed = true; k.Trace.Offsets = []replay.Offset{{Minutes: 60}} },
		"Scatter":         func(k *keyed) { k.Scope.Scatter = true },
		"Scatter zones":   func(k *keyed) { k.Scope.Scatter = true; k.Tree = nil },
		"Scatter outline": func(k *keyed) { k.Scope.Scatter = true; k.Tree = nil; k.Trace.Places[1].Detail.Outline[0][1].X += 50 },
		"Target":          func(k *keyed) { drawn(k); street(k); k.Taxis = 0; k.Target = 90 },
		"Target value":    func(k *keyed) { drawn(k); street(k); k.Taxis = 0; k.Target = 95 },
		"Taxis":           func(k *keyed) { drawn(k); k.Taxis = 3 },
		"Seed":            func(k *keyed) { k.Seed = 2 },
		"Metric":          func(k *keyed) { k.Metric = replay.MST },
		"Depth":           func(k *keyed) { k.Depth = 1 },
		"Alpha":           func(k *keyed) { k.Alpha = 100 },
		"Alpha value":     func(k *keyed) { k.Alpha = 101 },
		"Optima":          func(k *keyed) { k.Optima = replay.NoOptimum },
		"Gap":             func(k *keyed) { k.Gap = 0.5 },
		"Gap value":       func(k *keyed) { k.Gap = 1 },
		"Cell":            func(k *keyed) { onCoordinates(k, 10) },
		"Cell value":      func(k *keyed) { onCoordinates(k, 20) },
	}
	changeWith := map[string]string{}
	for name, change := range changes {
		k := newKeyed()
		change(k)
		key := k.job(t).Key()
		if other, taken := changeWith[key]; taken {
			t.Errorf("changing %s gives the same key as changing %s", name, other)
		}
		changeWith[key] = name
	}

	noEffect := []string{"Scope", "Memory", "Jobs"} // the fields of Scope are listed on their own
	for _, of := range []reflect.Type{reflect.TypeFor[engine.Input](), reflect.TypeFor[replay.Scope](), reflect.TypeFor[replay.Params]()} {
		for field := range of.Fields() {
			if changes[field.Name] == nil && !slices.Contains(noEffect, field.Name) {
				t.Errorf("no change of %s.%s is tried", of.Name(), field.Name)
			}
		}
	}
	k := newKeyed()
	k.Memory, k.Jobs, k.Trace.Name, k.Depth = 1<<30, 3, "renamed", replay.DefaultDepth
	if changeWith[k.job(t).Key()] != "nothing" {
		t.Error("the key depends on the memory, the cores, the name, or whether a default is spelled out")
	}
}

// No result depends on an outline, and runs that earlier releases stored must keep their keys.
func TestAnOutlineChangesTheDemandAndNotTheKey(t *testing.T) {
	plain := newKeyed().job(t)
	for name, change := range map[string]func(*replay.PlaceDetail){
		"outline": func(d *replay.PlaceDetail) { d.Outline[0][1].X++ },
		"centre":  func(d *replay.PlaceDetail) { d.At.X++ },
	} {
		k := newKeyed()
		change(k.Trace.Places[1].Detail)
		if job := k.job(t); job.Key() != plain.Key() || job.Demand().Digest == plain.Demand().Digest {
			t.Errorf("another %s changes the key, or leaves the demand's digest", name)
		}
	}
}

func onCoordinates(k *keyed, cell int64) {
	for i, r := range k.Trace.Rides {
		k.Trace.Rides[i].From, k.Trace.Rides[i].To = k.Trace.Places[r.Pickup].At, k.Trace.Places[r.Dropoff].At
	}
	k.Trace.Named, k.Tree, k.Scope.Cell = false, nil, cell
}

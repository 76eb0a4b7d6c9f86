package engine_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/policy"
	"example.com/replay/importers"
)

// spy is the policy nearest from outside, and keeps what it is shown.
type spy struct {
	setup policy.Setup
	rides []replay.Request
}

func (s *spy) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	s.rides = append(s.rides, ride)
	return policy.Decision{Taxi: policy.Nearest(fleet, ride.Pickup)}, nil
}

func spyOn(t *testing.T, in engine.Input, name string, params replay.Params) (*spy, *replay.Run) {
	t.Helper()
	s := &spy{}
	in.Policies = []policy.Definition{{Name: "spy", New: func(setup policy.Setup) policy.Policy {
		s.setup = setup
		return s
	}}}
	params.Policies = []string{name, "nearest"}
	params.Optima = replay.NoOptimum
	return s, run(t, in, params)
}

// Nearly every ride has two new places. Numbered by first use, those would be the next two numbers.
func TestAnOutsidePolicyCannotGuessTheNextRide(t *testing.T) {
	trace, err := importers.City(2000, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"spy", "guard:spy"} {
		s, r := spyOn(t, engine.Input{Trace: trace, Scope: replay.Scope{Cell: 10}}, name, replay.Params{})
		guessed, next := 0, int32(0)
		for _, ride := range s.rides {
			if ride == (replay.Request{Pickup: next, Dropoff: next + 1}) {
				guessed++
			}
			next = max(next, ride.Pickup+1, ride.Dropoff+1)
		}
		if guessed > 2 || len(s.rides) != 2000 || !reflect.DeepEqual(r.Result(name).Plan, r.Result("nearest").Plan) {
			t.Errorf("%s guessed %d of %d rides, or has another plan than nearest", name, guessed, len(s.rides))
		}
	}
}

// starter serves as nearest does, and keeps where the taxis were at the first ride, and in what order they were freed.
type starter struct {
	start []int32
	freed []int
}

func (s *starter) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	if s.freed == nil {
		s.freed = slices.Clone(fleet.Freed())
		for taxi := range s.freed {
			s.start = append(s.start, fleet.Place(taxi))
		}
	}
	return policy.Decision{Taxi: policy.Nearest(fleet, ride.Pickup)}, nil
}

// Each of the log's vehicles starts at its first pickup, so their order would give the first rides away.
func TestTheLogsVehiclesAreNotShownInOrderOfUse(t *testing.T) {
	const vehicles = 20
	trace, err := importers.City(100, 1)
	if err != nil {
		t.Fatal(err)
	}
	for ride := range trace.Rides {
		trace.Vehicles = append(trace.Vehicles, int32(ride%vehicles))
	}
	for _, name := range []string{"spy", "guard:spy", "family:1"} {
		s := &starter{}
		spy := policy.Definition{Name: "spy", New: func(policy.Setup) policy.Policy { return s }}
		family := policy.Definition{Name: "family:N", Parse: func(string, func(string) (policy.Definition, error)) (policy.Definition, error) {
			return policy.Definition{Name: name, New: spy.New}, nil
		}}
		in := engine.Input{Trace: trace, Scope: replay.Scope{Cell: 1}, Policies: []policy.Definition{spy, family}}
		r := run(t, in, replay.Params{Policies: []string{"logged", "nearest", "dc", name}, Optima: replay.NoOptimum})
		if len(s.start) != vehicles || !slices.IsSorted(s.start) || !slices.IsSorted(s.freed) {
			t.Errorf("%s was shown the start %v, and the taxis %v", name, s.start, s.freed)
		}
		if !reflect.DeepEqual(r.Result(name).Plan, r.Result("nearest").Plan) { // no two taxis are equally near
			t.Errorf("%s has another plan than nearest", name)
		}
		if base := r.Result(name).GuardBase; name == "guard:spy" && *base != *r.Result("dc").GroundCost {
			t.Errorf("the guard's dc costs %d, and the run's %d", *base, *r.Result("dc").GroundCost)
		}
	}
}

// shown lists all that a setup tells of the places, the tree and the ground.
func shown(s policy.Setup) (facts []any) {
	for v := range int32(s.Tree.Len()) {
		facts = append(facts, s.Tree.Parent(v), s.Tree.Weight(v), s.Tree.Preorder(v))
	}
	for a, site := range *s.Sites {
		facts = append(facts, site)
		for b := range int32(s.Places) {
			facts = append(facts, s.Ground.Distance(int32(a), b))
		}
	}
	return facts
}

func TestTheSetupDoesNotDependOnTheOrderOfRides(t *testing.T) {
	treetest.Each(t, 20, treetest.Size{Vertices: 20, Weight: 9, Taxis: 3, Rides: 12}, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		setup := func() []any {
			trace := c.Trace()
			for i, r := range slices.Backward(c.Requests) {
				trace.Places[r.Pickup].Origin = fmt.Sprint("log.csv:", i)
			}
			s, _ := spyOn(t, engine.Input{Trace: trace}, "spy", replay.Params{})
			return shown(s.setup)
		}
		forward := setup()
		slices.Reverse(c.Requests)
		if backward := setup(); !reflect.DeepEqual(forward, backward) {
			t.Errorf("forward it is shown\n%v\nand backward\n%v", forward, backward)
		}
	})
}

func oneWayTown(seed uint64) (treetest.Town, engine.Input) {
	w := treetest.NewStreetTown(seed).OnOneWayRoads(seed)
	return w, engine.Input{Trace: w.Trace, Scope: w.Scope, Roads: w.Roads}
}

// An embedding numbers its clusters as it meets them, and on roads that is by first use.
func TestAnEmbeddedTreeIsRenumberedToo(t *testing.T) {
	for seed := range uint64(30) {
		w, in := oneWayTown(seed)
		s, _ := spyOn(t, in, "spy", w.Params())
		tree, next := s.setup.Tree, int32(s.setup.Places)
		for place := range int32(s.setup.Places) {
			var unseen []int32 // its ancestors that no earlier place has, from the root down
			for v := tree.Parent(place); v >= next; v = tree.Parent(v) {
				unseen = slices.Insert(unseen, 0, v)
			}
			for _, v := range unseen {
				if v != next {
					t.Fatalf("seed %d: above place %d lies vertex %d, want %d", seed, place, v, next)
				}
				next++
			}
		}
	}
}

// The built-in policies that use the tree and the ground in most ways decide alike when they are given the other numbers.
func TestRenumberingChangesNoDistance(t *testing.T) {
	for seed := range uint64(40) {
		w, in := oneWayTown(seed)
		if seed%2 == 0 {
			in.Scope = replay.Scope{}
		}
		names := []string{"dc", "nearest", "spread"}
		for _, name := range slices.Clone(names) {
			d, _ := policy.Lookup(name)
			d.Name = "my-" + name
			in.Policies = append(in.Policies, d)
			names = append(names, d.Name)
		}
		r := run(t, in, w.Params(append(names, "guard:nearest", "guard:my-nearest")...))
		for _, result := range r.Results {
			builtIn := r.Result(strings.Replace(result.Policy, "my-", "", 1))
			same := reflect.DeepEqual([]any{result.Plan, result.TreeCost, result.GuardMargin}, []any{builtIn.Plan, builtIn.TreeCost, builtIn.GuardMargin})
			if err := w.Drive(r, &result); err != nil || !same {
				t.Fatalf("seed %d: %s gives %+v, and %s %+v; %v", seed, result.Policy, result, builtIn.Policy, builtIn, err)
			}
		}
	}
}

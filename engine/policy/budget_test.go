package policy_test

import (
	"math/rand/v2"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

func TestSpreadIsNeverOverTwoPercentBehindNearest(t *testing.T) {
	wins, losses := 0, 0
	for seed := range uint64(300) {
		w := treetest.NewTown(seed, 400, 200, 2+int(seed%40))
		if seed%5 == 0 {
			w = w.OnOneWayRoads(seed)
		}
		params := w.Params("nearest", "spread")
		params.Optima = replay.NoOptimum
		r := run(t, engine.Input{Trace: w.Trace, Scope: w.Scope, Roads: w.Roads}, params)
		var nearest, spread int64
		for ride := range w.Trace.Rides {
			nearest += r.Result("nearest").OnGround.Approaches[ride]
			spread += r.Result("spread").OnGround.Approaches[ride]
			if 100*spread > 102*nearest {
				t.Fatalf("town %d, after ride %d: spread has driven %d, and nearest %d", seed, ride, spread, nearest)
			}
		}
		if 100*spread < 95*nearest {
			wins++
		}
		if spread > nearest {
			losses++
		}
	}
	if wins < 30 || losses < 3 {
		t.Errorf("the towns are too tame: spread wins clearly in %d, and loses in %d", wins, losses)
	}
}

// sprawl returns a quiet town with a ride every five minutes. Most rides start in its middle
// and end anywhere. One in twenty starts far out, where few taxis can be in time.
func sprawl(seed uint64) *replay.Trace {
	rng := rand.New(rand.NewPCG(seed, 1))
	within := func(metres float64) replay.Point {
		return replay.Point{X: metres * rng.NormFloat64(), Y: metres * rng.NormFloat64()}
	}
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "sprawl", Space: replay.Metres}}
	for i := range replay.Time(2000) {
		ride := replay.Ride{PickupTime: 5 * i * replay.Minute, DropoffTime: (5*i + 10) * replay.Minute, From: within(1500), To: within(1700)}
		if i%20 == 0 {
			ride.From = within(6000)
		}
		trace.Rides = append(trace.Rides, ride)
	}
	return trace
}

// The street model has no theorem, since the two fleets lose different rides.
func TestAHugeFleetThatLosesRemoteRidesKeepsItsBudget(t *testing.T) {
	for seed := range uint64(4) {
		for _, reposition := range []replay.Reposition{replay.ToLostRides, replay.NoReposition} {
			scope := replay.Scope{Timed: true, Speed: 15, Notice: 5 * replay.Minute, Reposition: reposition, Cell: 200}
			params := replay.Params{Taxis: 400, Seed: 1, Depth: 3, Optima: replay.NoOptimum, Policies: []string{"nearest", "spread"}}
			r := run(t, engine.Input{Trace: sprawl(seed), Scope: scope}, params)
			nearest, spread := r.Result("nearest"), r.Result("spread")
			if spread.Lost < 20 {
				t.Errorf("town %d is too tame: spread loses %d rides", seed, spread.Lost)
			}
			if 100**spread.GroundCost > 102**nearest.GroundCost {
				t.Errorf("town %d, reposition %s: spread drives %d, and nearest %d", seed, reposition, *spread.GroundCost, *nearest.GroundCost)
			}
		}
	}
}

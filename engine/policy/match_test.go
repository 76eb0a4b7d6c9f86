package policy_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
)

// bestRound tries every way to give some rides one taxi each, and returns the least rides lost, wait and distance.
func bestRound(rides int, taken []bool, offer func(ride, taxi int) (wait, distance int64, ok bool)) []int64 {
	if rides == 0 {
		return make([]int64, 3)
	}
	best := bestRound(rides-1, taken, offer)
	best[0]++
	for taxi := range taken {
		wait, distance, ok := offer(rides-1, taxi)
		if !ok || taken[taxi] {
			continue
		}
		taken[taxi] = true
		rest := bestRound(rides-1, taken, offer)
		taken[taxi] = false
		rest[1] += wait
		rest[2] += distance
		if slices.Compare(rest, best) < 0 {
			best = rest
		}
	}
	return best
}

// All rides come within one round, and are too long for a taxi to serve two. Their pickups
// lie close together, so that they compete for more taxis than each lists at first.
func TestARoundOfMatchIsTheBestAssignment(t *testing.T) {
	const round = 4000
	beatsSoonest := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 7))
		point := func(side int) replay.Point {
			return replay.Point{X: float64(rng.IntN(side)), Y: float64(rng.IntN(side))}
		}
		in := engine.Input{
			Trace: &replay.Trace{TraceInfo: replay.TraceInfo{Space: replay.Metres}},
			Scope: replay.Scope{Speed: 3.6, Cell: 1, Wait: 1000 * replay.Time(4+rng.IntN(12)), Reposition: replay.NoReposition},
		}
		rides := 1 + rng.IntN(6)
		for i := range rides {
			in.Trace.Rides = append(in.Trace.Rides, replay.Ride{PickupTime: replay.Time(600 * i), DropoffTime: replay.Hour, From: point(2 + int(seed%3)*4), To: point(9)})
		}
		for range 1 + rng.IntN(8) {
			in.Start = append(in.Start, replay.Place{At: point(10), Located: true})
		}
		r := run(t, in, replay.Params{Policies: []string{"match:4s", "soonest"}, Optima: replay.NoOptimum})
		want := bestRound(rides, make([]bool, len(in.Start)), func(ride, taxi int) (wait, distance int64, ok bool) {
			distance = treetest.PlaneDistance(r)(r.Instance.Start[taxi], r.Instance.Demand.Requests[ride].Pickup)
			wait = round + 1000*distance - int64(in.Trace.Rides[ride].PickupTime)
			return wait, distance, wait <= int64(in.Scope.Wait)
		})
		got := r.Result("match:4s")
		if !slices.Equal([]int64{int64(got.Lost), int64(*got.TotalWait), *got.GroundCost}, want) {
			t.Fatalf("seed %d: it loses %d, and has a wait of %d and a cost of %d; want %v", seed, got.Lost, *got.TotalWait, *got.GroundCost, want)
		}
		if soonest := r.Result("soonest"); got.Lost == soonest.Lost && *got.GroundCost < *soonest.GroundCost {
			beatsSoonest++
		}
	}
	if beatsSoonest == 0 {
		t.Error("in no round was the greedy choice wrong")
	}
}

func TestMatchSaysWhenItsIntervalDoesNotSuit(t *testing.T) {
	for name, want := range map[string]string{"match:1s": "whole interval", "match:997ms": "", "match:1m": "gone before its next round"} {
		first := runTown(t, treetest.NewWaitingTown(2), name).Notes[0]
		if strings.Contains(first, name) != (want != "") || !strings.Contains(first, want) {
			t.Errorf("%s: got %q, want %q", name, first, want)
		}
	}
}

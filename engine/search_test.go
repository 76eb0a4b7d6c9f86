package engine_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/importers"
)

func hailingCity(t *testing.T, wait replay.Time) engine.Input {
	t.Helper()
	trace, err := importers.City(1000, 1)
	if err != nil {
		t.Fatal(err)
	}
	return engine.Input{Trace: trace, Scope: replay.Scope{LogSpeed: true, Wait: wait}}
}

func TestAFoundFleetIsTheRunOfThatSize(t *testing.T) {
	in := hailingCity(t, 10*replay.Minute)
	for seed, name := range []string{"soonest", "dc", "match:30s", "clocks"} {
		params := replay.Params{Target: 90, Seed: int64(seed), Policies: []string{name}}
		found := run(t, in, params)
		params.Target, params.Taxis = 0, found.Params.Taxis
		plain := run(t, in, params)
		for i, got := range found.Results {
			got.Seconds = plain.Results[i].Seconds
			if !reflect.DeepEqual(got, plain.Results[i]) || len(found.Results) != 2 {
				t.Errorf("%s with %d taxis differs from a run that is given them", got.Policy, params.Taxis)
			}
		}
		first := found.Tried[0]
		smallest := run(t, in, replay.Params{Taxis: first.Taxis, Seed: params.Seed, Policies: params.Policies, Optima: replay.NoOptimum}).Results[0]
		if want := (replay.TriedFleet{Taxis: first.Taxis, Served: 1000 - smallest.Lost, TotalWait: *smallest.TotalWait, GroundCost: *smallest.GroundCost}); first != want || first.Taxis >= params.Taxis {
			t.Errorf("%s first tried %+v, but a run of that size gives %+v", name, first, want)
		}
		usual := run(t, in, replay.Params{Taxis: params.Taxis, Seed: params.Seed, Policies: []string{"soonest"}, Optima: replay.NoOptimum}).Results[0]
		wantUsual := &replay.TriedFleet{Taxis: params.Taxis, Served: 1000 - usual.Lost, TotalWait: *usual.TotalWait, GroundCost: *usual.GroundCost}
		if name == "soonest" {
			wantUsual = nil
		}
		if !reflect.DeepEqual(found.Usual, wantUsual) {
			t.Errorf("beside %s, the usual rule has %+v; want %+v", name, found.Usual, wantUsual)
		}
		params.Taxis = params.Taxis * 98 / 100
		if lost, lostByFewer := found.Results[0].Lost, run(t, in, params).Results[0].Lost; lost > 100 || lostByFewer <= 100 {
			t.Errorf("%s loses %d rides with %d taxis, and %d with %d", name, lost, found.Params.Taxis, lostByFewer, params.Taxis)
		}
	}
}

// A rider who waits 20 minutes is gone long before the next round of the second policy.
func TestOnePolicysShortfallLeavesTheOthersTheirAnswer(t *testing.T) {
	in := hailingCity(t, 20*replay.Minute)
	study, err := engine.Prepare(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	jobs, err := study.Plan(t.Context(), replay.Params{Target: 90, Policies: []string{"soonest", "match:1h"}, Optima: replay.NoOptimum})
	if err != nil {
		t.Fatal(err)
	}
	var answered []string
	var short *engine.ShortfallError
	var done, total int64
	options := engine.Options{Shortfall: func(e *engine.ShortfallError) { short = e }, Progress: func(d, all int64) { done, total = d, all }}
	err = engine.Execute(t.Context(), jobs, options, func(r *replay.Run) error {
		answered = append(answered, r.Params.Policies...)
		return nil
	})
	if err != nil || len(answered) != 1 || answered[0] != "soonest" || done > total {
		t.Fatalf("got %v, %v, after %d of %d steps", answered, err, done, total)
	}
	if short.Policy != "match:1h" || short.Served < 200 || short.Served > 400 || !strings.Contains(short.Error(), "a longer --wait") {
		t.Errorf("got %+v", short)
	}
	if _, err := engine.Run(t.Context(), in, replay.Params{Target: 90, Policies: []string{"match:1h"}}); !errors.As(err, &short) {
		t.Errorf("got %v", err)
	}
}

func TestAFleetOfSheerNumbersIsDoubted(t *testing.T) {
	params := replay.Params{Target: 95, Policies: []string{"soonest"}, Optima: replay.NoOptimum}
	expectNotes(t, run(t, hailingCity(t, 4*replay.Minute), params), "taxis of soonest", "no fleet to plan for", "--policy ahead")
	sparse := run(t, hailingCity(t, replay.Minute), replay.Params{Target: 85, Policies: []string{"ahead"}, Optima: replay.NoOptimum})
	expectNotes(t, sparse, "most taxis only stand by")
	if notes := strings.Join(sparse.Notes, " "); strings.Contains(notes, "--policy ahead") {
		t.Error(notes)
	}
	if notes := strings.Join(run(t, hailingCity(t, 30*replay.Minute), params).Notes, " "); strings.Contains(notes, "no fleet to plan for") {
		t.Error(notes)
	}
}

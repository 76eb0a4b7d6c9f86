package policy_test

import (
	"math"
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

func runTown(t *testing.T, w treetest.Town, policies ...string) *replay.Run {
	t.Helper()
	return run(t, engine.Input{Trace: w.Trace, Scope: w.Scope, Roads: w.Roads}, w.Params(policies...))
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

// Package runtest makes up runs for the tests of reports.
package runtest

import "example.com/replay"

// Run returns a timed run of four rides, in plain units, with a result of dc and an optimum of 10.
func Run(id int64, taxis int, seed, cost int64) *replay.Run {
	return &replay.Run{
		ID: id, Trace: "t", Inputs: []string{"t.csv"}, Rides: 4, GroundLoaded: 100,
		Scope:   replay.Scope{Ground: replay.GroundL1, Timed: true, Limit: 4},
		Params:  replay.Params{Taxis: taxis, Seed: seed, Policies: []string{"dc"}, Optima: replay.GroundOptimum},
		Metric:  replay.Metric{Kind: replay.HST, Depth: 3, Unit: replay.UnitPlain},
		Results: []replay.Result{{Policy: "dc", GroundCost: &cost}, {Policy: replay.Optimum, GroundCost: new(int64(10))}},
	}
}

// Program returns a run with two taxis that also has the result of a program called mine.
// Runs of one sweep came from one command.
func Program(id, seed int64, sweep, version string, cost int64) *replay.Run {
	r := Run(id, 2, seed, 50)
	r.Key = "key-" + sweep
	r.Inputs = append(r.Inputs, "--program", "mine=sh mine.sh")
	r.Results = append(r.Results, replay.Result{Policy: "mine", Version: version, GroundCost: &cost})
	return r
}

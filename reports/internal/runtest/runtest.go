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

// Street returns a run of 1,000 rides whose riders wait up to 5 minutes, with a least fleet of 30.
func Street(id int64, taxis int, results ...replay.Result) *replay.Run {
	r := Run(id, taxis, 1, 0)
	r.Rides, r.LeastFleet, r.GroundLoaded, r.Metric.Unit = 1000, 30, 3_000_000, replay.UnitMetre
	r.Scope = replay.Scope{Ground: replay.GroundStraight, LogSpeed: true, Wait: 5 * replay.Minute, Reposition: replay.ToLostRides}
	r.Results = results
	r.Params.Policies = []string{results[0].Policy}
	return r
}

// Served returns a result for [Street] that serves a percentage of the rides, with a mean wait in seconds
// and so many empty metres for each. Nine in ten wait at most twice the mean.
func Served(policy string, percent float64, wait replay.Time, metres int64) replay.Result {
	served := int(10*percent + 0.5)
	result := replay.Result{Policy: policy, Lost: 1000 - served, GroundCost: new(metres * int64(served))}
	if policy != replay.Logged {
		result.TotalWait = new(1000 * wait * replay.Time(served))
		result.P90Wait = new(2000 * wait)
	}
	return result
}

package export

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// field is one value of a run or a result.
type field struct {
	name   string // in JSON
	column int    // its position in CSV, from 1; 0 if it is not there
	value  any
}

// runFields returns what describes a run as a whole: what was asked for, and what followed from it.
func runFields(r *replay.Run) []field {
	var notice, wait *float64
	if r.Scope.Model().IsStreet() {
		notice = new(float64(r.Scope.Notice) / 1000)
		wait = new(float64(r.Scope.Wait) / 1000)
	}
	return []field{
		{"id", 1, r.ID},
		{"trace", 2, r.Trace},
		{"rides", 3, r.Rides},
		{"left_out", 18, r.LeftOut},
		{"taxis", 4, r.Params.Taxis},
		{"target_percent", 54, OrNull(r.Params.Target)},
		{"gap_percent", 60, OrNull(r.Params.Gap)},
		{"seed", 5, r.Params.Seed},
		{"ground", 16, r.Scope.Ground},
		{"timed", 17, r.Scope.Timed},
		{"speed", 34, OrNull(r.Scope.Speed)},
		{"speeds", 0, r.Speeds},
		{"notice", 35, notice},
		{"wait", 52, wait},
		{"scatter", 53, r.Scope.Scatter},
		{"reposition", 36, OrNull(r.Scope.Reposition)},
		{"least_fleet", 37, OrNull(r.LeastFleet)},
		{"from", 0, timeOrNull(r.Scope.From)},
		{"until", 0, timeOrNull(r.Scope.Until)},
		{"first_pickup", 0, timeOrNull(r.FirstPickup)},
		{"last_pickup", 0, timeOrNull(r.LastPickup)},
		{"limit", 0, OrNull(r.Scope.Limit)},
		{"cell", 0, OrNull(r.Scope.Cell)},
		{"metric", 0, objectOf(metricFields(r))},
		{"proof", 0, OrNull(r.Proof)},
		{"tree_loaded", 25, r.TreeLoaded},
		{"ground_loaded", 19, r.GroundLoaded},
		{"fleets_tried", 0, triedFleets(r)},
		{"usual_rule", 0, usualRule(r)},
		{"notes", 0, append([]string{}, r.Notes...)},
	}
}

// triedFleets has an object for each fleet that the search for a target tried.
func triedFleets(r *replay.Run) (objects []Object) {
	for _, o := range summary.TriedOutcomes(r) {
		objects = append(objects, triedFleet(o))
	}
	return objects
}

func triedFleet(o summary.Outcome) Object {
	return Object{{"taxis", summary.Taxis(o)}, {"served", summary.Served(o)}, {"mean_wait", summary.MeanWait(o)}, {"ground_cost", o.GroundCost}}
}

// usualRule has what that policy does with the fleet that was found for a target, or is nil.
func usualRule(r *replay.Run) *Object {
	o, ok := summary.UsualOutcome(r)
	if !ok {
		return nil
	}
	return new(append(Object{{"policy", r.Scope.UsualRule()}}, triedFleet(o)...))
}

// metricFields are an object of their own in JSON. In CSV, "kind" is headed "metric".
func metricFields(r *replay.Run) []field {
	return []field{
		{"kind", 6, r.Metric.Kind},
		{"depth", 7, r.Metric.Depth},
		{"alpha", 0, OrNull(r.Params.Alpha)},
		{"unit", 8, r.Metric.Unit},
		{"places", 29, r.Metric.Places},
		{"snap_mean", 30, r.Metric.SnapMean},
		{"snap_max", 31, r.Metric.SnapMax},
		{"stretch_mean", 32, r.Metric.StretchMean},
		{"stretch_max", 33, r.Metric.StretchMax},
	}
}

func resultFields(o summary.Outcome) []field {
	const tree, ground = summary.Tree, summary.Ground
	return []field{
		{"policy", 9, o.Policy},
		{"version", 51, OrNull(o.Version)},

		{"tree_cost", 10, tree.Cost(o)},
		{"tree_lower_bound", 62, tree.LowerBound(o)},
		{"tree_ratio", 11, tree.Ratio(o)},
		{"bound", 12, OrNull(o.Bound)},
		{"tree_upward_cost", 26, o.UpwardCost},
		{"tree_easy_ratio", 28, tree.EasyRatio(o)},
		{"tree_empty_share", 27, tree.EmptyShare(o)},

		{"served", 38, summary.Served(o)},
		{"lost", 39, o.Lost},
		{"served_share", 40, summary.ServedShare(o)},
		{"ground_cost", 13, ground.Cost(o)},
		{"ground_lower_bound", 61, ground.LowerBound(o)},
		{"move_cost", 58, summary.MoveCost(o)},
		{"ground_cost_per_ride", 41, ground.CostPerRide(o)},
		{"ground_ratio", 14, ground.Ratio(o)},
		{"ground_empty_share", 21, ground.EmptyShare(o)},
		{"ground_excess", 20, ground.Excess(o)},
		{"ground_easy_ratio", 22, ground.EasyRatio(o)},
		{"median_approach", 23, summary.MedianApproach(o)},
		{"p95_approach", 24, summary.P95Approach(o)},
		{"zero_approaches", 59, o.ZeroApproaches},

		{"mean_wait", 55, summary.MeanWait(o)},
		{"median_wait", 56, summary.MedianWait(o)},
		{"p90_wait", 57, summary.P90Wait(o)},

		{"median_approach_minutes", 42, summary.MedianMinutes(o)},
		{"p95_approach_minutes", 43, summary.P95Minutes(o)},
		{"loaded_time_share", 44, summary.LoadedTime(o)},
		{"approach_time_share", 45, summary.EmptyTime(o)},
		{"idle_time_share", 46, summary.IdleTime(o)},
		{"overruled", 47, summary.Overruled(o)},

		{"took_over", 48, OrNull(o.TookOver)},
		{"guard_base", 49, o.GuardBase},
		{"guard_margin", 50, o.GuardMargin},

		{"seconds", 15, o.Seconds},
	}
}

func objectOf(fields []field) (o Object) {
	for _, f := range fields {
		o = append(o, Member{f.name, f.value})
	}
	return o
}

// columnsOf returns the fields of a result and its run that CSV has, in its order.
func columnsOf(o summary.Outcome) []field {
	metric := metricFields(o.Run)
	metric[0].name = "metric"
	columns := slices.Concat(runFields(o.Run), metric, resultFields(o))
	columns = slices.DeleteFunc(columns, func(f field) bool { return f.column == 0 })
	slices.SortFunc(columns, func(a, b field) int { return a.column - b.column })
	return columns
}

// Runs has a record for each result, and an object for each run.
func Runs(runs []*replay.Run) Data {
	blank := summary.Outcome{Run: &replay.Run{}, Result: &replay.Result{}}
	records := [][]string{objectOf(columnsOf(blank)).names()}
	objects := []Object{}
	for _, r := range runs {
		results := []Object{}
		for i := range r.Results {
			o := summary.Outcome{Run: r, Result: &r.Results[i]}
			records = append(records, objectOf(columnsOf(o)).record())
			results = append(results, objectOf(resultFields(o)))
		}
		objects = append(objects, append(objectOf(runFields(r)), Member{"results", results}))
	}
	return Data{Records: records, Value: Object{{"runs", objects}}}
}

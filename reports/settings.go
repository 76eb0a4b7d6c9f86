package reports

import (
	"strings"

	"example.com/replay"
)

// setting is one thing that describes a run as a whole: what was asked for, or
// what followed from it.
type setting struct {
	name  string // in JSON, where a dot nests it; "" if it is not there
	csv   int    // its position among the CSV columns, from 1; 0 if it is not there
	value func(*replay.Run) any

	// flag is the flag of the run command that sets it, if any. Its argument is
	// the value, unless argument is set. A nil or false one needs no flag.
	flag     string
	argument func(*replay.Run) any
	// swept, if not nil, spells several values for one command, where it can.
	swept func(flag string, values []any) (args []string, ok bool)

	// allowed returns the values that a filter lets through; none for all.
	allowed func(Filter) []any
}

// settings lists them all. Programs depend on the names and positions: add to
// them, after the last position here and in [figures], and change none.
var settings = []setting{
	{name: "id", csv: 1, value: func(r *replay.Run) any { return r.ID }},
	{
		name: "trace", csv: 2, value: func(r *replay.Run) any { return r.Trace },
		allowed: func(f Filter) []any { return anys(f.Traces) },
	},
	{name: "rides", csv: 3, value: func(r *replay.Run) any { return r.Rides }},
	{name: "left_out", csv: 18, value: func(r *replay.Run) any { return r.LeftOut }},
	{
		name: "taxis", csv: 4, value: func(r *replay.Run) any { return r.Params.Taxis },
		flag: "--taxis", swept: asList, allowed: func(f Filter) []any { return anys(f.Taxis) },
	},
	{
		name: "seed", csv: 5, value: func(r *replay.Run) any { return r.Params.Seed },
		flag: "--seed", swept: asSeeds, allowed: func(f Filter) []any { return anys(f.Seeds) },
	},
	{
		name: "ground", csv: 16, value: func(r *replay.Run) any { return r.Scope.Ground },
		flag: "--ground", allowed: func(f Filter) []any { return anys(f.Grounds) },
	},
	{
		name: "timed", csv: 17, value: func(r *replay.Run) any { return r.Scope.Timed },
		flag: "--timed", argument: func(r *replay.Run) any { return r.Scope.Timed && !onStreet(r) },
		allowed: func(f Filter) []any { return oneOrAll(f.Timed) },
	},
	{name: "speed", csv: 34, flag: "--speed", value: func(r *replay.Run) any { return orNil(r.Scope.Speed) }},
	{
		name: "notice", csv: 35, value: func(r *replay.Run) any { return when(onStreet(r), float64(r.Scope.Notice)/1000) },
		flag: "--notice", argument: func(r *replay.Run) any { return when(onStreet(r), r.Scope.Notice.Span()) },
	},
	{name: "reposition", csv: 36, flag: "--reposition", value: func(r *replay.Run) any { return orNil(r.Scope.Reposition) }},
	{name: "least_fleet", csv: 37, value: func(r *replay.Run) any { return orNil(r.LeastFleet) }},
	{name: "from", flag: "--from", value: func(r *replay.Run) any { return timeText(r.Scope.From) }},
	{name: "until", flag: "--until", value: func(r *replay.Run) any { return timeText(r.Scope.Until) }},
	{name: "first_pickup", value: func(r *replay.Run) any { return timeText(r.FirstPickup) }},
	{name: "last_pickup", value: func(r *replay.Run) any { return timeText(r.LastPickup) }},
	{name: "limit", flag: "--limit", value: func(r *replay.Run) any { return orNil(r.Scope.Limit) }},
	{name: "cell", flag: "--cell", value: func(r *replay.Run) any { return orNil(r.Scope.Cell) }},
	{
		name: "metric.kind", csv: 6, value: func(r *replay.Run) any { return r.Metric.Kind },
		flag: "--metric", argument: func(r *replay.Run) any { return when(r.Metric.Kind == replay.MST, r.Metric.Kind) },
		allowed: func(f Filter) []any { return anys(f.Metrics) },
	},
	{
		name: "metric.depth", csv: 7, value: func(r *replay.Run) any { return r.Metric.Depth },
		flag: "--depth", argument: func(r *replay.Run) any {
			return when(r.Metric.Kind == replay.HST && r.Params.Alpha == 0, r.Metric.Depth)
		},
		swept: asList, allowed: func(f Filter) []any { return anys(f.Depths) },
	},
	{name: "metric.alpha", flag: "--alpha", swept: asList, value: func(r *replay.Run) any { return orNil(r.Params.Alpha) }},
	{name: "metric.unit", csv: 8, value: func(r *replay.Run) any { return r.Metric.Unit }},
	{name: "metric.places", csv: 29, value: func(r *replay.Run) any { return r.Metric.Places }},
	{name: "metric.snap_mean", csv: 30, value: func(r *replay.Run) any { return r.Metric.SnapMean }},
	{name: "metric.snap_max", csv: 31, value: func(r *replay.Run) any { return r.Metric.SnapMax }},
	{name: "metric.stretch_mean", csv: 32, value: func(r *replay.Run) any { return r.Metric.StretchMean }},
	{name: "metric.stretch_max", csv: 33, value: func(r *replay.Run) any { return r.Metric.StretchMax }},
	{name: "proof", value: func(r *replay.Run) any { return orNil(r.Proof) }},
	{name: "tree_loaded", csv: 25, value: func(r *replay.Run) any { return r.TreeLoaded }},
	{name: "ground_loaded", csv: 19, value: func(r *replay.Run) any { return r.GroundLoaded }},
	{name: "notes", value: func(r *replay.Run) any { return append([]string{}, r.Notes...) }},
	{flag: "--policy", value: func(r *replay.Run) any { return strings.Join(r.Params.Policies, ",") }},
	{flag: "--optimum", value: func(r *replay.Run) any { return when(r.Params.Optima != replay.BothOptima, r.Params.Optima) }},
}

func onStreet(r *replay.Run) bool { return r.Scope.Model().IsStreet() }

// header returns the setting's name in CSV, which does not nest.
func (s setting) header() string {
	return strings.TrimPrefix(strings.TrimSuffix(s.name, ".kind"), "metric.")
}

// when returns v if the condition holds, and otherwise nil.
func when[T any](condition bool, v T) *T {
	if condition {
		return &v
	}
	return nil
}

func anys[T any](list []T) []any {
	all := make([]any, len(list))
	for i, v := range list {
		all[i] = v
	}
	return all
}

func oneOrAll[T any](v *T) []any {
	if v == nil {
		return nil
	}
	return []any{*v}
}

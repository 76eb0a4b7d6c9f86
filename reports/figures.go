package reports

import "slices"

// figure is one thing that is reported of each result.
type figure struct {
	name  string // in JSON and CSV; "" if it is in a table only
	csv   int    // its position among the CSV columns, from 1
	value func(outcome) any

	// A figure with a header is a column in the table of one side. In a header,
	// {long} and {short} stand for the units of a total and of one approach.
	header   string
	on       side
	show     func(scale, cell) string
	interval bool // a mean over seeds gets its interval
	optional bool // a narrow terminal may leave it out
	ofTime   bool // it is in the street model's second table
	// when, if not nil, says whether the table of some runs has it.
	when func(*study) bool
}

// figures lists them all, in the order of the tables. Programs depend on the
// names and positions: add to them, after the last position here and in
// [settings], and change none.
var figures = []figure{
	{name: "policy", csv: 9, value: func(o outcome) any { return o.Policy }},

	{
		name: "tree_cost", csv: 10, value: func(o outcome) any { return o.TreeCost },
		on: onTree, header: "Empty {long}", show: asTotal, interval: true,
	},
	{
		name: "tree_ratio", csv: 11, value: func(o outcome) any { return o.ratio(onTree) },
		on: onTree, header: "Ratio", show: asRatio, interval: true,
	},
	{
		name: "bound", csv: 12, value: func(o outcome) any { return orNil(o.Bound) },
		on: onTree, header: "Bound", show: asDigits,
	},
	{name: "tree_upward_cost", csv: 26, value: func(o outcome) any { return o.UpwardCost }},
	{
		name: "tree_easy_ratio", csv: 28, value: func(o outcome) any { return o.easyRatio(onTree) },
		on: onTree, header: "Easy ratio", show: asDecimal(2), optional: true,
	},
	{
		name: "tree_empty_share", csv: 27, value: func(o outcome) any { return o.share(onTree) },
		on: onTree, header: "Share", show: asPercent, optional: true,
	},
	{
		value: func(o outcome) any { return o.loaded(onTree) },
		on:    onTree, header: "Loaded {long}", show: asTotal, optional: true,
	},

	{name: "served", csv: 38, value: func(o outcome) any { return o.served() }},
	{name: "lost", csv: 39, value: func(o outcome) any { return o.Lost }},
	{
		name: "served_share", csv: 40, value: func(o outcome) any { return float64(o.served()) / float64(o.run.Rides) },
		on: onGround, header: "Served", show: asServed, when: (*study).losesRides,
	},
	{
		name: "ground_cost", csv: 13, value: func(o outcome) any { return o.GroundCost },
		on: onGround, header: "Empty {long}", show: asTotal, interval: true,
	},
	{
		name: "ground_cost_per_ride", csv: 41, value: func(o outcome) any { return o.perRide(onGround) },
		on: onGround, header: "{short} per ride", show: asApproach, when: (*study).losesRides,
	},
	{
		name: "ground_ratio", csv: 14, value: func(o outcome) any { return o.ratio(onGround) },
		on: onGround, header: "Ratio", show: asRatio, interval: true,
	},
	{
		name: "ground_empty_share", csv: 21, value: func(o outcome) any { return o.share(onGround) },
		on: onGround, header: "Share", show: asPercent, when: (*study).offStreet,
	},
	{
		name: "ground_excess", csv: 20, value: func(o outcome) any { return o.excess(onGround) },
		on: onGround, header: "{long} over opt", show: asTotal, optional: true, when: (*study).offStreet,
	},
	{name: "ground_easy_ratio", csv: 22, value: func(o outcome) any { return o.easyRatio(onGround) }},
	{
		name: "median_approach", csv: 23, value: func(o outcome) any { return o.Median },
		on: onGround, header: "Median {short}", show: asApproach, optional: true, when: (*study).offStreet,
	},
	{
		name: "p95_approach", csv: 24, value: func(o outcome) any { return o.P95 },
		on: onGround, header: "P95 {short}", show: asApproach, optional: true, when: (*study).offStreet,
	},

	{
		name: "median_approach_minutes", csv: 42, value: func(o outcome) any { return o.minutes(o.Median) },
		on: onGround, header: "Median min", show: asDecimal(1), ofTime: true,
	},
	{
		name: "p95_approach_minutes", csv: 43, value: func(o outcome) any { return o.minutes(o.P95) },
		on: onGround, header: "P95 min", show: asDecimal(1), ofTime: true,
	},
	{
		name: "loaded_time_share", csv: 44, value: func(o outcome) any { return o.LoadedShare },
		on: onGround, header: "Loaded", show: asPercent, ofTime: true,
	},
	{
		name: "approach_time_share", csv: 45, value: func(o outcome) any { return o.ApproachShare },
		on: onGround, header: "Approaching", show: asPercent, ofTime: true,
	},
	{
		name: "idle_time_share", csv: 46, value: func(o outcome) any { return o.idleShare() },
		on: onGround, header: "Idle", show: asPercent, ofTime: true,
	},
	{
		name: "overruled", csv: 47, value: func(o outcome) any { return when(onStreet(o.run), o.Overruled) },
		on: onGround, header: "Overruled", show: asDecimal(0), ofTime: true,
	},

	{name: "took_over", csv: 48, value: func(o outcome) any { return orNil(o.TookOver) }},
	{name: "guard_base", csv: 49, value: func(o outcome) any { return o.GuardBase }},
	{name: "guard_margin", csv: 50, value: func(o outcome) any { return o.GuardMargin }},

	{name: "seconds", csv: 15, value: func(o outcome) any { return o.Seconds }},
}

// figureNamed returns the figure of a name that is in [figures].
func figureNamed(name string) figure {
	return figures[slices.IndexFunc(figures, func(f figure) bool { return f.name == name })]
}

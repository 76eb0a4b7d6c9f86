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

	{
		name: "ground_cost", csv: 13, value: func(o outcome) any { return o.GroundCost },
		on: onGround, header: "Empty {long}", show: asTotal, interval: true,
	},
	{
		name: "ground_ratio", csv: 14, value: func(o outcome) any { return o.ratio(onGround) },
		on: onGround, header: "Ratio", show: asRatio, interval: true,
	},
	{
		name: "ground_empty_share", csv: 21, value: func(o outcome) any { return o.share(onGround) },
		on: onGround, header: "Share", show: asPercent,
	},
	{
		name: "ground_excess", csv: 20, value: func(o outcome) any { return o.excess(onGround) },
		on: onGround, header: "{long} over opt", show: asTotal, optional: true,
	},
	{name: "ground_easy_ratio", csv: 22, value: func(o outcome) any { return o.easyRatio(onGround) }},
	{
		name: "median_approach", csv: 23, value: func(o outcome) any { return o.Median },
		on: onGround, header: "Median {short}", show: asApproach, optional: true,
	},
	{
		name: "p95_approach", csv: 24, value: func(o outcome) any { return o.P95 },
		on: onGround, header: "P95 {short}", show: asApproach, optional: true,
	},

	{name: "seconds", csv: 15, value: func(o outcome) any { return o.Seconds }},
}

// figureNamed returns the figure of a name that is in [figures].
func figureNamed(name string) figure {
	return figures[slices.IndexFunc(figures, func(f figure) bool { return f.name == name })]
}

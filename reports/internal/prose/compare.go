package prose

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Comparison sets studies side by side, in the figures that need no common unit. It reports
// false if there is nothing to compare.
func Comparison(studies []Study) (doc.Table, bool) {
	if len(studies) < 2 {
		return doc.Table{}, false
	}
	var trials []*summary.Trial
	for _, st := range studies {
		trials = append(trials, st.Trials...)
	}
	settings := settingColumns(trials, CommonNoun(studies))
	t := doc.Table{Columns: slices.Concat(
		[]doc.Column{{Header: "Trace"}, {Header: "Rides", Numeric: true}, {Header: "Ground"}},
		headings(settings),
		[]doc.Column{
			{Header: "Tree"}, {Header: "Policy"}, {Header: "Served", Numeric: true}, {Header: "Share", Numeric: true, Optional: true},
			{Header: "Ground ratio", Numeric: true}, {Header: "Tree ratio", Numeric: true},
		},
	)}
	for _, st := range studies {
		first := st.Runs[0]
		losesRides := st.LosesRides()
		groundName := string(first.Scope.Ground) + OnlyIf(first.Scope.Scatter, ", scattered")
		if model := st.Model(); !model.IsPaper() {
			groundName += ", " + model.String()
		}
		for _, row := range slices.DeleteFunc(st.Rows(ground), summary.Row.IsOptimum) {
			t.Rows = append(t.Rows, slices.Concat(
				[]string{first.Trace, Count(first.Rides), groundName},
				cellsOf(settings, row),
				[]string{row.Trial.Tree(), row.Label, OnlyIf(losesRides, servedCell(row)), percentCell(ground.EmptyShare)(row), ratioCell(ground)(row), treeRatio(row)},
			))
		}
	}
	return t.WithoutEmpty(), t.Rows != nil
}

// CommonNoun returns what to call the fleets of all of some studies.
func CommonNoun(studies []Study) replay.Noun {
	if slices.ContainsFunc(studies, func(st Study) bool { return st.Runs[0].Noun == replay.Vehicle }) {
		return replay.Vehicle
	}
	return replay.Taxi
}

// treeRatio writes the ratio on the tree for a row on the ground.
func treeRatio(onGround summary.Row) string {
	for _, row := range onGround.Trial.Rows(tree) {
		if row.Variant == onGround.Variant {
			return ratioCell(tree)(row)
		}
	}
	return ""
}

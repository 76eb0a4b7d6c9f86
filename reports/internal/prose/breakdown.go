package prose

import (
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Breakdown lays out the parts of one run. by is "hour", "weekday" or "place".
func Breakdown(run *replay.Run, by string, all []summary.Breakdown) doc.Document {
	st := Studies([]*replay.Run{run})[0]
	losesRides := st.LosesRides()
	t := doc.Table{Columns: []doc.Column{
		{Header: "Policy"},
		{Header: map[string]string{"hour": "Hour", "weekday": "Day", "place": "Place"}[by]},
		{Header: "Rides", Numeric: true},
		{Header: "Lost", Numeric: true},
		{Header: "Empty " + st.Long, Numeric: true},
		{Header: st.Long + " over opt", Numeric: true},
	}}
	for _, b := range all {
		for _, part := range b.Parts {
			name, excess := part.Key, ""
			if part.Title != "" {
				name = part.Title + " (" + part.Key + ")"
			}
			if part.Excess != nil {
				excess = st.total(*part.Excess)
			}
			t.Rows = append(t.Rows, []string{b.Policy, name, Count(part.Rides), onlyIf(losesRides, Count(part.Lost)), st.total(part.Cost), excess})
		}
	}
	heading := fmt.Sprintf("Run %d, by %s: %s, %s", run.ID, by, st.Scene(), Plural(run.Params.Taxis, "taxi"))
	return doc.Document{doc.Heading(heading), t.WithoutEmpty()}
}

// BreakdownNote explains the breakdowns of some runs.
func BreakdownNote(runs []*replay.Run) doc.Paragraph {
	note := "A ride counts at its pickup, by the log's own clock."
	movesTaxis := func(run *replay.Run) bool { return slices.ContainsFunc(run.Results, summary.MovesIdleTaxis) }
	if slices.ContainsFunc(runs, movesTaxis) {
		note += " A move of an idle taxi counts when it sets off, and where it stops, which may be on the way to somewhere else."
	}
	if summary.HasOptimum(runs) {
		note += " A group can lie under the optimum, which may drive more there to save elsewhere, or to serve rides that the policy loses. A lost ride is no saving."
	}
	var outcomes []summary.Outcome
	for _, run := range runs {
		outcomes = append(outcomes, summary.Outcome{Run: run})
	}
	if gaps := gapNote(outcomes); gaps != "" {
		note += " " + gaps
	}
	return doc.Paragraph(note)
}

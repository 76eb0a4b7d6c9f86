package reports

import (
	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// comparison sets studies side by side, in the figures that need no common unit.
func comparison(studies []*study) doc.Document {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Trace"}, {Header: "Rides", Numeric: true}, {Header: "Ground"}, {Header: "Taxis", Numeric: true}, {Header: "Tree"}, {Header: "Policy"},
		{Header: "Served", Numeric: true}, {Header: "Share", Numeric: true, Optional: true}, {Header: "Ground ratio", Numeric: true}, {Header: "Tree ratio", Numeric: true},
	}}
	for _, st := range studies {
		first := st.runs[0]
		ground := string(first.Scope.Ground)
		if model := first.Scope.Model(); !model.IsPaper() {
			ground += ", " + model.String()
		}
		st.each(onGround, func(tr *trial, l *line, outcomes []outcome) {
			if l.policy != replay.Optimum {
				t.Rows = append(t.Rows, []string{
					first.Trace, count(first.Rides), ground, count(tr.taxis), tr.tree(), l.policy,
					field(when(st.losesRides(), figureNamed("served_share").text(st.scale, outcomes))),
					figureNamed("ground_empty_share").text(st.scale, outcomes),
					figureNamed("ground_ratio").text(st.scale, outcomes),
					figureNamed("tree_ratio").text(st.scale, l.on(onTree)),
				})
			}
		})
	}
	if len(studies) < 2 || t.Rows == nil {
		return nil
	}
	return doc.Document{doc.Heading("Side by side"), t.WithoutEmpty()}
}

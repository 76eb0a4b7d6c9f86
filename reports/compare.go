package reports

import (
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// comparison sets studies side by side, in the figures that need no common unit.
func comparison(studies []*study) doc.Document {
	t := doc.Table{Columns: []doc.Column{
		{Header: "Trace"}, {Header: "Rides", Numeric: true}, {Header: "Ground"}, {Header: "Taxis", Numeric: true}, {Header: "Tree"}, {Header: "Policy"},
		{Header: "Share", Numeric: true, Optional: true}, {Header: "Ground ratio", Numeric: true}, {Header: "Tree ratio", Numeric: true},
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
					shareCell(outcomes, onGround), ratioCell(outcomes, onGround), ratioCell(l.on(onTree), onTree),
				})
			}
		})
	}
	if len(studies) < 2 || t.Rows == nil {
		return nil
	}
	return doc.Document{doc.Heading("Side by side"), t.WithoutEmpty()}
}

// Filter narrows a list of runs. An empty field lets all through.
type Filter struct {
	Traces   []string
	Taxis    []int
	Seeds    []int64
	Depths   []int
	Metrics  []replay.MetricKind
	Grounds  []replay.GroundKind
	Policies []string // the optimum is kept beside them
	Timed    *bool
}

func allows[T comparable](list []T, value T) bool {
	return len(list) == 0 || slices.Contains(list, value)
}

// Apply returns the runs that pass, with the results that pass.
func (f Filter) Apply(runs []*replay.Run) (kept []*replay.Run) {
	wanted := func(r replay.Result) bool { return allows(f.Policies, r.Policy) }
	for _, r := range runs {
		if allows(f.Traces, r.Trace) && allows(f.Taxis, r.Params.Taxis) && allows(f.Seeds, r.Params.Seed) && allows(f.Depths, r.Metric.Depth) &&
			allows(f.Metrics, r.Metric.Kind) && allows(f.Grounds, r.Scope.Ground) && (f.Timed == nil || *f.Timed == r.Scope.Timed) &&
			slices.ContainsFunc(r.Results, wanted) {
			narrowed := *r
			narrowed.Results = slices.DeleteFunc(slices.Clone(r.Results), func(x replay.Result) bool { return !wanted(x) && x.Policy != replay.Optimum })
			kept = append(kept, &narrowed)
		}
	}
	return kept
}

package prose

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Groups lays out the breakdowns of some runs.
type Groups struct {
	Keys []summary.Key
	// OnlyWorst keeps a table short, for a terminal: one row stands for all groups but the worst.
	OnlyWorst bool

	tables doc.Document
	notes  notes
}

const (
	worstGroups = 20
	wholeDay    = 24 // so many rows are shown in full, so that no hour is missing
)

// Add lays out one run, with a table for each policy. The optimum has one only if it is alone.
func (g *Groups) Add(run *replay.Run, all []summary.Breakdown) {
	st := Studies([]*replay.Run{run})[0]
	var keys []string
	for _, key := range g.Keys {
		keys = append(keys, string(key))
	}
	g.tables = append(g.tables, doc.Heading(fmt.Sprintf("Run %d, by %s: %s, on %s", run.ID, listed(keys), st.Taxis(run.Params.Taxis), st.Scene())))
	g.notes.add("A ride counts at its pickup" + OnlyIf(!slices.Equal(g.Keys, []summary.Key{summary.Place}), ", by the log's own clock") + ".")
	for _, b := range all {
		if b.Policy == replay.Optimum && len(all) > 1 {
			continue
		}
		g.tables = append(g.tables, g.table(st, b))
		if summary.MovesIdleTaxis(*b.Result) {
			g.notes.add(st.Say("A move of an idle taxi counts when it sets off and where it stops, which may be on the way to somewhere else."))
		}
	}
	if gaps := gapNote([]summary.Outcome{{Run: run}}); gaps != "" && !st.street {
		g.notes.add(gaps)
	}
}

// Document returns the tables of all runs, and then the notes.
func (g *Groups) Document() doc.Document {
	if g.tables == nil {
		return doc.Document{noRuns}
	}
	return slices.Concat(g.tables, doc.Document{doc.Legend{}}, doc.Document(g.notes))
}

var keyHeaders = map[summary.Key]string{summary.Hour: "Hour", summary.Weekday: "Day", summary.Place: "Place"}

func (g *Groups) table(st Study, b summary.Breakdown) doc.Table {
	parts := b.WorstFirst()
	t := doc.Table{Caption: b.Policy + ", worst first, by " + worstMeans(parts[0], st.street) + "."}
	for _, key := range g.Keys {
		t.Columns = append(t.Columns, doc.Column{Header: keyHeaders[key]})
	}
	t.Columns = append(t.Columns, []doc.Column{
		{Header: "Rides", Numeric: true},
		{Header: "Lost", Numeric: true},
		{Header: "Lost share", Numeric: true},
		{Header: "Mean wait s", Numeric: true, Note: servedOnlyNote},
		{Header: "Empty " + st.Long, Numeric: true},
		{Header: st.Long + " over opt", Numeric: true, Note: "A group can lie under the optimum, which may drive more there to save elsewhere."},
	}...)

	var rest []summary.Part
	if g.OnlyWorst && len(parts) > wholeDay {
		parts, rest = parts[:worstGroups], parts[worstGroups:]
	}
	for _, part := range parts {
		var names []string
		for _, label := range part.Labels {
			names = append(names, labelCell(label, b.Run.Instance.Trace))
		}
		t.Rows = append(t.Rows, append(names, st.partCells(part)...))
	}
	if rest != nil {
		names := make([]string, len(g.Keys))
		names[max(0, slices.Index(g.Keys, summary.Place))] = "the other " + Count(len(rest))
		t.Rows = append(t.Rows, append(names, st.partCells(summary.Sum(rest))...))
		g.notes.addf("Only the worst %d groups have a row of their own. --format csv or markdown lists them all.", worstGroups)
	}
	return t.WithoutEmpty()
}

// worstMeans says by what the worst part of a breakdown is the worst.
func worstMeans(worst summary.Part, street bool) string {
	switch {
	case worst.Lost > 0:
		return "the rides lost"
	case worst.TotalWait != nil:
		return "the time spent waiting"
	case worst.Excess != nil && !street:
		return "the distance over the optimum"
	}
	return "the empty distance"
}

// labelCell names a group. A zone keeps the number by which the log knows it. The name of a grid cell says nothing to people.
func labelCell(label summary.Label, trace *replay.Trace) string {
	switch {
	case label.Key == summary.Hour:
		return label.Value + ":00"
	case label.Title == "":
		return label.Value
	case trace != nil && !trace.Named && strings.HasPrefix(label.Value, "x"):
		return label.Title
	}
	return label.Title + " (" + label.Value + ")"
}

// partCells writes the figures of a part. In the street model the optimum serves
// other rides, so that the distance over its own would mislead.
func (st Study) partCells(p summary.Part) []string {
	var lost, share, wait, excess string
	if st.LosesRides() {
		lost = Count(p.Lost)
		if lostShare := p.LostShare(); lostShare != nil {
			share = percent(100 * *lostShare)
		}
	}
	if mean := p.MeanWait(); mean != nil {
		wait = decimal(*mean, 0)
	}
	if p.Excess != nil && !st.street {
		excess = st.total(*p.Excess)
	}
	return []string{Count(p.Rides), lost, share, wait, st.total(p.Cost), excess}
}

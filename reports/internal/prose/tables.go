package prose

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Study is a study with the scale in which its costs are written.
type Study struct {
	*summary.Study
	Scale
	street bool // it is in the street model, which has other tables and notes
}

// Studies sorts runs into studies.
func Studies(runs []*replay.Run) (all []Study) {
	for _, st := range summary.Group(runs) {
		first := st.Runs[0]
		typical := first.GroundLoaded
		for _, result := range first.Results {
			if result.GroundCost != nil {
				typical = max(typical, *result.GroundCost)
			}
		}
		all = append(all, Study{Study: st, Scale: scaleFor(first.Metric.Unit, typical), street: st.Model().IsStreet()})
	}
	return all
}

// Say is [fmt.Sprintf], but calls the taxis of the format vehicles if the study's are bikes or the like.
func (st Study) Say(format string, args ...any) string {
	return fmt.Sprintf(st.Runs[0].Noun.Reword(format), args...)
}

// Taxis writes the size of a fleet, as in "12 taxis".
func (st Study) Taxis(n int) string { return Plural(n, st.Say("taxi")) }

// hasResult reports whether any run has a result of some kind.
func (st Study) hasResult(is func(replay.Result) bool) bool {
	return slices.ContainsFunc(st.Runs, func(r *replay.Run) bool { return slices.ContainsFunc(r.Results, is) })
}

const noRuns doc.Paragraph = "No runs to report."

// Runs has, for each study, its tables with their findings beneath, and then its notes.
func Runs(runs []*replay.Run) (d doc.Document) {
	if len(runs) == 0 {
		return doc.Document{noRuns}
	}
	studies := Studies(runs)
	if table, ok := Comparison(studies); ok {
		d = doc.Document{doc.Heading("Side by side"), table}
	}
	for _, st := range studies {
		d = append(d, doc.Heading(st.Title()))
		d = append(d, st.tablesWithFindings()...)
		d = append(d, st.Notes()...)
	}
	return d
}

// tablesWithFindings has each side's finding beneath its first table. The first finding says of what they are true.
func (st Study) tablesWithFindings() (d doc.Document) {
	for _, s := range []summary.Side{ground, tree} {
		tables := st.Tables(s)
		if tables == nil {
			continue
		}
		findings := doc.Document{doc.Paragraph(st.Finding(s))}
		if s == ground && st.street {
			findings = append(findings, doc.Paragraph(st.gainOverRival()), doc.Paragraph(st.gainOverLog()))
		}
		if d == nil {
			findings = append(findings, doc.Paragraph("That is"+OnlyIf(st.period() != "", " for the rides")+st.periodAndModel()+"."))
		}
		findings = slices.DeleteFunc(findings, func(b doc.Block) bool { return b == doc.Paragraph("") })
		d = slices.Concat(d, tables[:1], findings, tables[1:])
	}
	return d
}

// Title names the study's rides and ground.
func (st Study) Title() string {
	r := st.Runs[0]
	places := Plural(r.Metric.Places, "place")
	if slices.ContainsFunc(r.Notes, aboutScatteredZones.MatchString) {
		places = Plural(r.Metric.Places, "point") + " in its zones"
	}
	return fmt.Sprintf("%s: %s among %s, %s %s loaded, measured %s", r.Trace, Plural(r.Rides, "ride"), places,
		st.total(r.GroundLoaded), st.Long, groundNames[r.Scope.Ground])
}

// Tables returns those of one side, if anything was counted there. The street model has two on the ground.
func (st Study) Tables(s summary.Side) doc.Document {
	switch {
	case len(st.Rows(s)) == 0:
		return nil
	case s == tree:
		return doc.Document{st.table(tree, st.treeColumns(), st.Say("On the tree: the paper's metric, where every move of every taxi counts."))}
	case !st.street:
		return doc.Document{st.table(ground, st.groundColumns(), st.Say("On the ground: real distance, driven by the taxi that serves."))}
	case st.RidersWait():
		return doc.Document{
			st.table(ground, st.groundColumns(), st.Say("The riders who are served, how long they wait, and how far taxis drive empty.")),
			st.table(ground, st.fleetColumns(), "The fleet: its empty distance to pickups and in other moves, and the shares of its time."),
		}
	}
	return doc.Document{
		st.table(ground, st.groundColumns(), st.Say("The rides that are served, and how far taxis drive empty.")),
		st.table(ground, st.fleetColumns(), "The fleet: how long it drives to a pickup, how far in other moves, and the shares of its time."),
	}
}

// anyTree names the tree of a row that is the same on all.
const anyTree = "any"

// table lays out one side: the columns that say what a row is, and then its figures. The
// rows of one tree stand together, and those that are the same on every tree come last.
func (st Study) table(s summary.Side, columns []column, caption string) doc.Table {
	settings := settingColumns(st.Trials, st.Runs[0].Noun)
	t := doc.Table{Caption: caption, Columns: slices.Concat(
		[]doc.Column{{Header: "Run", Numeric: true}, {Header: "Seeds", Numeric: true}, {Header: "Tree"}},
		headings(settings),
		[]doc.Column{{Header: "Policy", Note: st.optimumNote()}},
		headings(columns),
	)}
	const treeColumn = 2
	rows := st.Rows(s)
	cells := make([][]string, len(rows))
	for i, row := range rows {
		cells[i] = cellsOf(columns, row)
	}

	manySeeds := st.ManySeeds()
	manyTrees := len(st.Trees()) > 1
	var onAnyTree [][]string
	for i, row := range rows {
		line := slices.Concat(
			[]string{OnlyIf(!manySeeds, strconv.FormatInt(row.Outcomes[0].Run.ID, 10)), OnlyIf(manySeeds, Count(len(row.Outcomes)))},
			[]string{OnlyIf(manyTrees, row.Trial.Tree())},
			cellsOf(settings, row),
			[]string{policyCell(row, s)},
			cells[i],
		)
		switch twins := sameOnEveryTree(rows, cells, i); {
		case s == tree || len(twins) < 2:
			t.Rows = append(t.Rows, line)
		case i == twins[len(twins)-1]:
			line[treeColumn] = anyTree
			onAnyTree = append(onAnyTree, line)
		}
	}
	t.Rows = append(t.Rows, onAnyTree...)
	for i := 1; i < len(t.Rows); i++ {
		if t.Rows[i][treeColumn] != t.Rows[i-1][treeColumn] {
			t.Groups = append(t.Groups, i)
		}
	}
	return t.WithoutEmpty()
}

// sameOnEveryTree returns the rows that have the policy, fleet and rules of row i, if they all show the
// same figures, so that one can stand for them. Double Coverage depends on the tree even where it seems not to.
func sameOnEveryTree(rows []summary.Row, cells [][]string, i int) (twins []int) {
	if rows[i].Policy == replay.DoubleCoverage {
		return nil
	}
	for j, other := range rows {
		if other.Variant != rows[i].Variant || other.Trial.Fleet != rows[i].Trial.Fleet || other.Trial.Rules != rows[i].Trial.Rules {
			continue
		}
		if !slices.Equal(cells[j], cells[i]) || other.Taxis() != rows[i].Taxis() {
			return nil
		}
		twins = append(twins, j)
	}
	return twins
}

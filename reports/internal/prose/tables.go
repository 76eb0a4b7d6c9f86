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

// Runs has, for each study, its tables with their findings beneath, and then its notes.
func Runs(runs []*replay.Run) (d doc.Document) {
	if len(runs) == 0 {
		return doc.Document{doc.Paragraph("No runs to report.")}
	}
	studies := Studies(runs)
	if table, ok := Comparison(studies); ok {
		d = doc.Document{doc.Heading("Side by side"), table}
	}
	for _, st := range studies {
		d = slices.Concat(d, doc.Document{doc.Heading(st.Title())}, st.GroundTables(), st.TreeTables(), st.Notes(), st.Caveats())
	}
	return d
}

// Title names the study's rides and ground.
func (st Study) Title() string {
	r := st.Runs[0]
	return fmt.Sprintf("%s: %s among %s, %s %s loaded, measured %s", r.Trace, Plural(r.Rides, "ride"), Plural(r.Metric.Places, "place"),
		st.total(r.GroundLoaded), st.Long, groundNames[r.Scope.Ground])
}

// GroundTables returns the table on the ground with its finding and, in the street model, the table by the clock.
func (st Study) GroundTables() doc.Document {
	first := "On the ground: real distance, driven by the taxi that serves."
	second := "By the clock: the drive to a pickup, and the shares of the fleet's time."
	if st.RidersWait() {
		first = "The riders who are served, how long they wait, and how far taxis drive empty."
		second = "The fleet: its empty distance to pickups and in other moves, and the shares of its time."
	}
	d := st.withFinding(ground, st.table(ground, st.groundColumns(), first))
	if st.street {
		d = append(d, st.table(ground, st.fleetColumns(), second))
	}
	return d
}

// TreeTables returns the table on the tree with its finding, if anything was counted there.
func (st Study) TreeTables() doc.Document {
	return st.withFinding(tree, st.table(tree, st.treeColumns(), "On the tree: the paper's metric, where every move of every taxi counts."))
}

func (st Study) withFinding(s summary.Side, t doc.Table) doc.Document {
	if len(t.Rows) == 0 {
		return nil
	}
	finding := st.Finding(s)
	if finding == "" {
		return doc.Document{t}
	}
	if s == ground || st.Finding(ground) == "" { // the scene is named once
		finding += " That is on " + st.Scene() + "."
	}
	return doc.Document{t, doc.Paragraph(finding)}
}

// table lays out one side: the columns that say what a row is, and then its figures.
func (st Study) table(s summary.Side, columns []column, caption string) doc.Table {
	settings := settingColumns(st.Trials)
	t := doc.Table{Caption: caption, Columns: slices.Concat(
		[]doc.Column{{Header: "Run", Numeric: true}, {Header: "Seeds", Numeric: true}},
		headings(settings),
		[]doc.Column{{Header: "Tree"}, {Header: "Policy"}},
		headings(columns),
	)}
	rows := st.Rows(s)
	cells := make([][]string, len(rows))
	for i, row := range rows {
		cells[i] = cellsOf(columns, row)
	}

	manySeeds := st.ManySeeds()
	manyTrees := len(st.Trees()) > 1
	for i, row := range rows {
		treeName := row.Trial.Tree()
		if twins := sameOnEveryTree(rows, cells, i); s == ground && len(twins) > 1 {
			if i != twins[len(twins)-1] {
				continue
			}
			treeName = "any"
		}
		t.Rows = append(t.Rows, slices.Concat(
			[]string{onlyIf(!manySeeds, strconv.FormatInt(row.Outcomes[0].Run.ID, 10)), onlyIf(manySeeds, Count(len(row.Outcomes)))},
			cellsOf(settings, row),
			[]string{onlyIf(manyTrees, treeName), policyCell(row, s)},
			cells[i],
		))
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
		if !slices.Equal(cells[j], cells[i]) || other.Trial.Taxis != rows[i].Trial.Taxis {
			return nil
		}
		twins = append(twins, j)
	}
	return twins
}

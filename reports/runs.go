package reports

import (
	"io"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// Runs prints runs. Tables give the mean and 95% interval over runs that differ
// only in their seed; CSV and JSON keep each run. For HTML with charts, see [Page].
func Runs(w io.Writer, format Format, runs []*replay.Run) error {
	o := output{records: runsCSV(runs), value: runsJSON(runs)}
	if len(runs) == 0 {
		o.document = doc.Document{doc.Paragraph("No runs to report.")}
	}
	studies := groupRuns(runs)
	o.document = append(o.document, comparison(studies)...)
	for _, st := range studies {
		o.document = append(o.document, st.tables()...)
	}
	return o.write(w, format)
}

// tables has each table with its finding beneath, and then the notes.
func (st *study) tables() doc.Document {
	return slices.Concat(doc.Document{doc.Heading(st.title())}, st.groundTables(), st.treeTables(), paragraphs(slices.Concat(st.notes(), st.guardNotes(), st.remarks())))
}

func (st *study) groundTables() doc.Document {
	d := st.withFinding(onGround, st.table(onGround, false, "On the ground: real distance, driven by the taxi that serves."))
	if !st.offStreet() {
		d = append(d, st.table(onGround, true, "By the clock: the drive to a pickup, and the shares of the fleet's time.").WithoutEmpty())
	}
	return d
}

func (st *study) treeTables() doc.Document {
	return st.withFinding(onTree, st.table(onTree, false, "On the tree: the paper's metric, where every move of every taxi counts."))
}

func (st *study) withFinding(s side, t doc.Table) doc.Document {
	if len(t.Rows) == 0 {
		return nil
	}
	finding := st.finding(s)
	if finding != "" && (s == onGround || st.featured().standings(onGround) == nil) { // the scene is named once
		finding += " That is on " + st.scene() + "."
	}
	return append(doc.Document{t.WithoutEmpty()}, paragraphs([]string{finding})...)
}

func paragraphs(texts []string) (d doc.Document) {
	for _, text := range texts {
		if text != "" {
			d = append(d, doc.Paragraph(text))
		}
	}
	return d
}

// ignoresTree reports whether a policy's line would be the same, but for its run, in every
// trial that has some fleet; and whether a trial is the last of those.
func (st *study) ignoresTree(tr *trial, policy string, row func([]outcome) []string) (ignores, last bool) {
	var rows [][]string
	for _, other := range st.trials {
		for _, l := range other.lines {
			if other.taxis == tr.taxis && other.logged == tr.logged && l.policy == policy && l.on(onGround) != nil {
				rows, last = append(rows, row(l.on(onGround))), other == tr
			}
		}
	}
	return len(rows) > 1 && policy != replay.DoubleCoverage && len(slices.CompactFunc(rows, slices.Equal)) == 1, last
}

// table lays out one side: the columns that say what a line is, then its figures.
func (st *study) table(s side, ofTime bool, caption string) doc.Table {
	t := doc.Table{Caption: caption, Columns: []doc.Column{
		{Header: "Run", Numeric: true}, {Header: "Seeds", Numeric: true}, {Header: "Taxis", Numeric: true}, {Header: "Tree"}, {Header: "Policy"},
	}}
	shown := slices.DeleteFunc(slices.Clone(figures), func(f figure) bool {
		return f.header == "" || f.on != s || f.ofTime != ofTime || f.when != nil && !f.when(st)
	})
	for _, f := range shown {
		t.Columns = append(t.Columns, doc.Column{Header: st.scale.withUnits(f.header), Numeric: true, Optional: f.optional})
	}
	manySeeds, manyTrees := st.manySeeds(), st.manyTrees()
	cells := func(outcomes []outcome) (row []string) {
		for _, f := range shown {
			row = append(row, f.text(st.scale, outcomes))
		}
		return row
	}
	st.each(s, func(tr *trial, l *line, outcomes []outcome) {
		tree := tr.tree()
		if manyTrees && s == onGround {
			if ignores, last := st.ignoresTree(tr, l.policy, cells); ignores && !last {
				return
			} else if ignores {
				tree = "any"
			}
		}
		t.Rows = append(t.Rows, append([]string{
			field(when(!manySeeds, outcomes[0].run.ID)), field(when(manySeeds, count(len(outcomes)))), count(tr.taxis), field(when(manyTrees, tree)), l.policy,
		}, cells(outcomes)...))
	})
	return t
}

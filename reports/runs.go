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

func (st *study) tables() doc.Document {
	d := doc.Document{doc.Heading(st.title())}
	tables := []doc.Table{
		st.table(onGround, false, "On the ground: real distance, driven by the taxi that serves."),
		st.table(onTree, false, "On the tree: the paper's metric, where every move of every taxi counts."),
	}
	if !st.offStreet() {
		tables[1] = st.table(onGround, true, "By the clock: the drive to a pickup, and the shares of the fleet's time.")
	}
	for _, t := range tables {
		if len(t.Rows) > 0 {
			d = append(d, t.WithoutEmpty())
		}
	}
	for _, note := range st.notes() {
		d = append(d, doc.Paragraph(note))
	}
	return d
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
	st.each(s, func(tr *trial, l *line, outcomes []outcome) {
		row := []string{
			field(when(!manySeeds, outcomes[0].run.ID)), field(when(manySeeds, count(len(outcomes)))),
			count(tr.taxis), field(when(manyTrees, tr.tree())), l.policy,
		}
		for _, f := range shown {
			row = append(row, f.text(st.scale, outcomes))
		}
		t.Rows = append(t.Rows, row)
	})
	return t
}

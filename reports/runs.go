package reports

import (
	"io"
	"strconv"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// Runs prints runs. Tables give the mean and 95% interval over runs that differ
// only in their seed; CSV and JSON keep each run. For HTML with charts, see [Page].
func Runs(w io.Writer, format Format, runs []*replay.Run) error {
	var o output
	o.records, o.value = runsData(runs)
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
	for _, t := range []doc.Table{st.groundTable(), st.treeTable()} {
		if len(t.Rows) > 0 {
			d = append(d, t.WithoutEmpty())
		}
	}
	for _, note := range st.notes() {
		d = append(d, doc.Paragraph(note))
	}
	return d
}

// table lays out one side: the columns that say what a line is, then the given ones.
func (st *study) table(s side, caption string, columns []doc.Column, cells func(*line, []outcome) []string) doc.Table {
	t := doc.Table{Caption: caption, Columns: append([]doc.Column{
		{Header: "Run", Numeric: true}, {Header: "Seeds", Numeric: true}, {Header: "Taxis", Numeric: true}, {Header: "Tree"}, {Header: "Policy"},
	}, columns...)}
	manySeeds, manyTrees := st.manySeeds(), st.manyTrees()
	st.each(s, func(tr *trial, l *line, outcomes []outcome) {
		row := []string{strconv.FormatInt(outcomes[0].run.ID, 10), "", count(tr.taxis), "", l.policy}
		if manySeeds {
			row[0], row[1] = "", count(len(outcomes))
		}
		if manyTrees {
			row[3] = tr.tree()
		}
		t.Rows = append(t.Rows, append(row, cells(l, outcomes)...))
	})
	return t
}

func (st *study) groundTable() doc.Table {
	return st.table(onGround, "On the ground: real distance, driven by the taxi that serves.", []doc.Column{
		{Header: "Empty " + st.scale.long, Numeric: true}, {Header: "Ratio", Numeric: true}, {Header: "Share", Numeric: true},
		{Header: st.scale.long + " over opt", Numeric: true, Optional: true},
		{Header: "Median " + st.scale.short, Numeric: true, Optional: true}, {Header: "P95 " + st.scale.short, Numeric: true, Optional: true},
	}, func(_ *line, outcomes []outcome) []string {
		return []string{
			st.totalCell(outcomes, true, func(o outcome) *int64 { return o.GroundCost }),
			ratioCell(outcomes, onGround), shareCell(outcomes, onGround),
			st.totalCell(outcomes, false, func(o outcome) *int64 { return o.excess(onGround) }),
			st.scale.approach(sampleOf(outcomes, func(o outcome) *int64 { return o.Median })),
			st.scale.approach(sampleOf(outcomes, func(o outcome) *int64 { return o.P95 })),
		}
	})
}

func (st *study) treeTable() doc.Table {
	return st.table(onTree, "On the tree: the paper's metric, where every move of every taxi counts.", []doc.Column{
		{Header: "Empty " + st.scale.long, Numeric: true}, {Header: "Ratio", Numeric: true}, {Header: "Bound", Numeric: true},
		{Header: "Easy ratio", Numeric: true, Optional: true}, {Header: "Share", Numeric: true, Optional: true},
		{Header: "Loaded " + st.scale.long, Numeric: true, Optional: true},
	}, func(_ *line, outcomes []outcome) []string {
		return []string{
			st.totalCell(outcomes, true, func(o outcome) *int64 { return o.TreeCost }),
			ratioCell(outcomes, onTree), abridged(outcomes[0].Bound),
			meanCell(sampleOf(outcomes, func(o outcome) *float64 { return o.easyRatio(onTree) }), 1, 2, false),
			shareCell(outcomes, onTree),
			st.totalCell(outcomes, false, func(o outcome) *int64 { return &o.run.TreeLoaded }),
		}
	})
}

func meanCell(s sample, divisor float64, places int, interval bool) string {
	switch {
	case s == nil:
		return ""
	case len(s) == 1 || !interval:
		return decimal(s.mean()/divisor, places)
	}
	return decimal(s.mean()/divisor, places) + " ± " + decimal(s.margin()/divisor, places)
}

func (st *study) totalCell(outcomes []outcome, interval bool, figure func(outcome) *int64) string {
	s := sampleOf(outcomes, figure)
	if len(s) == 1 {
		return st.scale.total(*figure(outcomes[0]))
	}
	places := max(1, st.scale.places)
	if s != nil && (s.mean() == 0 || s.mean()/st.scale.divisor >= 1000) {
		places = 0
	}
	return meanCell(s, st.scale.divisor, places, interval)
}

func shareCell(outcomes []outcome, s side) string {
	if shares := sampleOf(outcomes, func(o outcome) *float64 { return o.share(s) }); shares != nil {
		return decimal(100*shares.mean(), 1) + "%"
	}
	return ""
}

// undefined stands for a ratio over an optimum of zero.
const undefined = "n/a"

func ratioCell(outcomes []outcome, s side) string {
	if outcomes == nil {
		return ""
	}
	ratios := sampleOf(outcomes, func(o outcome) *float64 { return o.ratio(s) })
	if ratios == nil && sampleOf(outcomes, func(o outcome) *int64 { return o.optimum(s) }) != nil {
		return undefined
	}
	return meanCell(ratios, 1, 2, outcomes[0].Policy != replay.Optimum)
}

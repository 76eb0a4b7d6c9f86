package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// maxFeatured is how many studies get charts. It keeps a page under 2 MB.
const maxFeatured = 3

// Featured returns the ids of the runs that charts draw ride by ride. [Page]
// and [Plots] need those runs with their instances, and the others without. The
// charts that show times need each instance's Trace too.
func Featured(runs []*replay.Run) (ids []int64) {
	studies := groupRuns(runs)
	for _, st := range studies[:min(len(studies), maxFeatured)] {
		ids = append(ids, st.featured().runs[0].ID)
	}
	return ids
}

// Origin says how a page came about, so that it can say how to make it again.
type Origin struct {
	Traces []replay.TraceInfo // at least those of the runs
	// Shared holds the flags that every command needs, and Report those of the
	// last, which prints the page.
	Shared, Report []string
	Charts         ChartOptions
}

// ChartOptions shape the charts.
type ChartOptions struct {
	Width float64 // in points; 0 for the default
	Bound bool    // draw the paper's bound beside Double Coverage's ratio on the tree
}

// Page writes runs as one self-contained HTML page. Each section has its finding, a few
// figures, the charts and, folded, the tables. The commands that reproduce it come last.
func Page(w io.Writer, runs []*replay.Run, origin Origin) error {
	if len(runs) == 0 {
		return Runs(w, HTML, nil)
	}
	var d doc.Document
	var traces []string
	studies := groupRuns(runs)
	for i, st := range studies {
		section, err := st.section(origin.Charts, i < maxFeatured)
		if err != nil {
			return err
		}
		finding := st.finding(st.leadingSide())
		if i == 0 {
			d = append(d, doc.Lead{Finding: finding, Scene: "That is on " + st.scene() + "."})
		} else {
			d = append(d, doc.Heading("On "+st.scene()), doc.Paragraph(finding))
		}
		d = append(d, section...)
		if !slices.Contains(traces, st.runs[0].Trace) {
			traces = append(traces, st.runs[0].Trace)
		}
	}
	if len(studies) > maxFeatured {
		d = append(d, doc.Paragraph(fmt.Sprintf("Only the first %d sections have charts. Report the others on their own to see theirs.", maxFeatured)))
	}
	if table := comparison(studies); table != nil {
		d = append(d, doc.Folded{Summary: "All sections side by side", Content: table[1:]})
	}
	d = append(d, doc.Heading("To reproduce this page"), doc.Code(origin.commands(runs)))
	return d.HTML(w, "Empty driving: "+strings.Join(traces, ", "))
}

func (st *study) section(options ChartOptions, withCharts bool) (d doc.Document, err error) {
	var charts doc.Charts
	if withCharts {
		if charts, err = st.charts(options); err != nil {
			return nil, err
		}
	}
	tables := doc.Folded{Summary: "Tables", Content: slices.Concat(doc.Document{doc.Paragraph(st.title() + ".")}, st.groundTables())}
	theory := doc.Folded{Summary: "Theory: the ratios on the tree", Content: st.treeTables(), Open: st.leadsWithTheory()}
	// A remark may say that a figure is not what it seems, so those are never folded.
	remarks := paragraphs(slices.Concat(st.guardNotes(), st.remarks()))
	tables.Content = append(tables.Content, paragraphs(st.notes())...)
	if theory.Open {
		return slices.Concat(doc.Document{st.tiles(), theory, charts}, remarks, doc.Document{tables}), nil
	}
	return slices.Concat(doc.Document{st.tiles(), charts}, remarks, doc.Document{tables, theory}), nil
}

// Plots returns the charts of [Page] as SVG and PDF files.
func Plots(runs []*replay.Run) (files []File, err error) { return ChartOptions{}.Plots(runs) }

// Plots is [Plots] with options.
func (o ChartOptions) Plots(runs []*replay.Run) (files []File, err error) {
	studies := groupRuns(runs)
	for _, st := range studies {
		charts, err := st.charts(o)
		if err != nil {
			return nil, err
		}
		for _, f := range charts {
			if len(studies) > 1 {
				f.Name = fmt.Sprintf("run%d-%s", st.runs[0].ID, f.Name)
			}
			files = append(files, File{f.Name + ".svg", f.Drawing.SVG}, File{f.Name + ".pdf", f.Drawing.PDF})
		}
	}
	return files, nil
}

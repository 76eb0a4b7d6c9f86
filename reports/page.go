package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/draw"
	"example.com/replay/reports/internal/export"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// maxFeatured is how many studies get charts. It keeps a page under 2 MB.
const maxFeatured = 3

// Featured returns the ids of the runs that charts draw ride by ride. [Page]
// and [Plots] need those runs with their instances, and the others without. The
// charts that show times need each instance's Trace too.
func Featured(runs []*replay.Run) (ids []int64) {
	studies := summary.Group(runs)
	for _, st := range studies[:min(len(studies), maxFeatured)] {
		ids = append(ids, st.FeaturedRun().ID)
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
	studies := prose.Studies(runs)
	for i, st := range studies {
		finding := st.Finding(st.LeadingSide())
		if i == 0 {
			d = append(d, doc.Lead{Finding: finding, Scene: "That is on " + st.Scene() + "."})
		} else {
			d = append(d, doc.Heading("On "+st.Scene()), doc.Paragraph(finding))
		}
		var charts doc.Charts
		if i < maxFeatured {
			var err error
			if charts, err = draw.Charts(st, draw.Options(origin.Charts)); err != nil {
				return err
			}
		}
		d = append(d, section(st, charts)...)
		if !slices.Contains(traces, st.Runs[0].Trace) {
			traces = append(traces, st.Runs[0].Trace)
		}
	}
	if len(studies) > maxFeatured {
		d = append(d, doc.Paragraph(fmt.Sprintf("Only the first %d sections have charts. Report the others on their own to see theirs.", maxFeatured)))
	}
	if table, ok := prose.Comparison(studies); ok {
		d = append(d, doc.Folded{Summary: "All sections side by side", Content: doc.Document{table}})
	}
	script := export.Script{Traces: origin.Traces, Shared: origin.Shared, Report: origin.Report}
	d = append(d, doc.Heading("To reproduce this page"), doc.Code(script.Commands(runs)))
	return d.HTML(w, "Empty driving: "+strings.Join(traces, ", "))
}

// section lays out what a page has of a study beneath its finding.
func section(st prose.Study, charts doc.Charts) doc.Document {
	tables := doc.Folded{Summary: "Tables", Content: slices.Concat(doc.Document{doc.Paragraph(st.Title() + ".")}, st.GroundTables(), st.Notes())}
	theory := doc.Folded{Summary: "Theory: the ratios on the tree", Content: st.TreeTables(), Open: st.LeadsWithTheory()}
	if theory.Open {
		return slices.Concat(doc.Document{st.Tiles(), theory, charts}, st.Caveats(), doc.Document{tables})
	}
	return slices.Concat(doc.Document{st.Tiles(), charts}, st.Caveats(), doc.Document{tables, theory})
}

// Plots returns the charts of [Page] as SVG and PDF files.
func Plots(runs []*replay.Run) (files []File, err error) { return ChartOptions{}.Plots(runs) }

// Plots is [Plots] with options.
func (o ChartOptions) Plots(runs []*replay.Run) (files []File, err error) {
	studies := prose.Studies(runs)
	for _, st := range studies {
		charts, err := draw.Charts(st, draw.Options(o))
		if err != nil {
			return nil, err
		}
		prefix := ""
		if len(studies) > 1 {
			prefix = fmt.Sprintf("run%d-", st.Runs[0].ID)
		}
		files = append(files, chartFiles(prefix, charts)...)
	}
	return files, nil
}

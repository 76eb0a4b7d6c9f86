package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// maxFeatured is how many studies get the charts of a single run. It keeps a
// page under 2 MB.
const maxFeatured = 3

// Featured returns the ids of the runs that charts draw ride by ride. [Page]
// and [Plots] need those runs with their instances, and the others without.
func Featured(runs []*replay.Run) (ids []int64) {
	studies := groupRuns(runs)
	for _, st := range studies[:min(len(studies), maxFeatured)] {
		ids = append(ids, st.featured().runs[0].ID)
	}
	return ids
}

// featured returns the trial that stands for the study: the largest fleet
// among those with the most results.
func (st *study) featured() *trial {
	return slices.MaxFunc(st.trials, func(a, b *trial) int { return cmp.Or(len(a.lines)-len(b.lines), a.taxis-b.taxis) })
}

// Origin says how a page came about, so that it can say how to make it again.
type Origin struct {
	Traces []replay.TraceInfo // at least those of the runs
	// Shared holds the flags that every command needs, and Report those of the
	// last, which prints the page.
	Shared, Report []string
}

// Page writes runs as one self-contained HTML page: the finding, the tables,
// the charts, and the commands that reproduce it.
func Page(w io.Writer, runs []*replay.Run, origin Origin) error {
	if len(runs) == 0 {
		return Runs(w, HTML, nil)
	}
	studies := groupRuns(runs)
	d := append(doc.Document{doc.Lead(studies[0].finding())}, comparison(studies)...)
	var traces []string
	for _, st := range studies {
		charts, err := st.charts()
		if err != nil {
			return err
		}
		if d = append(d, st.tables()...); charts != nil {
			d = append(d, charts)
		}
		if !slices.Contains(traces, st.runs[0].Trace) {
			traces = append(traces, st.runs[0].Trace)
		}
	}
	if len(studies) > maxFeatured {
		d = append(d, doc.Paragraph(fmt.Sprintf("Only the first %d sections chart a single run. Report the others on their own to see theirs.", maxFeatured)))
	}
	d = append(d, doc.Heading("To reproduce this page"), doc.Code(origin.commands(runs)))
	return d.HTML(w, "Empty driving: "+strings.Join(traces, ", "))
}

// Plots returns the charts of [Page] as SVG and PDF files.
func Plots(runs []*replay.Run) (files []File, err error) {
	studies := groupRuns(runs)
	for _, st := range studies {
		charts, err := st.charts()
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

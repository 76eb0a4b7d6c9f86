package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"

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
		for _, o := range st.FeaturedOutcomes() {
			if !slices.Contains(ids, o.Run.ID) {
				ids = append(ids, o.Run.ID)
			}
		}
	}
	return ids
}

// ChartsNote says which runs lie beyond the [Featured] ones, and so lack some charts. It returns "" if none do.
func ChartsNote(runs []*replay.Run) string {
	studies := summary.Group(runs)
	var rest []*replay.Run
	for _, st := range studies[min(len(studies), maxFeatured):] {
		rest = append(rest, st.Runs...)
	}
	if rest == nil {
		return ""
	}
	return fmt.Sprintf("Only the first %d sets of rides have all their charts. For the others, name their runs in a report of their own: %s.", maxFeatured, summary.IDRanges(rest))
}

// Origin says how a page came about, so that it can say how to make it again.
type Origin struct {
	Traces []replay.TraceInfo // at least those of the runs
	// Shared holds the flags that every command needs, and Report those of the
	// last, which prints the page.
	Shared, Report []string
	Charts         ChartOptions
	// Play adds a player to the first section that has charts, and whose rides take time and lie on a map.
	Play bool
}

// ChartOptions shape the charts.
type ChartOptions struct {
	Width float64 // in points; 0 for the default
	Bound bool    // draw the paper's bound beside Double Coverage's ratio on the tree
}

// Page writes runs as one self-contained HTML page. Each section has a few figures, its answers, what
// may change those, the charts and, folded, the tables. The commands that reproduce the page come last.
func Page(w io.Writer, runs []*replay.Run, origin Origin) error {
	if len(runs) == 0 {
		return Runs(w, HTML, nil)
	}
	studies := prose.Studies(runs)
	players, err := origin.players(studies)
	if err != nil {
		return err
	}
	var d doc.Document
	for i, st := range studies {
		d = append(d, doc.Title{Text: prose.PageTitle(studies[i : i+1]), Subject: st.Subject()})
		var charts []draw.Section
		if i < maxFeatured {
			if charts, err = draw.Sections(st, draw.Options(origin.Charts)); err != nil {
				return err
			}
		}
		d = append(d, section(st, charts, players[i], origin.Traces)...)
	}
	if note := ChartsNote(runs); note != "" {
		d = append(d, doc.Paragraph(note))
	}
	if table, ok := prose.Comparison(studies); ok {
		d = append(d, doc.Folded{Summary: "All sections side by side", Content: doc.Document{table, doc.Legend{}}})
	}
	script := export.Script{Traces: origin.Traces, Shared: origin.Shared, Report: origin.Report}
	d = append(d,
		doc.Heading("To reproduce this page"),
		doc.Paragraph("Run these in a folder that has no replay.db yet, and from which the files that they name can be found."),
		doc.Code(script.Commands(runs)),
	)
	return d.HTML(w, prose.PageTitle(studies))
}

// players returns the player that was asked for, by the position of its study.
func (o Origin) players(studies []prose.Study) (map[int]doc.Document, error) {
	if !o.Play {
		return nil, nil
	}
	var obstacle error
	for i, st := range studies[:min(len(studies), maxFeatured)] {
		player, err := draw.Player(st)
		if err == nil {
			return map[int]doc.Document{i: player}, nil
		}
		obstacle = cmp.Or(obstacle, fmt.Errorf("run %d cannot be played: %w", st.FeaturedRun().ID, err))
	}
	if len(studies) > maxFeatured {
		return nil, fmt.Errorf("%w; or name the runs to play, as only the first %d sets of rides are tried", obstacle, maxFeatured)
	}
	return nil, obstacle
}

// section lays out what a page has of a study beneath its title.
func section(st prose.Study, charts []draw.Section, player doc.Document, traces []replay.TraceInfo) doc.Document {
	d := doc.Document{st.Tiles(), st.Answers(), doc.Notice{Heading: "Keep in mind", Items: st.Caveats()}, st.Glossary()}
	theory := doc.Folded{Summary: "Theory: the ratios on the tree", Open: st.LeadsWithTheory()}
	if tables := st.Tables(summary.Tree); tables != nil {
		theory.Content = append(tables, doc.Legend{})
	}
	tables := doc.Folded{Summary: "Tables and method", Content: slices.Concat(
		doc.Document{doc.Paragraph(st.Title() + ".")}, st.Tables(summary.Ground), st.Notes(), st.Provenance(traces),
	)}
	details := doc.Document{tables, theory}
	if theory.Open {
		d = append(d, theory)
		details = doc.Document{tables}
	}
	for _, s := range charts {
		if s.Minor {
			details = append(details, doc.Folded{Summary: s.Heading, Content: doc.Document{s.Charts}})
		} else {
			d = append(d, doc.Heading(s.Heading), s.Charts)
		}
	}
	return slices.Concat(d, player, doc.Document{doc.Heading("Details")}, details)
}

// Plots returns the charts of [Page] as SVG and PDF files.
func Plots(runs []*replay.Run) (files []File, err error) { return ChartOptions{}.Plots(runs) }

// Plots is [Plots] with options.
func (o ChartOptions) Plots(runs []*replay.Run) (files []File, err error) {
	studies := prose.Studies(runs)
	for _, st := range studies {
		sections, err := draw.Sections(st, draw.Options(o))
		if err != nil {
			return nil, err
		}
		prefix := ""
		if len(studies) > 1 {
			prefix = fmt.Sprintf("run%d-", st.Runs[0].ID)
		}
		for _, s := range sections {
			files = append(files, chartFiles(prefix, s.Charts)...)
		}
	}
	return files, nil
}

package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports"
)

type reportCmd struct {
	Runs   []idRanges `arg:"" optional:"" name:"run" help:"Numbers of runs, or ranges such as 3-8. Default: all."`
	Output string     `placeholder:"FILE" help:"Write to this file. Its extension chooses the format: report.html is a page with answers, charts and maps."`
	Play   bool       `help:"Add a player to the HTML page, which shows the taxis and riders of the busiest day on the map."`
	By     groupKeys  `enum:"hour,weekday,place" placeholder:"KEY" help:"Break lost rides, waits and empty distance down by hour, weekday or place, or by two of those. The worst come first."`
	Plots  string     `placeholder:"DIR" help:"Also write the page's charts into this folder, as SVG and PDF."`
	Width  printWidth `placeholder:"LENGTH" help:"Width of the charts, such as 85mm or 3.3in. Default: 360pt."`
	Bound  bool       `help:"Add the paper's bound to the charts of the ratio on the tree, on a logarithmic axis."`

	Trace  []string            `group:"Filters" sep:"none" placeholder:"NAME" help:"Only runs of this trace; may be repeated."`
	Taxis  []int               `group:"Filters" placeholder:"K" help:"Only these fleet sizes."`
	Policy []string            `group:"Filters" placeholder:"P" help:"Only these policies, and the optimum."`
	Seed   []int64             `group:"Filters" placeholder:"S" help:"Only these seeds."`
	Depth  []int               `group:"Filters" placeholder:"D" help:"Only trees of these depths."`
	Metric []replay.MetricKind `group:"Filters" enum:"hst,mst,tree" placeholder:"KIND" help:"Only these kinds of tree: ${enum}."`
	Ground []replay.GroundKind `group:"Filters" enum:"straight,l1,trips,roads,tree" placeholder:"KIND" help:"Only these grounds: ${enum}."`
	Timed  *bool               `group:"Filters" negatable:"" help:"Only timed runs, or only the others."`
}

func (*reportCmd) Help() string {
	return `Examples:

	replay report --output report.html --play
	replay report 3 --by weekday,hour
	replay report 1-8 --format latex --plots charts --width 85mm
	replay report --trace city --taxis 10,20 --policy dc`
}

func (c *reportCmd) Validate() error {
	if by := c.by(); by != "" {
		if err := by.Check(); err != nil {
			return fmt.Errorf("--by: %w", err)
		}
	}
	if c.Play && c.by() != "" {
		return errors.New("--play adds to the page, and --by prints a table in its place; leave out one of them")
	}
	return checkExtension("--output", c.Output)
}

// by joins the keys of --by.
func (c *reportCmd) by() (by reports.By) {
	for i, key := range c.By {
		if i > 0 {
			by += ","
		}
		by += key
	}
	return by
}

func (c *reportCmd) Run(a *app) error {
	if c.Play && a.format != reports.HTML {
		return usageError{errors.New("--play adds a player to the HTML page; add --output report.html")}
	}
	runs, err := a.listRuns(c.Runs)
	if err != nil {
		return err
	}
	chosen := len(runs)
	runs = reports.Filter{
		Traces: c.Trace, Taxis: c.Taxis, Policies: c.Policy, Seeds: c.Seed, Depths: c.Depth, Metrics: c.Metric, Grounds: c.Ground, Timed: c.Timed,
	}.Apply(runs)
	if len(runs) == 0 && chosen > 0 {
		a.say("None of the %d runs passes the filters.", chosen)
	}
	return c.print(a, runs)
}

// print writes runs that have passed the filters.
func (c *reportCmd) print(a *app, runs []*replay.Run) error {
	load := func(listed *replay.Run) (*replay.Run, error) {
		run, err := a.loadRunWithTrace(listed.ID)
		if err != nil {
			return nil, err
		}
		return reports.Filter{Policies: c.Policy}.Apply([]*replay.Run{run})[0], nil
	}
	charts := reports.ChartOptions{Width: float64(c.Width), Bound: c.Bound}
	if a.format == reports.HTML && c.by() == "" || c.Plots != "" {
		for _, id := range reports.Featured(runs) {
			at := slices.IndexFunc(runs, func(r *replay.Run) bool { return r.ID == id })
			whole, err := load(runs[at])
			if err != nil {
				return err
			}
			runs[at] = whole
		}
	}
	if c.Plots != "" {
		files, err := charts.Plots(runs)
		if err != nil {
			return err
		}
		if _, err := a.writeFiles(c.Plots, files); err != nil {
			return err
		}
		a.say("Wrote %d charts into %s, as SVG and PDF.", len(files)/2, c.Plots)
		if note := reports.ChartsNote(runs); note != "" {
			a.say("%s", note)
		}
	}
	write := func(w io.Writer) error { return reports.Runs(w, a.format, runs) }
	switch {
	case c.by() != "":
		write = func(w io.Writer) error { return reports.Groups(w, a.format, c.by(), runs, load) }
	case a.format == reports.HTML:
		traces, err := a.db.Traces(a.ctx)
		if err != nil {
			return err
		}
		origin := reports.Origin{Traces: traces, Report: c.pageFlags(), Charts: charts, Play: c.Play}
		write = func(w io.Writer) error { return reports.Page(w, runs, origin) }
	}
	if c.Output == "" {
		return write(a.stdout)
	}
	return a.writeFile(c.Output, write)
}

// pageFlags returns those that print the same page from a new database, which has just its runs.
func (c *reportCmd) pageFlags() []string {
	flags := append(appendFlag(nil, "--policy", strings.Join(c.Policy, ",")), "--format", "html")
	if c.Output != "" {
		flags = append(flags, "--output", filepath.Base(c.Output))
	}
	if c.Width != 0 {
		flags = append(flags, "--width", fmt.Sprintf("%.6gpt", float64(c.Width)))
	}
	if c.Bound {
		flags = append(flags, "--bound")
	}
	if c.Play {
		flags = append(flags, "--play")
	}
	return flags
}

var formatByName = map[string]reports.Format{
	".md": reports.Markdown, ".csv": reports.CSV, ".json": reports.JSON, ".html": reports.HTML, ".htm": reports.HTML, ".tex": reports.LaTeX,
}

// formatOfOutput returns the format that the name of --output asks for, if any.
func (c *reportCmd) formatOfOutput() reports.Format {
	return formatByName[strings.ToLower(filepath.Ext(c.Output))]
}

// checkExtension refuses a file name that promises a format which is not written.
func checkExtension(flag, path string) error {
	const others = ".pdf .png .svg .jpg .jpeg .gif .webp .eps .xlsx .xls .ods .docx .doc .odt .pptx .rtf .parquet .feather .arrow .tsv .xml .yaml .yml .geojson .shp .zip .gz .zst .bz2 .xz"
	if extension := strings.ToLower(filepath.Ext(path)); slices.Contains(strings.Fields(others), extension) {
		return fmt.Errorf("%s does not write %s files; tables come as .csv, and report also writes .html, .md, .json, .tex and .txt, and with --plots DIR charts as SVG and PDF", flag, extension)
	}
	return nil
}

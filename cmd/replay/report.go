package main

import (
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
	Output string     `placeholder:"FILE" help:"Write to a file, not to standard output."`
	Plots  string     `placeholder:"DIR" help:"Also write the charts into this folder, as SVG and PDF."`
	Width  printWidth `placeholder:"85mm" help:"Width of the charts, in mm, cm, in or pt. Default: 360pt."`
	Bound  bool       `help:"Draw the paper's bound in the charts of the ratio on the tree."`
	By     reports.By `default:"" enum:",hour,weekday,place" placeholder:"hour|weekday|place" help:"Break the empty distance on the ground down."`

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

	replay report 1 2 --format markdown
	replay report --format html --output report.html --plots charts
	replay report 3 --by hour
	replay report --trace city --taxis 10,20 --policy dc`
}

func (c *reportCmd) Validate() error { return checkExtension("--output", c.Output) }

func (c *reportCmd) Run(a *app) error {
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
	if a.format == reports.HTML && c.By == "" || c.Plots != "" {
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
	}
	write := func(w io.Writer) error { return reports.Runs(w, a.format, runs) }
	switch {
	case c.By != "":
		write = func(w io.Writer) error { return reports.Groups(w, a.format, c.By, runs, load) }
	case a.format == reports.HTML:
		origin, err := c.origin(a)
		if err != nil {
			return err
		}
		origin.Charts = charts
		write = func(w io.Writer) error { return reports.Page(w, runs, origin) }
	}
	if c.Output == "" {
		return write(a.stdout)
	}
	return a.writeFile(c.Output, write)
}

func (c *reportCmd) origin(a *app) (o reports.Origin, err error) {
	if a.dbPath != defaultDB {
		o.Shared = []string{"--db", a.dbPath}
	}
	o.Report = append(appendFlag(nil, "--policy", strings.Join(c.Policy, ",")), "--format", "html")
	o.Report = appendFlag(o.Report, "--output", c.Output)
	if c.Bound {
		o.Report = append(o.Report, "--bound")
	}
	o.Traces, err = a.db.Traces(a.ctx)
	return o, err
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

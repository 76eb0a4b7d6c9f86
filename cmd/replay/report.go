package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/reports"
)

type reportCmd struct {
	Runs   []idRanges `arg:"" optional:"" name:"run" help:"Numbers of runs, or ranges such as 3-8. Default: all."`
	Output string     `placeholder:"FILE" help:"Write to a file, not to standard output."`
	Plots  string     `placeholder:"DIR" help:"Also write the charts into this folder, as SVG and PDF."`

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
	replay report --trace city --taxis 10,20 --policy dc`
}

// idRanges is "3", "3-8", or several of those with commas between.
type idRanges []db.IDRange

func (r *idRanges) UnmarshalText(text []byte) error {
	for part := range strings.SplitSeq(string(text), ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseInt(from, 10, 64)
		last, errLast := strconv.ParseInt(to, 10, 64)
		if errFirst != nil || errLast != nil {
			return fmt.Errorf("expected the number of a run or a range such as 3-8, not %q", part)
		}
		*r = append(*r, db.IDRange{First: first, Last: last})
	}
	return nil
}

func (c *reportCmd) Run(a *app) error {
	store, err := a.reader()
	if err != nil {
		return err
	}
	stored, err := store.Runs(a.ctx)
	if err != nil {
		return err
	}
	runs, err := chooseRuns(c.Runs, stored)
	if err != nil {
		return fmt.Errorf("%s: %w", a.dbPath, err)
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
	if a.format == reports.HTML || c.Plots != "" {
		for _, id := range reports.Featured(runs) {
			whole, err := a.loadRun(id)
			if err != nil {
				return err
			}
			runs[slices.IndexFunc(runs, func(r *replay.Run) bool { return r.ID == id })] = reports.Filter{Policies: c.Policy}.Apply([]*replay.Run{whole})[0]
		}
	}
	if c.Plots != "" {
		files, err := reports.Plots(runs)
		if err != nil {
			return err
		}
		if _, err := a.writeFiles(c.Plots, files); err != nil {
			return err
		}
		a.say("Wrote %d charts into %s, as SVG and PDF.", len(files)/2, c.Plots)
	}
	write := func(w io.Writer) error { return reports.Runs(w, a.format, runs) }
	if a.format == reports.HTML {
		origin, err := c.origin(a)
		if err != nil {
			return err
		}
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
	o.Traces, err = a.db.Traces(a.ctx)
	return o, err
}

// chooseRuns returns the runs asked for, in the order asked.
func chooseRuns(wanted []idRanges, stored []*replay.Run) ([]*replay.Run, error) {
	if len(wanted) == 0 {
		return stored, nil
	}
	var runs []*replay.Run
	for _, ids := range slices.Concat(wanted...) {
		found := false
		for _, r := range stored {
			if r.ID >= ids.First && r.ID <= ids.Last {
				if found = true; !slices.Contains(runs, r) {
					runs = append(runs, r)
				}
			}
		}
		if !found {
			return nil, fmt.Errorf("run %d not found; `replay report` shows the stored ones", ids.First)
		}
	}
	return runs, nil
}

var formatByName = map[string]reports.Format{
	".md": reports.Markdown, ".csv": reports.CSV, ".json": reports.JSON, ".html": reports.HTML, ".htm": reports.HTML, ".tex": reports.LaTeX,
}

// formatOfOutput returns the format that the name of --output asks for, if any.
func (c *reportCmd) formatOfOutput() reports.Format {
	return formatByName[strings.ToLower(filepath.Ext(c.Output))]
}

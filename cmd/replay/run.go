package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type runCmd struct {
	Sources []string `arg:"" name:"trace-or-file" help:"A stored trace, or ride logs to import first."`
	sweepFlags
	scopeFlags
	Tree   string `group:"Tree and ground" placeholder:"FILE" help:"Your own tree: a CSV of node,parent,weight."`
	Roads  string `group:"Tree and ground" placeholder:"FILE" help:"A road network: a CSV of from,to,distance in metres, taken as two-way."`
	Start  string `group:"Fleet" placeholder:"FILE" help:"Where taxis start: a CSV with a node for each. Default: at pickups drawn by the seed."`
	Jobs   int    `placeholder:"N" help:"Cores to use. Default: all. No result depends on it."`
	Memory int64  `placeholder:"MB" help:"Memory that the optima may take. Default: what is free."`
	Fresh  bool   `help:"Compute runs again even if they are stored."`
	importFlags
}

func (*runCmd) Help() string {
	return `Stores each run as it ends. A run that is stored already is not computed again.

Examples:

	replay run rides.csv --taxis 10,100
	replay run city --taxis 10,20,50 --depth 2,4,8 --seeds 10
	replay run rides.csv --timed --taxis 1.2x --policy nearest,batch:50
	replay run rides.csv --tree tree.csv --start start.csv`
}

func (c *runCmd) Validate() error {
	if c.Jobs < 0 || c.Memory < 0 || c.Memory > math.MaxInt64>>20 {
		return errors.New("--jobs and --memory must be positive")
	}
	if c.scope().Model().IsPaper() && slices.ContainsFunc(c.Taxis, func(f fleet) bool { return f.factor != nil }) {
		return errors.New("a fleet such as 1.2x is a multiple of the least fleet, and needs --timed")
	}
	return cmp.Or(c.sweepFlags.check(), c.scopeFlags.check())
}

// Run reads and checks all input before it stores any.
func (c *runCmd) Run(a *app) error {
	in, err := c.input(a)
	if err != nil {
		return err
	}
	if c.DryRun {
		return dryRun(a, in.Trace)
	}
	var jobs []*engine.Job
	err = a.withProgress("snapping", func(func(done, total int64)) error {
		study, err := engine.Prepare(a.ctx, in)
		if err != nil {
			return err
		}
		jobs, err = study.Plan(a.ctx, c.params(study.LeastFleet())...)
		return err
	})
	if err != nil {
		return err
	}
	if in.Trace.ID == 0 {
		summary, err := c.save(a, in.Trace, db.SaveOptions{OnClash: db.Renumber, Annotate: c.annotates() && in.Trace.Named})
		if err != nil {
			return err
		}
		if err := reports.Trace(a.stderr, reports.Table, summary); err != nil {
			return err
		}
		a.say("")
	}
	runs, err := c.sweep(a, in.Trace, jobs)
	if err != nil {
		return err
	}
	return (&reportCmd{}).print(a, runs)
}

func (c *runCmd) input(a *app) (in engine.Input, err error) {
	if c.Tree != "" {
		if in.Tree, err = importers.ReadTree(a.ctx, c.Tree); err != nil {
			return in, err
		}
	}
	if c.Start != "" {
		if in.Start, err = importers.ReadStart(a.ctx, c.Start); err != nil {
			return in, err
		}
	}
	if c.Roads != "" {
		if in.Roads, err = importers.ReadRoads(a.ctx, c.Roads); err != nil {
			return in, err
		}
	}
	if in.Trace, err = c.trace(a); err != nil {
		return in, err
	}
	if in.Scope = c.scope(); in.Scope.Ground == "" && c.Places != "" && c.Roads == "" {
		in.Scope.Ground = replay.GroundStraight // and not the tree, if there is one
	}
	var warnings []string
	if known := len(in.Trace.Warnings); in.Roads != nil && c.Places != "" && !in.Trace.Named {
		warnings, err = importers.LocateRoads(a.ctx, in.Roads, c.Places, c.CoordinateUnit.metres)
	} else if err = c.annotate(a, in.Trace); in.Trace.ID != 0 { // a new trace's summary will show them
		warnings = in.Trace.Warnings[known:]
	}
	for _, warning := range warnings {
		a.say("warning: %s", warning)
	}
	return in, err
}

// trace reads the files, or else loads the trace of that name.
func (c *runCmd) trace(a *app) (*replay.Trace, error) {
	name := c.Sources[0]
	info, statErr := os.Stat(name)
	if len(c.Sources) > 1 || name == "-" || statErr == nil && !info.IsDir() {
		return c.read(a, c.Sources)
	}
	trace, err := a.loadTrace(name)
	if err == nil && (c.parsingArgs() != nil || c.Strict || c.Rejects != "" || c.nameFlags != nameFlags{}) {
		return nil, usageError{fmt.Errorf("%s is a stored trace, and the flags for reading a file do not apply to it; name the file instead", name)}
	}
	if !errors.Is(err, db.ErrNotFound) {
		return trace, err
	}
	if statErr == nil {
		return c.read(a, c.Sources)
	}
	return nil, fmt.Errorf("%s: no such file, and no such trace in %s; `replay list` shows the stored ones", name, a.dbPath)
}

// inputs returns the arguments that name a run's data.
func (c *runCmd) inputs() []string {
	args := slices.Concat(c.Sources, c.parsingArgs())
	for _, flag := range [][2]string{
		{"--name", c.Name}, {"--places", c.Places}, {"--distance-unit", c.DistanceUnit.name}, {"--coordinate-unit", c.CoordinateUnit.name},
		{"--tree", c.Tree}, {"--roads", c.Roads}, {"--start", c.Start},
	} {
		args = appendFlag(args, flag[0], flag[1])
	}
	return args
}

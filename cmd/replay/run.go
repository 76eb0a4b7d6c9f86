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
	replay run rides.csv --tree tree.csv --start start.csv`
}

func (c *runCmd) Validate() error {
	if c.Jobs < 0 || c.Memory < 0 || c.Memory > math.MaxInt64>>20 {
		return errors.New("--jobs and --memory must be positive")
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
		jobs, err = study.Plan(a.ctx, c.params()...)
		return err
	})
	if err != nil {
		return err
	}
	if in.Trace.ID == 0 {
		summary, err := c.save(a, in.Trace, db.SaveOptions{OnClash: db.Renumber})
		if err != nil {
			return err
		}
		if err := reports.Trace(a.stderr, reports.Table, summary); err != nil {
			return err
		}
		a.say("")
	}
	runs, err := c.sweep(a, in.Trace.Name, jobs)
	if err != nil {
		return err
	}
	return reports.Runs(a.stdout, a.format, runs)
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
	if in.Trace, err = c.trace(a); err != nil {
		return in, err
	}
	if in.Scope = c.scope(); in.Scope.Ground == "" && c.Places != "" {
		in.Scope.Ground = replay.GroundStraight // and not the tree, if there is one
	}
	known := len(in.Trace.Warnings)
	err = c.annotate(a, in.Trace)
	if in.Trace.ID != 0 { // a new trace's summary will show them
		for _, warning := range in.Trace.Warnings[known:] {
			a.say("warning: %s", warning)
		}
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
	if _, err := os.Stat(a.dbPath); err == nil {
		trace, err := a.loadTrace(name)
		if err == nil && (c.parsingArgs() != nil || c.Strict || c.Rejects != "" || c.nameFlags != nameFlags{}) {
			return nil, usageError{fmt.Errorf("%s is a stored trace, and the flags for reading a file do not apply to it", name)}
		}
		if !errors.Is(err, db.ErrNotFound) {
			return trace, err
		}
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
		{"--places", c.Places}, {"--distance-unit", c.DistanceUnit.name}, {"--coordinate-unit", c.CoordinateUnit.name},
		{"--tree", c.Tree}, {"--start", c.Start},
	} {
		args = appendFlag(args, flag[0], flag[1])
	}
	return args
}

// sweep returns a run for each job: the stored one, or else one that it
// computes and stores.
func (c *runCmd) sweep(a *app, trace string, jobs []*engine.Job) ([]*replay.Run, error) {
	stored, err := a.db.Runs(a.ctx)
	if err != nil {
		return nil, err
	}
	nextID, err := a.db.NextRunID(a.ctx)
	if err != nil {
		return nil, err
	}
	byKey := map[string]*replay.Run{}
	for _, r := range stored {
		if r.Trace == trace && !c.Fresh {
			byKey[r.Key] = r
		}
	}
	var missing []*engine.Job
	ids := map[string]int64{}
	for _, j := range jobs {
		if byKey[j.Key()] == nil {
			ids[j.Key()], missing = nextID+int64(len(missing)), append(missing, j)
		}
	}
	if len(missing) < len(jobs) {
		a.say("%d of %d runs are stored already, and are not computed again.", len(jobs)-len(missing), len(jobs))
	}
	memory := cmp.Or(c.Memory<<20, freeMemory())
	err = a.withProgress("replaying", func(progress func(done, total int64)) error {
		return engine.Execute(a.ctx, missing, engine.Options{Jobs: c.Jobs, Memory: memory, Progress: progress}, func(r *replay.Run) error {
			r.ID, r.Trace, r.Inputs = ids[r.Key], trace, c.inputs()
			err := a.db.SaveRun(a.ctx, r)
			byKey[r.Key] = withoutDetail(r)
			return err
		})
	})
	runs := make([]*replay.Run, len(jobs))
	for i, j := range jobs {
		runs[i] = byKey[j.Key()]
	}
	return runs, err
}

// withoutDetail drops what grows with the rides, so that a long sweep does not
// hold it all.
func withoutDetail(r *replay.Run) *replay.Run {
	r.Instance = nil
	for i := range r.Results {
		r.Results[i].OnTree, r.Results[i].OnGround = nil, nil
	}
	return r
}

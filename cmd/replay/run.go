package main

import (
	"errors"
	"math"
	"runtime"
	"slices"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type runCmd struct {
	Sources []string `arg:"" name:"trace-or-file" help:"The name of a stored trace, or ride logs to import first."`
	sweepFlags
	scopeFlags
	Tree     string `group:"Tree and ground" placeholder:"FILE" help:"Run on your own tree: a CSV with the columns node,parent,weight."`
	Roads    string `group:"Tree and ground" placeholder:"FILE" help:"Measure distances on this road network: GraphML, or a table with the columns from,to,distance and optionally oneway."`
	Directed bool   `group:"Tree and ground" help:"Treat each row of --roads as a one-way road."`
	Start    string `group:"Fleet" placeholder:"FILE" help:"Where the taxis start: a CSV with a row for each taxi, and the columns node, lat,lon or x,y. Default: at random pickups, drawn with --seed."`
	Jobs     int    `placeholder:"N" help:"Number of cores to use. The results do not depend on it. Default: all."`
	Memory   int64  `placeholder:"MB" help:"Memory limit for tables of distances and for computing the optimum. Default: the free memory."`
	Fresh    bool   `help:"Compute runs again even if they are stored."`
	importFlags
}

func (*runCmd) Help() string {
	return `Makes a run for every combination of fleet size, tree, speed, wait, notice and seed. Each run is stored as soon as it ends, and a stored run is not computed again, so repeating an interrupted command resumes it.

Examples:

	replay run rides.csv --taxis 10,100
	replay run city --taxis 10,20,50 --depth 2,4,8 --seeds 10
	replay run rides.parquet --places zones.zip --wait 10min --taxis 95%
	replay run rides.csv --wait 3min,5min --policy soonest,match:30s,ahead
	replay run rides.csv --speed 15 --taxis 1x,1.2x,1.5x
	replay run rides.csv --speed 15 --policy logged,nearest
	replay run rides.csv --timed --taxis 1.2x --policy nearest,batch:50
	replay run rides.csv --program 'mine=python3 mine.py' --policy nearest,guard:mine
	replay run rides.csv --tree tree.csv --start start.csv`
}

func (c *runCmd) Validate() error {
	if c.Jobs < 0 || c.Memory < 0 || c.Memory > math.MaxInt64>>20 {
		return errors.New("--jobs and --memory must be positive")
	}
	if c.Directed && c.Roads == "" {
		return errors.New("--directed says how to read a road network; add --roads FILE")
	}
	if err := c.scopeFlags.check(); err != nil {
		return err
	}
	scopes := c.scopes(&replay.Trace{})
	model := scopes[0].Model()
	switch {
	case model.IsPaper() && slices.ContainsFunc(c.Taxis, func(f fleet) bool { return f.factor != nil }):
		return errors.New("a fleet such as 1.2x is a multiple of the least fleet, and needs --timed, --speed or --wait")
	case !model.IsStreet() && slices.ContainsFunc(c.Taxis, func(f fleet) bool { return f.target != 0 }):
		return errors.New("a fleet such as 95% is the one that serves that share of the rides, and needs --wait or --speed")
	}
	return c.sweepFlags.check(len(scopes))
}

// applyDefaults fills in those that depend on other flags.
func (c *runCmd) applyDefaults() {
	if c.Policy == nil {
		c.Policy = engine.DefaultPolicies(c.Wait != nil)
	}
	if c.Ground == "" && c.Places != "" && c.Roads == "" {
		c.Ground = replay.GroundStraight // and not the tree, if there is one
	}
}

// Run reads and checks all input before it stores any.
func (c *runCmd) Run(a *app) error {
	if c.Jobs > 0 && c.Jobs < runtime.GOMAXPROCS(0) {
		// The engine keeps to --jobs by itself. This binds the importer and the garbage collector too.
		before := runtime.GOMAXPROCS(c.Jobs)
		defer runtime.GOMAXPROCS(before)
	}
	c.applyDefaults()
	side := &importers.SideFiles{Unit: c.CoordinateUnit.metres, DistanceUnit: c.DistanceUnit.metres, Directed: c.Directed}
	in, err := c.input(a, side)
	if err != nil {
		return err
	}
	if c.DryRun {
		a.tell(side)
		return dryRun(a, in.Trace)
	}
	var jobs []*engine.Job
	var memory int64
	err = a.withProgress("snapping", func(func(done, total int64)) error {
		studies, err := engine.PrepareEach(a.ctx, in, c.scopes(in.Trace)...)
		if err != nil {
			return err
		}
		memory = c.memory(studies[0].Memory())
		jobs, err = studies.Plan(a.ctx, c.params)
		return err
	})
	if err != nil {
		return err
	}
	if c.Shard != nil {
		jobs = engine.Shard(jobs, c.Shard.i, c.Shard.n)
	}
	a.tell(side)
	if in.Trace.ID == 0 {
		summary, err := c.save(a, in.Trace, db.SaveOptions{OnClash: db.Renumber, Annotate: c.annotates() && in.Trace.Named})
		if err != nil {
			return err
		}
		if err := reports.Trace(sized(a.stderr), reports.Table, summary); err != nil {
			return err
		}
		a.say("")
	}
	runs, shortfalls, err := c.sweep(a, in.Trace, jobs, memory)
	if err != nil {
		return err
	}
	return printSweep(a, runs, shortfalls)
}

// printSweep prints runs, and then which policies found no fleet. If none did, the command has failed.
func printSweep(a *app, runs []*replay.Run, shortfalls []error) error {
	var failure error
	if len(runs) == 0 && len(shortfalls) > 0 {
		last := len(shortfalls) - 1
		failure = shortfalls[last]
		shortfalls = shortfalls[:last]
	} else if err := (&reportCmd{}).print(a, runs); err != nil {
		return err
	}
	for _, short := range shortfalls {
		a.say("warning: %v", short)
	}
	return failure
}

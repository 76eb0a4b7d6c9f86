package main

import (
	"fmt"
	"os"
	"slices"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

type exportCmd struct {
	ID    int64  `arg:"" name:"run" help:"Number of the run."`
	Dir   string `required:"" placeholder:"DIR" help:"Folder to write into."`
	LP    bool   `name:"lp" help:"Also write the paper's linear program, in CPLEX LP format, as primal.lp."`
	Force bool   `help:"Overwrite existing files."`
}

func (*exportCmd) Help() string {
	return `Writes these files:

	tree.csv, start.csv, rides.csv  the run's input
	assignments.csv                 which taxi served each ride
	legs.csv                        where and when each taxi drove
	places.csv                      the positions of the places, if known
	places.geojson                  each policy's empty distance by place,
	                                if longitude and latitude are known

Running on the first three files gives the same tree costs for dc and the optimum.

Example:

	replay export 1 --dir out
	replay run out/rides.csv --tree out/tree.csv --start out/start.csv`
}

func (c *exportCmd) Run(a *app) error {
	run, err := a.loadRunWithTrace(c.ID)
	if err != nil {
		return err
	}
	if err := a.restorePlans(run); err != nil {
		return err
	}
	if warning := reports.GeoJSONWarning(run); warning != "" {
		a.say("warning: places.geojson: %s", warning)
	}
	files := reports.Export(run, run.Instance.Trace)
	if c.LP {
		lp, err := reports.LP(run)
		if err != nil {
			return err
		}
		files = append(files, lp)
	}
	var paths []string
	err = a.withProgress("writing", func(func(done, total int64)) error {
		if !c.Force {
			if err := refuseToReplace(c.Dir, files); err != nil {
				return err
			}
		}
		paths, err = a.writeFiles(c.Dir, files)
		return err
	})
	if err != nil {
		return err
	}
	return reports.Written(a.stdout, a.format, paths)
}

// restorePlans finds the legs of a run that was stored without them. If its ground
// cannot be had any more, it says what the legs will lack.
func (a *app) restorePlans(run *replay.Run) error {
	err := a.withProgress("finding the legs", func(func(done, total int64)) error {
		return engine.RestorePlans(a.ctx, run, func() (engine.Input, error) { return a.groundSource(run) })
	})
	if err != nil && a.ctx.Err() == nil {
		a.say("warning: run %d was stored without its legs, and its ground cannot be built again: %v. "+
			"legs.csv leaves empty what that would tell: the length of each ride, which taxi made a move, and where a taxi came from if it may have moved. The same run with --fresh stores them.", run.ID, err)
	}
	return a.ctx.Err()
}

// groundSource returns what the ground of a run was made from. It reads again any
// roads or tree that the run's command named.
func (a *app) groundSource(run *replay.Run) (in engine.Input, err error) {
	argument := func(flag string) string {
		if at := slices.Index(run.Inputs, flag); at >= 0 && at+1 < len(run.Inputs) {
			return run.Inputs[at+1]
		}
		return ""
	}
	trace := *run.Instance.Trace
	if metres, err := importers.ParseUnit(argument("--distance-unit")); err == nil {
		trace.DistanceUnit = metres
	} else if run.Metric.Unit == replay.UnitMilli { // the trace has gained its unit since, if it has one
		trace.DistanceUnit = 0
	}
	in = engine.Input{Trace: &trace, Memory: freeMemory()}

	path := map[replay.GroundKind]string{replay.GroundRoads: argument("--roads"), replay.GroundTree: argument("--tree")}[run.Scope.Ground]
	if path == "" {
		return in, nil
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe could wait for ever
		return in, fmt.Errorf("%s: no such file", path)
	}
	side := &importers.SideFiles{Directed: slices.Contains(run.Inputs, "--directed")}
	if run.Scope.Ground == replay.GroundRoads {
		in.Roads, err = side.Roads(a.ctx, path) // in metres, as the releases that stored no legs read them
	} else {
		in.Tree, err = side.Tree(a.ctx, path)
	}
	return in, err
}

package main

import (
	"example.com/replay/reports"
)

type exportCmd struct {
	ID    int64  `arg:"" name:"run" help:"Number of the run."`
	Dir   string `required:"" placeholder:"DIR" help:"Folder to write into."`
	LP    bool   `name:"lp" help:"Also write the paper's linear program, in CPLEX LP format, as primal.lp."`
	Force bool   `help:"Overwrite files that are there."`
}

func (*exportCmd) Help() string {
	return `Writes tree.csv, start.csv and rides.csv, on which dc and the optimum replay to the same tree costs. assignments.csv says which taxi served each ride, places.csv where the places are, and, if they have longitude and latitude, places.geojson what each policy drove to reach them.

Example:

	replay export 1 --dir out
	replay run out/rides.csv --tree out/tree.csv --start out/start.csv`
}

func (c *exportCmd) Run(a *app) error {
	run, err := a.loadRun(c.ID)
	if err != nil {
		return err
	}
	trace, err := a.loadTrace(run.Trace)
	if err != nil {
		return err
	}
	files := reports.Export(run, trace)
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

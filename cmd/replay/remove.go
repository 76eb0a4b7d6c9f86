package main

import (
	"errors"
	"slices"

	"example.com/replay/db"
	"example.com/replay/reports"
)

type removeCmd struct {
	Trace string     `arg:"" optional:"" help:"Name of the trace."`
	Runs  []idRanges `name:"run" sep:"none" placeholder:"RUN" help:"Remove only these runs, and keep their trace. Give numbers or ranges, such as 3-8,11."`
}

func (*removeCmd) Help() string {
	return `Also shrinks the database file by the space that was freed.

Examples:

	replay remove city
	replay remove --run 3-8,11`
}

func (c *removeCmd) Validate() error {
	if (c.Trace == "") == (c.Runs == nil) {
		return errors.New("name either a trace, or runs with --run")
	}
	return nil
}

func (c *removeCmd) Run(a *app) error {
	if _, err := a.reader(); err != nil { // there is nothing to remove from a new database
		return err
	}
	store, err := a.writer()
	if err != nil {
		return err
	}
	var runs int
	var errShrink error
	err = a.withProgress("removing", func(func(done, total int64)) error {
		if runs, err = c.remove(a, store); err == nil {
			errShrink = store.Shrink(a.ctx)
		}
		return err
	})
	if err != nil {
		return err
	}
	if errShrink != nil {
		a.say("warning: the file did not shrink, and its free space will go to later runs: %v", errShrink)
	}
	return reports.Removed(a.stdout, a.format, c.Trace, runs)
}

func (c *removeCmd) remove(a *app, store *db.DB) (runs int, err error) {
	if c.Trace != "" {
		return store.RemoveTrace(a.ctx, c.Trace)
	}
	ids, err := store.RemoveRuns(a.ctx, slices.Concat(c.Runs...)...)
	return len(ids), err
}

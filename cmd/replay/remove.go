package main

import "example.com/replay/reports"

type removeCmd struct {
	Trace string `arg:"" help:"Name of the trace."`
}

func (*removeCmd) Help() string {
	return `Example:

	replay remove city`
}

func (c *removeCmd) Run(a *app) error {
	store, err := a.store()
	if err != nil {
		return err
	}
	var runs int
	err = a.withProgress("removing", func(func(done, total int64)) error {
		runs, err = store.RemoveTrace(a.ctx, c.Trace)
		return err
	})
	if err != nil {
		return err
	}
	return reports.Removed(a.stdout, a.format, c.Trace, runs)
}

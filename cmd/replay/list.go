package main

import "example.com/replay/reports"

type listCmd struct{}

func (*listCmd) Help() string {
	return `Example:

	replay list --format json`
}

func (*listCmd) Run(a *app) error {
	store, err := a.reader()
	if err != nil {
		return err
	}
	traces, err := store.Traces(a.ctx)
	if err != nil {
		return err
	}
	runs, err := store.Runs(a.ctx)
	if err != nil {
		return err
	}
	return reports.Traces(a.stdout, a.format, traces, runs)
}

package main

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

type showCmd struct {
	Trace string `arg:"" help:"Name of the trace."`
}

func (*showCmd) Help() string {
	return `Example:

	replay show city`
}

func (c *showCmd) Run(a *app) error {
	trace, err := a.loadTrace(c.Trace)
	if err != nil {
		return err
	}
	runs, err := a.db.Runs(a.ctx)
	if err != nil {
		return err
	}
	trace.Warnings = append(trace.Warnings, engine.FleetDoubts(trace)...)
	return reports.Trace(a.stdout, a.format, reports.TraceSummary{
		Trace: trace, Status: "stored", Preview: previewRides, LeastFleet: engine.LeastFleet(trace),
		Runs: slices.DeleteFunc(runs, func(r *replay.Run) bool { return r.Trace != trace.Name }),
	})
}

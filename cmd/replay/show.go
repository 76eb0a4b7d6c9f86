package main

import (
	"slices"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

type showCmd struct {
	Trace string `arg:"" help:"Name of the trace."`
	Speed *speed `placeholder:"KMH|log" help:"Also print the fewest taxis that can serve every ride if empty taxis drive at this speed, in km/h. The value 'log' uses the speeds of the log's rides."`
}

func (*showCmd) Help() string {
	return `Examples:

	replay show city
	replay show city --speed 15`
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
	least := engine.LeastFleet(trace)
	var speeds []float64
	if c.Speed != nil {
		study, err := engine.Prepare(a.ctx, engine.Input{Trace: trace, Scope: replay.Scope{Speed: c.Speed.kmh, LogSpeed: c.Speed.fromLog}, Memory: freeMemory()})
		if err != nil {
			return err
		}
		least = study.LeastFleet()
		speeds = study.Speeds()
	}
	trace.Warnings = append(trace.Warnings, engine.FleetDoubts(trace)...)
	return reports.Trace(a.stdout, a.format, reports.TraceSummary{
		Trace: trace, Status: "stored", Preview: previewRides, LeastFleet: least, Speed: valueOf(c.Speed).kmh, Speeds: speeds,
		Runs: slices.DeleteFunc(runs, func(r *replay.Run) bool { return r.Trace != trace.Name }),
	})
}

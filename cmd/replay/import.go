package main

import (
	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/reports"
)

// previewRides is how many rides a summary shows.
const previewRides = 5

type importCmd struct {
	Files []string `arg:"" name:"file" help:"Ride logs or folders of them, stored together as one trace. Use - for standard input."`
	importFlags
}

func (*importCmd) Help() string {
	return `Reads CSV, TSV, Parquet, xlsx and JSON, also inside gzip, zstd, bzip2, zip or tar. A row may be a ride or a GPS ping. Finds the columns by itself, and prints which it chose and how many rows it skipped for each reason.

Examples:

	replay import rides.csv
	replay import january.parquet february.parquet --name winter --places taxi_zones.zip
	replay import odd.csv --column pickup=von --column dropoff=nach --dry-run`
}

func (c *importCmd) Run(a *app) error {
	trace, err := c.read(a, c.Files, c.Places)
	if err != nil {
		return err
	}
	if c.DryRun {
		return dryRun(a, trace)
	}
	summary, err := c.save(a, trace, db.SaveOptions{OnClash: db.RenumberRereading, Annotate: c.annotates()})
	if err != nil {
		return err
	}
	return reports.Trace(a.stdout, a.format, summary)
}

// nameFlags are those of every command that stores a trace.
type nameFlags struct {
	Name    string `group:"Storing" placeholder:"NAME" help:"Name of the trace. Default: the name of the file or of the generated kind."`
	Replace bool   `group:"Storing" help:"If a different trace already has that name, remove it and its runs."`
}

// save stores a trace. options.OnClash applies if the user chose no name.
func (f *nameFlags) save(a *app, trace *replay.Trace, options db.SaveOptions) (reports.TraceSummary, error) {
	summary := reports.TraceSummary{Trace: trace, Status: "stored"}
	store, err := a.writer()
	if err != nil {
		return summary, err
	}
	if f.Name != "" {
		trace.Name = f.Name
		options.OnClash = db.Refuse
	}
	if f.Replace {
		options.OnClash = db.Replace
	}
	err = a.withProgress("storing", func(progress func(done, total int64)) error {
		options.Progress = progress
		added, err := store.SaveTrace(a.ctx, trace, options)
		if !added {
			summary.Status = "the same content is already stored under this name"
		}
		return err
	})
	return summary, err
}

// saveGenerated stores a trace that a command has made. A name that the user chose must exist
// afterwards, even if the same rides are stored under another, so it becomes part of the content.
func (f *nameFlags) saveGenerated(a *app, trace *replay.Trace) (reports.TraceSummary, error) {
	if f.Name != "" && f.Name != trace.Name {
		trace.Digest += " " + f.Name
	}
	return f.save(a, trace, db.SaveOptions{})
}

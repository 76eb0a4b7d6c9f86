package main

import (
	"errors"
	"fmt"
	"strings"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

// previewRides is how many rides a summary shows.
const previewRides = 5

type importCmd struct {
	Files []string `arg:"" name:"file" help:"Ride logs, stored together as one trace."`
	importFlags
}

func (*importCmd) Help() string {
	return `Finds the columns by itself and says which it chose. Every row becomes a ride or is counted under a reason.

Examples:

	replay import rides.csv
	replay import odd.csv --column pickup=von --column dropoff=nach`
}

func (c *importCmd) Run(a *app) error {
	trace, err := c.read(a, c.Files)
	if err != nil {
		return err
	}
	summary, err := c.save(a, trace, db.Refuse)
	if err != nil {
		return err
	}
	return reports.Trace(a.stdout, a.format, summary)
}

// nameFlags are those of every command that stores a trace.
type nameFlags struct {
	Name    string `group:"Importing" help:"Name of the trace. Default: that of the file or generator."`
	Replace bool   `group:"Importing" help:"If other rides have that name, remove them and their runs."`
}

// save stores a trace. onClash applies if the name was not chosen by the user.
func (f *nameFlags) save(a *app, trace *replay.Trace, onClash db.OnClash) (reports.TraceSummary, error) {
	summary := reports.TraceSummary{Trace: trace, Status: "stored"}
	store, err := a.store()
	if err != nil {
		return summary, err
	}
	if f.Name != "" {
		trace.Name, onClash = f.Name, db.Refuse
	}
	if f.Replace {
		onClash = db.Replace
	}
	err = a.withProgress("storing", func(progress func(done, total int64)) error {
		added, err := store.SaveTrace(a.ctx, trace, db.SaveOptions{OnClash: onClash, Progress: progress})
		if !added {
			summary.Status = "the same content is already stored under this name"
		}
		return err
	})
	return summary, err
}

// importFlags say how to read a ride log.
type importFlags struct {
	nameFlags
	Column    []string `group:"Importing" placeholder:"ROLE=HEADER" sep:"none" help:"Read a role from this column, given by header or by position from 1, or from none. Roles: pickup, dropoff, pickup_lat, pickup_lon, pickup_x, pickup_y, pickup_time, pickup_date, the same for dropoff, path, distance."`
	NoHeader  bool     `group:"Importing" help:"The first row is a ride."`
	DateOrder string   `group:"Importing" default:"" enum:",mdy,dmy,ymd" placeholder:"mdy|dmy|ymd" help:"How to read 01/02/24, where the file does not settle it."`
	Radius    float64  `group:"Importing" placeholder:"KM" help:"Skip rides farther than this from the middle of the rest. Default: 100, or more for widely spread rides."`
}

func (f *importFlags) options() (importers.Options, error) {
	options := importers.Options{Name: f.Name, Columns: map[string]string{}, NoHeader: f.NoHeader, DateOrder: f.DateOrder, Radius: 1000 * f.Radius}
	for _, pair := range f.Column {
		role, header, ok := strings.Cut(pair, "=")
		if !ok {
			return options, fmt.Errorf("--column %s: expected ROLE=HEADER", pair)
		}
		if err := importers.CheckRole(role); err != nil {
			return options, fmt.Errorf("--column: %w", err)
		}
		options.Columns[role] = header
	}
	if !(f.Radius >= 0) {
		return options, errors.New("--radius must be positive")
	}
	return options, nil
}

// read imports files, without storing them.
func (f *importFlags) read(a *app, files []string) (trace *replay.Trace, err error) {
	options, err := f.options()
	if err != nil {
		return nil, usageError{err}
	}
	err = a.withProgress("reading", func(func(done, total int64)) error {
		trace, err = importers.Import(a.ctx, files, options)
		return err
	})
	return trace, err
}

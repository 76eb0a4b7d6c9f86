package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

// importFlags say how to read a ride log.
type importFlags struct {
	nameFlags
	Places         string        `group:"Importing" placeholder:"FILE" help:"Positions of the zones or stations that the log names: a CSV of ids with lat,lon or x,y, GeoJSON, or a shapefile."`
	Column         []string      `group:"Importing" placeholder:"ROLE=HEADER" sep:"none" help:"Say which column has a role, as in pickup=origin. HEADER may also be a position, counted from 1, or none. May be repeated. Roles: ${roles}; for GPS pings, also lat, lon and time."`
	Where          []string      `group:"Importing" placeholder:"HEADER=VALUE,..." sep:"none" help:"Keep only the rows with one of these values, as in status=completed,paid. Use != to skip them instead. Letter case is ignored. May be repeated."`
	TimeZone       string        `group:"Importing" placeholder:"ZONE" help:"Convert times that are in UTC or have an offset to this zone's clock, such as America/Chicago."`
	NoHeader       bool          `group:"Importing" help:"Read the first row as a ride, not as a header."`
	DateOrder      string        `group:"Importing" default:"" enum:",mdy,dmy,ymd,month-first,day-first" placeholder:"mdy|dmy|ymd" help:"Order of month, day and year in a date such as 01/02/24, if the file does not show it."`
	DistanceUnit   unit          `group:"Importing" placeholder:"m|km|mi|ft" help:"Unit of the log's trip distances, and of the lengths in --roads if their header names none."`
	CoordinateUnit unit          `group:"Importing" placeholder:"m|km|mi|ft" help:"Unit of x,y coordinates, if their file names none."`
	Radius         float64       `group:"Importing" placeholder:"KM" help:"Skip rides farther than this from the middle of the city. Default: 100, or more if the rides are widely spread."`
	MaxDuration    time.Duration `group:"Importing" placeholder:"DURATION" help:"Skip rides that take longer than this, such as 3h. Use it for meters that were left running."`
	Strict         bool          `group:"Importing" help:"Fail on the first faulty row, instead of skipping it."`
	Rejects        string        `group:"Importing" placeholder:"FILE" help:"Write the faulty rows to this CSV file, each with the reason why it was skipped."`
	DryRun         bool          `group:"Importing" help:"Show the columns chosen and the first rides, and store nothing."`
}

// unit is a unit of length.
type unit struct {
	name   string
	metres float64
}

func (u *unit) UnmarshalText(text []byte) (err error) {
	u.name = string(text)
	u.metres, err = importers.ParseUnit(u.name)
	return err
}

func (f *importFlags) options(files []string) (importers.Options, error) {
	options := importers.Options{
		Name: f.Name, Columns: map[string]string{}, NoHeader: f.NoHeader, Strict: f.Strict,
		Where: f.Where, TimeZone: f.TimeZone, DistanceUnit: f.DistanceUnit.metres,
		DateOrder:      cmp.Or(map[string]string{"month-first": "mdy", "day-first": "dmy"}[f.DateOrder], f.DateOrder),
		CoordinateUnit: f.CoordinateUnit.metres, Radius: 1000 * f.Radius, MaxDuration: f.MaxDuration, Memory: freeMemory(),
	}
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
	if f.MaxDuration < 0 || f.MaxDuration > 0 && f.MaxDuration < time.Second {
		return options, errors.New("--max-duration must be a second or more, such as 3h or 90min")
	}
	if f.Rejects != "" && slices.ContainsFunc(append([]string{f.Places}, files...), func(file string) bool { return sameFile(file, f.Rejects) }) {
		return options, fmt.Errorf("--rejects %s would overwrite an input", f.Rejects)
	}
	return options, options.Check()
}

// read imports files, without storing them. places is "" or a file for their named places.
func (f *importFlags) read(a *app, files []string, places string) (trace *replay.Trace, err error) {
	options, err := f.options(files)
	if err != nil {
		return nil, usageError{err}
	}
	read := func() error {
		return a.withProgress("reading", func(progress func(done, total int64)) error {
			options.Stdin = a.stdin
			options.Progress = progress
			options.Places = places
			if trace, err = importers.Import(a.ctx, files, options); err == nil {
				trace.Inputs = slices.Concat([]string{"import"}, files, f.parsingArgs(), f.unitArgs(), appendFlag(nil, "--places", places))
			}
			return err
		})
	}
	if f.Rejects == "" {
		err = read()
		return trace, err
	}
	writeErr := a.writeFile(f.Rejects, func(w io.Writer) error {
		rejects := reports.NewRejects(w)
		options.Reject = func(r importers.Rejected) error { return rejects.Add(r.File, r.Line, r.Reason, r.Row) }
		err = read() // the rows are wanted most when the import fails
		return rejects.Flush()
	})
	return trace, cmp.Or(err, writeErr)
}

func (f *importFlags) unitArgs() []string {
	return appendFlag(appendFlag(nil, "--distance-unit", f.DistanceUnit.name), "--coordinate-unit", f.CoordinateUnit.name)
}

// annotates reports whether the flags add to a trace that is stored already.
func (f *importFlags) annotates() bool { return f.Places != "" || f.DistanceUnit.metres != 0 }

// parsingArgs returns the flags that change which rides a log gives.
func (f *importFlags) parsingArgs() (args []string) {
	for _, pair := range f.Column {
		args = append(args, "--column", pair)
	}
	for _, condition := range f.Where {
		args = append(args, "--where", condition)
	}
	args = appendFlag(args, "--time-zone", f.TimeZone)
	if f.NoHeader {
		args = append(args, "--no-header")
	}
	if f.Radius != 0 {
		args = append(args, "--radius", fmt.Sprint(f.Radius))
	}
	if f.MaxDuration != 0 {
		args = append(args, "--max-duration", f.MaxDuration.String())
	}
	return appendFlag(args, "--date-order", f.DateOrder)
}

// appendFlag adds a flag that has a value.
func appendFlag(args []string, flag, value string) []string {
	if value == "" {
		return args
	}
	return append(args, flag, value)
}

func dryRun(a *app, trace *replay.Trace) error {
	return reports.Trace(a.stdout, a.format, reports.TraceSummary{Trace: trace, Status: "a dry run; nothing was stored", Preview: previewRides})
}

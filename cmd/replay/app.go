package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"example.com/replay"
	"example.com/replay/db"
	"example.com/replay/reports"
)

// app is what every command works with.
type app struct {
	phase atomic.Pointer[string] // of the work under way, for the progress bar

	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	format         reports.Format
	dbPath         string
	db             *db.DB // opened on first use
	writable       bool
	lastTrace      *replay.Trace // that of the run that was loaded last
	resumption     string        // what to add to the message after an interrupt
}

// reader returns the database for reading. It never creates or changes a file.
func (a *app) reader() (_ *db.DB, err error) {
	if a.db == nil {
		a.db, err = db.OpenReadOnly(a.ctx, a.dbPath)
	}
	return a.db, err
}

// writer returns the database for writing, and creates or upgrades it if need be.
func (a *app) writer() (_ *db.DB, err error) {
	if a.writable {
		return a.db, nil
	}
	if a.db != nil {
		if err := a.db.Close(); err != nil {
			return nil, err
		}
	}
	a.db, err = db.Open(a.ctx, a.dbPath)
	a.writable = err == nil
	return a.db, err
}

func (a *app) loadTrace(name string) (trace *replay.Trace, err error) {
	store, err := a.reader()
	if err != nil {
		return nil, err
	}
	const perRide = 130 // bytes, with what a run derives from it
	stored, err := store.Traces(a.ctx)
	if at := slices.IndexFunc(stored, func(t replay.TraceInfo) bool { return t.Name == name }); at >= 0 {
		err = replay.CheckMemory(name+" needs", perRide*int64(stored[at].RideCount), freeMemory(), "import a part of the log")
	}
	if err != nil {
		return nil, err
	}
	err = a.withProgress("loading", func(func(done, total int64)) error {
		trace, err = store.Trace(a.ctx, name)
		return err
	})
	return trace, err
}

// listRuns returns the runs asked for, in the order asked, or all if none is. They lack their instances.
func (a *app) listRuns(wanted []idRanges) ([]*replay.Run, error) {
	store, err := a.reader()
	if err != nil {
		return nil, err
	}
	if len(wanted) == 0 {
		return store.Runs(a.ctx)
	}
	return store.RunsIn(a.ctx, slices.Concat(wanted...)...)
}

// loadRun returns a run with its instance.
func (a *app) loadRun(id int64) (*replay.Run, error) {
	store, err := a.reader()
	if err != nil {
		return nil, err
	}
	return store.Run(a.ctx, id)
}

// loadRunWithTrace is loadRun, and gives the instance its trace. It keeps that for the next run.
func (a *app) loadRunWithTrace(id int64) (*replay.Run, error) {
	run, err := a.loadRun(id)
	if err == nil && (a.lastTrace == nil || a.lastTrace.ID != run.TraceID) {
		a.lastTrace, err = a.loadTrace(run.Trace)
	}
	if err != nil {
		return nil, err
	}
	in := run.Instance
	if int(slices.Max(in.Demand.Seq)) >= len(a.lastTrace.Rides) {
		return nil, fmt.Errorf("run %d has rides that its trace lacks; remove it with `replay remove --run %[1]d`", run.ID)
	}
	in.Trace = a.lastTrace
	if in.Trace.First != replay.NoTime { // format 1 did not store these
		first, last := in.Core()
		run.FirstPickup = new(in.Clock(first))
		run.LastPickup = new(in.Clock(last))
	}
	return run, nil
}

// say writes one line to standard error.
func (a *app) say(format string, args ...any) {
	fmt.Fprintln(a.stderr, reports.Printable(fmt.Sprintf(format, args...)))
}

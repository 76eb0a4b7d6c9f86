package db

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"example.com/replay"
)

// Merged says what [DB.Merge] did.
type Merged struct {
	Traces, Runs int               // that were added
	Known        int               // runs that were there already
	Renamed      map[string]string // the traces that have another name here
	OtherUnit    []string          // the traces that keep their unit of distance, where the source has another
}

// Merge adds the traces and runs of another database that this one lacks, in one
// transaction. A run that both have must have the same costs in both.
func (d *DB) Merge(ctx context.Context, source *DB) (merged Merged, err error) {
	traces, err := source.Traces(ctx)
	if err != nil {
		return merged, err
	}
	runs, err := source.Runs(ctx)
	if err != nil {
		return merged, err
	}
	err = d.write(ctx, func(t txn) error {
		merged = Merged{Renamed: map[string]string{}}
		for _, info := range traces {
			here, err := t.mergeTrace(source, info, &merged)
			for i := 0; err == nil && i < len(runs); i++ {
				if runs[i].TraceID == info.ID {
					err = t.mergeRun(source, runs[i].ID, here, &merged)
				}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return merged, err
}

// mergeTrace returns the trace as this database has it.
func (t txn) mergeTrace(source *DB, theirs replay.TraceInfo, merged *Merged) (replay.TraceInfo, error) {
	same, err := t.traceRows("WHERE digest = ?", theirs.Digest)
	if err != nil {
		return theirs, err
	}
	var ours traceRow
	if len(same) > 0 {
		ours = same[0]
		err = t.completeTrace(source, ours, theirs)
	} else {
		ours, err = t.copyTrace(source, theirs.Name)
		merged.Traces++
	}
	if ours.Name != theirs.Name {
		merged.Renamed[theirs.Name] = ours.Name
	}
	if unitsDiffer(ours.TraceInfo, theirs) {
		merged.OtherUnit = append(merged.OtherUnit, ours.Name)
	}
	return ours.TraceInfo, err
}

func unitsDiffer(a, b replay.TraceInfo) bool {
	return a.DistanceUnit != 0 && b.DistanceUnit != 0 && a.DistanceUnit != b.DistanceUnit
}

func (t txn) copyTrace(source *DB, name string) (traceRow, error) {
	trace, err := source.Trace(t.ctx, name)
	if err != nil {
		return traceRow{}, err
	}
	row, _, err := t.saveTrace(trace, SaveOptions{OnClash: Renumber})
	return row, err
}

// completeTrace gives a trace what it lacks, and the same rides have in another database: clock
// offsets, a unit of distance, positions and extras. It keeps any of these that the trace has.
func (t txn) completeTrace(source *DB, ours traceRow, theirs replay.TraceInfo) error {
	if err := t.addOffsets(ours.ID, theirs.Offsets); err != nil {
		return err
	}
	if ours.DistanceUnit == 0 && theirs.DistanceUnit != 0 {
		ours.DistanceUnit = theirs.DistanceUnit
		ours.Inputs = withFlags(ours.Inputs, theirs.Inputs, "--distance-unit")
		_, err := t.Exec("UPDATE traces SET distance_unit = ?, inputs = ? WHERE id = ?", ours.DistanceUnit, jsonList[string]{&ours.Inputs}, ours.ID)
		if err != nil {
			return err
		}
	}
	if err := t.mergeExtras(source, ours.TraceInfo, theirs); err != nil {
		return err
	}
	if ours.Space != "" || theirs.Space == "" {
		return nil
	}

	trace, err := source.Trace(t.ctx, theirs.Name)
	if err != nil {
		return err
	}
	trace.DistanceUnit = ours.DistanceUnit
	trace.Inputs = withFlags(ours.Inputs, theirs.Inputs, "--places", "--coordinate-unit")
	return t.annotate(ours.ID, trace)
}

// withFlags returns the command that makes a trace, with any of some flags that only another
// command has. A command that is not known stays so.
func withFlags(command, other []string, flags ...string) []string {
	for _, flag := range flags {
		at := slices.Index(other, flag)
		if len(command) > 0 && !slices.Contains(command, flag) && at >= 0 && at+1 < len(other) {
			command = slices.Concat(command, other[at:at+2])
		}
	}
	return command
}

func (t txn) mergeRun(source *DB, id int64, trace replay.TraceInfo, merged *Merged) error {
	run, err := source.Run(t.ctx, id)
	if err != nil {
		return err
	}
	run.TraceID = trace.ID
	twin, err := t.twinOf(run)
	switch {
	case err != nil:
		return err
	case twin != nil && !reflect.DeepEqual(costs(twin), costs(run)):
		return fmt.Errorf("run %d of %s has the settings of run %d here, and other costs; nothing of it was added, so remove the one that is wrong", run.ID, source.path, twin.ID)
	case twin != nil:
		merged.Known++
		return nil
	}
	if len(run.Inputs) > 0 && run.Inputs[0] == run.Trace {
		run.Inputs[0] = trace.Name
	}
	run.ID = 0
	run.Trace = trace.Name
	merged.Runs++
	return t.saveRun(run)
}

func costs(run *replay.Run) (all []any) {
	for _, r := range run.Results {
		all = append(all, r.Policy, r.TreeCost, r.GroundCost, r.Lost, r.TreeLowerBound, r.GroundLowerBound)
	}
	return all
}

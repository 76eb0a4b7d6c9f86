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
					err = t.mergeRun(source, runs[i], here, &merged)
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

// mergeTrace returns the trace as this database has it. One that it has already gains the
// vehicles and positions that it lacks.
func (t txn) mergeTrace(source *DB, info replay.TraceInfo, merged *Merged) (replay.TraceInfo, error) {
	same, err := t.traceRows("WHERE digest = ?", info.Digest)
	if err != nil {
		return info, err
	}
	hasVehicles := func(info replay.TraceInfo) bool {
		return slices.ContainsFunc(info.Columns, func(c replay.Column) bool { return c.Role == "vehicle" })
	}
	name := info.Name
	if len(same) > 0 && (same[0].Space != "" || info.Space == "") && (hasVehicles(same[0].TraceInfo) || !hasVehicles(info)) {
		info = same[0].TraceInfo
	} else {
		trace, err := source.Trace(t.ctx, name)
		if err != nil {
			return info, err
		}
		row, added, err := t.saveTrace(trace, SaveOptions{OnClash: Renumber, Annotate: len(same) > 0 && same[0].Space == ""})
		if err != nil {
			return info, err
		}
		if info = row.TraceInfo; added {
			merged.Traces++
		}
	}
	if info.Name != name {
		merged.Renamed[name] = info.Name
	}
	return info, nil
}

func (t txn) mergeRun(source *DB, run *replay.Run, trace replay.TraceInfo, merged *Merged) error {
	same, err := t.runs("WHERE trace_id = ? AND key = ?", trace.ID, run.Key)
	switch {
	case err != nil:
		return err
	case len(same) > 0 && !reflect.DeepEqual(costs(same[0]), costs(run)):
		return fmt.Errorf("run %d of %s has the settings of run %d here, and other costs; nothing of it was added, so remove the one that is wrong", run.ID, source.path, same[0].ID)
	case len(same) > 0:
		merged.Known++
		return nil
	}
	if run, err = source.Run(t.ctx, run.ID); err != nil {
		return err
	}
	if len(run.Inputs) > 0 && run.Inputs[0] == run.Trace {
		run.Inputs[0] = trace.Name
	}
	run.ID, run.Trace, run.TraceID = 0, trace.Name, trace.ID
	merged.Runs++
	return t.saveRun(run)
}

func costs(run *replay.Run) (all []any) {
	for _, r := range run.Results {
		all = append(all, r.Policy, r.TreeCost, r.GroundCost, r.Lost)
	}
	return all
}

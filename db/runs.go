package db

import (
	"context"
	"fmt"

	"example.com/replay"
)

func runFields(r *replay.Run) []field {
	s, p, m := &r.Scope, &r.Params, &r.Metric
	return []field{
		{"id", nullIfZero(&r.ID)}, {"trace_id", &r.TraceID}, {"key", &r.Key}, {"study", &r.Study}, {"inputs", jsonList[string]{&r.Inputs}},
		{"from_time", &s.From}, {"until_time", &s.Until}, {"ride_limit", nullIfZero(&s.Limit)},
		{"cell", nullIfZero(&s.Cell)}, {"ground", &s.Ground}, {"timed", &s.Timed},
		{"taxis", &p.Taxis}, {"seed", &p.Seed}, {"metric", &m.Kind}, {"alpha", nullIfZero(&p.Alpha)}, {"optima", &p.Optima},
		{"depth", &m.Depth}, {"unit", &m.Unit}, {"place_count", &m.Places},
		{"snap_mean", &m.SnapMean}, {"snap_max", &m.SnapMax}, {"stretch_mean", &m.StretchMean}, {"stretch_max", &m.StretchMax},
		{"proof", nullIfZero(&r.Proof)}, {"ride_count", &r.Rides}, {"left_out", &r.LeftOut},
		{"tree_loaded", &r.TreeLoaded}, {"ground_loaded", &r.GroundLoaded}, {"notes", jsonList[string]{&r.Notes}},
	}
}

func resultFields(r *replay.Result) []field {
	return []field{
		{"policy", &r.Policy}, {"tree_cost", &r.TreeCost}, {"upward_cost", &r.UpwardCost}, {"ground_cost", &r.GroundCost},
		{"median_approach", &r.Median}, {"p95_approach", &r.P95}, {"bound", nullIfZero(&r.Bound)}, {"seconds", &r.Seconds},
	}
}

// NextRunID returns the lowest id above all that runs have ever had.
func (d *DB) NextRunID(ctx context.Context) (id int64, err error) {
	err = d.read(ctx, func(t txn) error {
		return t.QueryRow("SELECT ifnull(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = 'runs'").Scan(&id)
	})
	return id, err
}

// SaveRun stores a run of a stored trace, with its Instance, and sets its ID.
// An ID that is set already is kept if it is free: that way the runs of a sweep
// are numbered in its order, whichever ends first.
func (d *DB) SaveRun(ctx context.Context, run *replay.Run) error {
	if run.Instance == nil {
		return fmt.Errorf("%s: a run cannot be stored without its instance", d.path)
	}
	row := *run
	err := d.write(ctx, func(t txn) error {
		trace, err := t.traceNamed(run.Trace)
		if err != nil {
			return err
		}
		if run.TraceID != 0 && run.TraceID != trace.ID {
			return fmt.Errorf("trace %q was replaced while it ran, so the run was not stored", run.Trace)
		}
		row.TraceID = trace.ID
		var taken bool
		if err := t.QueryRow("SELECT EXISTS (SELECT 1 FROM runs WHERE id = ?)", row.ID).Scan(&taken); err != nil {
			return err
		}
		if taken {
			row.ID = 0
		}
		demandID, err := t.saveDemand(trace.ID, run.Instance.Demand)
		if err != nil {
			return err
		}
		treeID, err := t.saveTree(run.Instance.Tree)
		if err != nil {
			return err
		}
		row.ID, err = t.insert("runs", append(runFields(&row), field{"demand_id", demandID},
			field{"tree_id", treeID}, field{"start", packed[int32]{&run.Instance.Start}}))
		for i := 0; err == nil && i < len(run.Results); i++ {
			err = t.insertResult(row.ID, i, &run.Results[i])
		}
		return err
	})
	if err == nil {
		run.ID, run.TraceID = row.ID, row.TraceID
	}
	return err
}

func (t txn) insertResult(runID int64, position int, r *replay.Result) error {
	if _, err := t.insert("results", append(resultFields(r), field{"run_id", runID}, field{"position", position})); err != nil {
		return err
	}
	return t.insertAssignments(runID, r)
}

// Runs returns all stored runs, by id, without their instances and assignments.
func (d *DB) Runs(ctx context.Context) (runs []*replay.Run, err error) {
	err = d.read(ctx, func(t txn) (err error) {
		runs, err = t.runs("")
		return err
	})
	return runs, err
}

func (t txn) runs(where string, args ...any) ([]*replay.Run, error) {
	var run replay.Run
	var runs []*replay.Run
	byID := map[int64]*replay.Run{}
	columns, into := split(append(runFields(&run), field{"(SELECT name FROM traces WHERE id = trace_id)", &run.Trace}))
	err := t.eachRow("SELECT "+columns+" FROM runs "+where+" ORDER BY id", args, into, func() {
		r := new(run)
		r.Params.Policies = []string{}
		if r.Params.Metric = r.Metric.Kind; r.Metric.Kind == replay.HST {
			r.Params.Depth = r.Metric.Depth
		}
		runs, byID[r.ID] = append(runs, r), r
	})
	if err != nil {
		return nil, err
	}
	var result replay.Result
	var runID int64
	columns, into = split(append(resultFields(&result), field{"run_id", &runID}))
	err = t.eachRow("SELECT "+columns+" FROM results WHERE run_id IN (SELECT id FROM runs "+where+") ORDER BY position", args, into, func() {
		r := byID[runID]
		if r.Results = append(r.Results, result); result.Policy != replay.Optimum {
			r.Params.Policies = append(r.Params.Policies, result.Policy)
		}
	})
	return runs, err
}

// Run loads one run, with its instance and assignments.
func (d *DB) Run(ctx context.Context, id int64) (*replay.Run, error) {
	var runs []*replay.Run
	err := d.read(ctx, func(t txn) (err error) {
		if runs, err = t.runs("WHERE id = ?", id); err != nil {
			return err
		}
		if len(runs) == 0 {
			return fmt.Errorf("run %d %w; `replay report` shows the stored ones", id, ErrNotFound)
		}
		return t.loadInstance(runs[0])
	})
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

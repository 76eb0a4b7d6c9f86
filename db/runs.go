package db

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"example.com/replay"
)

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
	return d.store(ctx, run, txn.saveRun)
}

// SaveRunOnce is SaveRun, unless the run has a [DB.Twin], as when another process computed
// it meanwhile. Then it sets the ID to that one's.
func (d *DB) SaveRunOnce(ctx context.Context, run *replay.Run) error {
	return d.store(ctx, run, func(t txn, run *replay.Run) error {
		twin, err := t.twinOf(run)
		if err != nil {
			return err
		}
		if twin == nil {
			return t.saveRun(run)
		}
		run.ID = twin.ID
		return nil
	})
}

// store has save work on a copy, since a transaction may be tried several times.
func (d *DB) store(ctx context.Context, run *replay.Run, save func(txn, *replay.Run) error) error {
	if run.Instance == nil {
		return fmt.Errorf("%s: a run cannot be stored without its instance", d.path)
	}
	var row replay.Run
	err := d.write(ctx, func(t txn) error {
		row = *run
		return save(t, &row)
	})
	if err == nil {
		run.ID = row.ID
		run.TraceID = row.TraceID
	}
	return err
}

func (t txn) saveRun(run *replay.Run) error {
	trace, err := t.traceNamed(run.Trace)
	if err != nil {
		return err
	}
	if run.TraceID != 0 && run.TraceID != trace.ID {
		return fmt.Errorf("trace %q was replaced while it ran, so the run was not stored", run.Trace)
	}
	run.TraceID = trace.ID
	var taken bool
	if err := t.QueryRow("SELECT EXISTS (SELECT 1 FROM runs WHERE id = ?)", run.ID).Scan(&taken); err != nil {
		return err
	}
	if taken {
		run.ID = 0
	}
	demandID, err := t.saveDemand(trace.ID, run.Instance.Demand)
	if err != nil {
		return err
	}
	treeID, err := t.saveTree(run.Instance.Tree)
	if err != nil {
		return err
	}
	run.ID, err = t.insert("runs", append(fieldsOf(run), field{"demand_id", demandID},
		field{"tree_id", treeID}, field{"start", packed[int32]{&run.Instance.Start}}))
	for i := 0; err == nil && i < len(run.Results); i++ {
		err = t.insertResult(run.ID, i, &run.Results[i])
	}
	return err
}

func (t txn) insertResult(runID int64, position int, r *replay.Result) error {
	if _, err := t.insert("results", append(fieldsOf(r), field{"run_id", runID}, field{"position", position})); err != nil {
		return err
	}
	return t.insertPlan(runID, r)
}

// Runs returns all stored runs, by id, without their instances, plans and assignments.
func (d *DB) Runs(ctx context.Context) (runs []*replay.Run, err error) {
	err = d.read(ctx, func(t txn) (err error) {
		runs, err = t.runs("")
		return err
	})
	return runs, err
}

// RunsIn is [DB.Runs] for the runs in some ranges, in the order of those, and each of them once.
// It reads no other run. If a range has none, the error is [ErrNotFound].
func (d *DB) RunsIn(ctx context.Context, ranges ...IDRange) (runs []*replay.Run, err error) {
	err = d.read(ctx, func(t txn) error {
		runs = nil
		seen := map[int64]bool{}
		for _, ids := range ranges {
			found, err := t.runs("WHERE id BETWEEN ? AND ?", ids.First, ids.Last)
			if err != nil {
				return err
			}
			if len(found) == 0 {
				return noSuchRun(ids.First)
			}
			for _, r := range found {
				if !seen[r.ID] {
					seen[r.ID] = true
					runs = append(runs, r)
				}
			}
		}
		return nil
	})
	return runs, err
}

// Twin returns the latest stored run that may stand for another, or nil. Of that other,
// it reads only the TraceID, Key and Scope, and the Demand of its Instance.
func (d *DB) Twin(ctx context.Context, run *replay.Run) (twin *replay.Run, err error) {
	err = d.read(ctx, func(t txn) error {
		twin, err = t.twinOf(run)
		return err
	})
	return twin, err
}

// twinOf is [DB.Twin]. One key means the same results. A twin must also say the same of what
// it was asked for, and draw the same map.
func (t txn) twinOf(run *replay.Run) (*replay.Run, error) {
	sameKey, err := t.runs("WHERE trace_id = ? AND key = ?", run.TraceID, run.Key)
	for _, stored := range slices.Backward(sameKey) {
		if !stored.Scope.SelectsAs(run.Scope) {
			continue
		}
		if same, err := t.hasPlacesOf(stored.ID, run.Instance.Demand); same || err != nil {
			return stored, err
		}
	}
	return nil, err
}

func (t txn) runs(where string, args ...any) ([]*replay.Run, error) {
	if err := t.checkRuns(where, args); err != nil {
		return nil, err
	}
	var run replay.Run
	var runs []*replay.Run
	byID := map[int64]*replay.Run{}
	var headers [][2]string
	columns, into := split(append(fieldsOf(&run),
		field{"(SELECT name FROM traces WHERE id = trace_id)", &run.Trace},
		field{"(SELECT columns FROM traces WHERE id = trace_id)", jsonList[[2]string]{&headers}},
	))
	err := t.eachRow("SELECT "+columns+" FROM runs "+where+" ORDER BY id", args, into, func() {
		r := new(run)
		r.Noun = (&replay.TraceInfo{Columns: columnsFrom(headers)}).Noun()
		r.Params.Policies = []string{}
		r.Params.Metric = r.Metric.Kind
		if r.Metric.Kind == replay.HST {
			r.Params.Depth = r.Metric.Depth
		}
		runs = append(runs, r)
		byID[r.ID] = r
	})
	if err != nil {
		return nil, err
	}
	var result replay.Result
	var runID int64
	columns, into = split(append(fieldsOf(&result), field{"run_id", &runID}))
	err = t.eachRow("SELECT "+columns+" FROM results WHERE run_id IN (SELECT id FROM runs "+where+") ORDER BY position", args, into, func() {
		r := byID[runID]
		r.Results = append(r.Results, result)
		if result.Policy != replay.Optimum {
			r.Params.Policies = append(r.Params.Policies, result.Policy)
		}
	})
	return runs, err
}

// Run loads one run, with its instance, plans and assignments.
func (d *DB) Run(ctx context.Context, id int64) (*replay.Run, error) {
	var runs []*replay.Run
	err := d.read(ctx, func(t txn) (err error) {
		if runs, err = t.runs("WHERE id = ?", id); err != nil {
			return err
		}
		if len(runs) == 0 {
			return noSuchRun(id)
		}
		return inRuns(strconv.FormatInt(id, 10), t.loadInstance(runs[0]))
	})
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

func noSuchRun(id int64) error {
	return fmt.Errorf("run %d %w; `replay report` shows the stored ones", id, ErrNotFound)
}

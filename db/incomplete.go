package db

import (
	"database/sql"
	"errors"
	"fmt"
)

// The sqlite3 shell does not enforce foreign keys, so a row that is deleted there
// leaves the rows that depend on it. Whatever is loaded is checked for that.

// lacking is the error for a run or a trace that has lost rows. It says which.
type lacking string

func (l lacking) Error() string {
	return "lacks " + string(l) + ", as when rows are deleted by hand"
}

// inRuns adds the way out, if err says that some runs have lost rows.
func inRuns(ids string, err error) error {
	if errors.As(err, new(lacking)) {
		return fmt.Errorf("run %s %w; `replay remove --run %[1]s` removes the rest", ids, err)
	}
	return err
}

// inTrace is inRuns for a trace.
func inTrace(name string, err error) error {
	if errors.As(err, new(lacking)) {
		return fmt.Errorf("trace %q %w; remove it with `replay remove`, and import it again", name, err)
	}
	return err
}

// require fails unless a query gives true.
func (t txn) require(what lacking, query string, args ...any) error {
	var holds bool
	if err := t.QueryRow(query, args...).Scan(&holds); err != nil || holds {
		return err
	}
	return what
}

// checkRuns fails if a run has lost its trace or one of its results.
func (t txn) checkRuns(where string, args []any) error {
	var ids sql.NullString
	err := t.QueryRow(`SELECT group_concat(id ORDER BY id) FROM (SELECT * FROM runs `+where+`) r
		WHERE trace_id NOT IN (SELECT id FROM traces)
		OR (SELECT count(*) <> ifnull(max(position), 0) + 1 FROM results WHERE run_id = r.id)
		OR optima IN ('both', 'tree', 'ground') AND NOT EXISTS (SELECT 1 FROM results WHERE run_id = r.id AND policy = 'opt')
		OR EXISTS (SELECT 1 FROM plans WHERE run_id = r.id AND policy NOT IN (SELECT policy FROM results WHERE run_id = r.id))
		OR EXISTS (SELECT 1 FROM assignments WHERE run_id = r.id AND policy NOT IN (SELECT policy FROM results WHERE run_id = r.id))`,
		args...).Scan(&ids)
	if ids.Valid {
		return inRuns(ids.String, lacking("its trace or a result"))
	}
	return err
}

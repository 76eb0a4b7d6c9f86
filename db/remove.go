package db

import (
	"cmp"
	"context"
	"slices"
)

// RemoveTrace removes the named trace, and returns how many runs went with it.
func (d *DB) RemoveTrace(ctx context.Context, name string) (runs int, err error) {
	err = d.write(ctx, func(t txn) error {
		row, err := t.traceNamed(name)
		if err != nil {
			return err
		}
		if err := t.QueryRow("SELECT count(*) FROM runs WHERE trace_id = ?", row.ID).Scan(&runs); err != nil {
			return err
		}
		return t.removeTrace(row.ID)
	})
	return runs, err
}

func (t txn) removeTrace(id int64) error {
	if _, err := t.Exec("DELETE FROM traces WHERE id = ?", id); err != nil {
		return err
	}
	return t.dropUnused()
}

// IDRange is the ids from First to Last, both included.
type IDRange struct{ First, Last int64 }

// RemoveRuns removes the runs in some ranges, and returns their ids. If a range
// has no run, it removes none.
func (d *DB) RemoveRuns(ctx context.Context, ranges ...IDRange) (ids []int64, err error) {
	err = d.write(ctx, func(t txn) error {
		ids = nil
		for _, r := range ranges {
			var id int64
			known := len(ids)
			err := t.eachRow("SELECT id FROM runs WHERE id BETWEEN ? AND ?", []any{r.First, r.Last}, []any{&id}, func() { ids = append(ids, id) })
			if err != nil || len(ids) == known {
				return cmp.Or(err, noSuchRun(r.First))
			}
		}
		slices.Sort(ids)
		ids = slices.Compact(ids)
		for _, r := range ranges {
			// Plans and assignments go by name too, in case their result was deleted by hand.
			_, err := t.Exec(`DELETE FROM runs WHERE id BETWEEN ?1 AND ?2;
				DELETE FROM plans WHERE run_id BETWEEN ?1 AND ?2;
				DELETE FROM assignments WHERE run_id BETWEEN ?1 AND ?2`, r.First, r.Last)
			if err != nil {
				return err
			}
		}
		return t.dropUnused()
	})
	return ids, err
}

// dropUnused removes the demands and trees that no run or trace refers to.
func (t txn) dropUnused() error {
	_, err := t.Exec(`DELETE FROM demands WHERE id NOT IN (SELECT demand_id FROM runs);
		DELETE FROM trees WHERE id NOT IN (SELECT tree_id FROM runs UNION SELECT tree_id FROM traces WHERE tree_id IS NOT NULL)`)
	return err
}

// Shrink gives the space of removed rows back to the file system. For a while it
// needs up to twice the space of the rows that remain.
func (d *DB) Shrink(ctx context.Context) error {
	return d.whileBusy(ctx, func() error {
		_, err := d.sql.ExecContext(ctx, "VACUUM")
		return err
	})
}

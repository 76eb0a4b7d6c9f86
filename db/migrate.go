package db

import (
	"context"
	"errors"
	"fmt"

	"example.com/replay"
)

const applicationID = 0x52504c59 // "RPLY"

// migrations[i] takes a database from format i+1 to format i+2, so the current
// format is len(migrations)+1. A change to schema.sql adds an entry here. An
// entry that has been released never changes.
var migrations []string

var (
	errForeign = errors.New("not a replay database; name another file with --db")
	errDamaged = errors.New("the database is damaged")
)

// format returns the format version of the database, or 0 if it is empty.
func format(t txn, newest int) (int, error) {
	var id, version, objects int
	err := t.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&id, &version, &objects)
	switch {
	case err != nil:
		return 0, err
	case id == 0 && version == 0 && objects == 0:
		return 0, nil
	case id != applicationID || version < 1:
		return 0, errForeign
	case version > newest:
		return 0, fmt.Errorf("written by a newer version of replay (format %d; this one reads up to %d); upgrade replay", version, newest)
	}
	return version, nil
}

// upgrade brings the database to the newest format, one transaction a step.
// Each step looks at the version again, as another process may have taken it.
func (d *DB) upgrade(ctx context.Context, steps []string) error {
	newest := len(steps) + 1
	var version int
	err := d.read(ctx, func(t txn) (err error) {
		version, err = format(t, newest)
		return err
	})
	if err == nil && version == 0 {
		err = d.whileBusy(ctx, func() error {
			_, err := d.sql.ExecContext(ctx, "PRAGMA journal_mode = WAL")
			return err
		})
	}
	for err == nil && version < newest {
		err = d.write(ctx, func(t txn) (err error) {
			if version, err = format(t, newest); err != nil || version == newest {
				return err
			}
			script, next := replay.Schema, newest
			if version > 0 {
				script, next = steps[version-1], version+1
			}
			_, err = t.Exec(fmt.Sprintf("%s;\nPRAGMA application_id = %d; PRAGMA user_version = %d", script, applicationID, next))
			return err
		})
	}
	return err
}

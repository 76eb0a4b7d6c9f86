package db

import (
	"context"
	"database/sql"
	_ "embed" // for the migrations
	"fmt"
	"strings"

	"example.com/replay"
)

const applicationID = 0x52504c59 // "RPLY"

//go:embed format2.sql
var toFormat2 string

//go:embed format3.sql
var toFormat3 string

//go:embed rides_in_blocks.sql
var ridesInBlocks string

// migrations[i] takes a database from format i+1 to format i+2, so the current
// format is len(migrations)+1. An entry that has been released never changes.
//
// A migration may rebuild a table: create another, copy the rows, drop the old
// one, and rename. It must not rename a column or change its meaning, as
// [OpenReadOnly] reads earlier formats without migrating them. If it moves rows
// to another table, viewAsNewest needs a view that does the same.
var migrations = []string{toFormat2, strings.Replace(toFormat3, "{{rides_in_blocks.sql}}", ridesInBlocks, 1)}

// querier is a connection or a transaction.
type querier interface {
	QueryRow(query string, args ...any) *sql.Row
}

// format returns the format version of the database, or 0 if it is empty.
func format(q querier, newest int) (int, error) {
	var id, version, objects int
	err := q.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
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
	for err == nil && version < newest {
		err = d.write(ctx, func(t txn) (err error) {
			version, err = format(t, newest)
			switch {
			case err != nil || version == newest:
				return err
			case version == 0:
				return t.setFormat(replay.Schema, newest)
			}
			return t.migrate(steps[version-1], version+1)
		})
	}
	return err
}

func (t txn) setFormat(script string, version int) error {
	_, err := t.Exec(fmt.Sprintf("%s;\nPRAGMA application_id = %d; PRAGMA user_version = %d", script, applicationID, version))
	return err
}

// migrate runs a script, and guards against the two harms of rebuilding a table:
// rows that lose the row they refer to, and a forgotten count of the ids used.
func (t txn) migrate(script string, version int) error {
	const (
		countOrphans = "SELECT count(*) FROM pragma_foreign_key_check"
		saveIDs      = "CREATE TEMP TABLE used_ids AS SELECT name, seq FROM sqlite_sequence;"
		restoreIDs   = `;
			DELETE FROM sqlite_sequence WHERE name IN (SELECT name FROM used_ids);
			INSERT INTO sqlite_sequence SELECT name, seq FROM used_ids;
			DROP TABLE used_ids`
	)
	var before, after int // rows that were deleted by hand may have left some
	if err := t.QueryRow(countOrphans).Scan(&before); err != nil {
		return err
	}
	if err := t.setFormat(saveIDs+script+restoreIDs, version); err != nil {
		return err
	}
	if err := t.QueryRow(countOrphans).Scan(&after); err != nil {
		return err
	}
	if after > before {
		return fmt.Errorf("the upgrade to format %d would lose rows, which is a fault in replay; the database was left as it is", version)
	}
	return nil
}

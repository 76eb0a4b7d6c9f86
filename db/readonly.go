package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"

	"example.com/replay"
)

// OpenReadOnly opens a database of any format for reading. It changes nothing in
// the database's folder, and needs no right to. If there is no such file, the
// error is [ErrNotFound].
func OpenReadOnly(ctx context.Context, path string) (*DB, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: database %w; `replay run FILE` or `replay import FILE` creates one, and --db names another", path, ErrNotFound)
	}
	file, err := resolve(path)
	if err != nil {
		return nil, err
	}
	d := &DB{path: path, patience: patience}
	if err := d.openForReading(ctx, file); err != nil {
		if d.sql != nil {
			d.sql.Close()
		}
		return nil, errors.Join(err, os.RemoveAll(d.scratch))
	}
	return d, nil
}

func (d *DB) openForReading(ctx context.Context, file string) error {
	seen, err := os.Stat(file)
	if err != nil {
		return err
	}
	original := &watch{file, seen}
	address := uri(file, "mode=ro")
	if usesWAL, _ := probe(ctx, file); usesWAL {
		if log, err := os.Stat(file + "-wal"); err == nil && log.Size() > 0 {
			return d.openCopy(ctx, original, "-wal")
		}
		// This alone keeps SQLite from creating the log. It also takes no locks.
		address += "&immutable=1"
		d.unlocked = original
	}
	d.sql = connect(address)
	var version int
	var unfinished bool
	err = d.whileBusy(ctx, func() (err error) {
		version, err = format(d.sql, len(migrations)+1)
		unfinished = extendedCode(err) == sqlite3.SQLITE_READONLY_ROLLBACK
		return err
	})
	switch {
	case unfinished:
		d.sql.Close()
		return d.openCopy(ctx, original, "-journal")
	case err != nil || version == len(migrations)+1:
		return err
	}
	d.sql.Close()
	d.sql = connect(":memory:?_pragma=temp_store(memory)")
	return d.whileBusy(ctx, func() error { return d.viewAsNewest(ctx, address, version) })
}

// watch tells whether a file has changed since it was first seen.
type watch struct {
	file string
	seen fs.FileInfo
}

func (w *watch) check() error {
	if now, err := os.Stat(w.file); err != nil || now.Size() != w.seen.Size() || !now.ModTime().Equal(w.seen.ModTime()) {
		return errChanged
	}
	return nil
}

// viewAsNewest shows a database of an earlier format as one of the newest. The
// connection is to an empty database in memory, which gets the newest schema.
// Then each table that the file has is hidden behind a view of the file's rows,
// in which new columns have their defaults.
func (d *DB) viewAsNewest(ctx context.Context, address string, version int) error {
	if _, err := d.sql.ExecContext(ctx, "ATTACH ? AS old", address); err != nil {
		return err
	}
	if _, err := d.sql.ExecContext(ctx, replay.Schema); err != nil {
		return err
	}
	var views string
	err := d.sql.QueryRowContext(ctx, `SELECT ifnull(group_concat(view, ';'), '') FROM (
		SELECT format('CREATE TEMP VIEW %s AS SELECT %s FROM old.%s', t.name,
			group_concat(ifnull(o.name, ifnull(n.dflt_value, 'NULL') || ' AS ' || n.name)), t.name) AS view
		FROM old.sqlite_schema t, pragma_table_info(t.name, 'main') n
		LEFT JOIN pragma_table_info(t.name, 'old') o ON o.name = n.name
		WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' GROUP BY t.name)`).Scan(&views)
	if err != nil {
		return err
	}
	const lastWithRideRows = 2
	if version <= lastWithRideRows {
		views += "; CREATE TEMP VIEW ride_blocks AS " + ridesInBlocks
	}
	_, err = d.sql.ExecContext(ctx, views+"; PRAGMA query_only = 1")
	return err
}

// openCopy is for a database whose last write is unfinished, and lies in a
// journal beside it. SQLite must write to settle that, so it gets a private copy.
func (d *DB) openCopy(ctx context.Context, original *watch, journal string) error {
	var err error
	if d.scratch, err = os.MkdirTemp("", "replay"); err != nil {
		return d.explain(err)
	}
	private := filepath.Join(d.scratch, "copy.db")
	if err := cmp.Or(copyFile(original.file+journal, private+journal), copyFile(original.file, private), original.check()); err != nil {
		return d.explain(err)
	}
	if err := d.openForWriting(ctx, private, migrations); err != nil {
		return err
	}
	_, err = d.sql.ExecContext(ctx, "PRAGMA query_only = 1")
	return d.explain(err)
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return cmp.Or(err, target.Close())
}

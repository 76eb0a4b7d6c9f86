// Package db stores traces and runs in one SQLite file. Each change is one
// transaction, so a crash leaves all of it or none.
package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The failures that a caller may want to tell apart, with [errors.Is].
var (
	ErrNotFound  = errors.New("not found")
	ErrNameInUse = errors.New("is in use")
	ErrBusy      = errors.New("the database is busy: another process is writing to it; try again when that has finished")
)

// patience is how long to wait for another process to finish writing.
const patience = 15 * time.Second

// DB is an open database. It is safe for concurrent use.
type DB struct {
	sql      *sql.DB
	path     string
	patience time.Duration
}

// Open opens the database at path. It creates a missing one, and brings one of
// an earlier format up to date. Any other file is refused and left as it is.
func Open(ctx context.Context, path string) (*DB, error) {
	return open(ctx, path, migrations)
}

func open(ctx context.Context, path string, steps []string) (*DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if info, err := os.Stat(absolute); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: is a folder, not a replay database; name a file with --db", path)
	} else if err == nil && info.Size() == 1 { // SQLite would take this for empty, and overwrite it
		return nil, fmt.Errorf("%s: %w", path, errForeign)
	}
	if _, err := os.Stat(filepath.Dir(absolute)); err != nil {
		return nil, fmt.Errorf("%s: its folder does not exist", path)
	}
	// SQLite's own wait is kept short because it cannot be interrupted.
	dsn := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: "_pragma=busy_timeout(200)&_pragma=foreign_keys(1)&_txlock=immediate",
	}
	handle, err := sql.Open("sqlite", dsn.String())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	handle.SetMaxOpenConns(1)
	d := &DB{sql: handle, path: path, patience: patience}
	if err := d.upgrade(ctx, steps); err != nil {
		return nil, errors.Join(err, handle.Close())
	}
	return d, nil
}

// Close closes the database.
func (d *DB) Close() error { return d.explain(d.sql.Close()) }

// txn is a transaction. Its statements run without a context, as a cancellable
// one slows the driver by a third; long loops look at ctx between batches.
type txn struct {
	*sql.Tx
	ctx context.Context
}

func (d *DB) read(ctx context.Context, work func(txn) error) error {
	return d.transact(ctx, &sql.TxOptions{ReadOnly: true}, work)
}

func (d *DB) write(ctx context.Context, work func(txn) error) error {
	return d.transact(ctx, nil, work)
}

func (d *DB) transact(ctx context.Context, options *sql.TxOptions, work func(txn) error) error {
	return d.whileBusy(ctx, func() error {
		tx, err := d.sql.BeginTx(context.WithoutCancel(ctx), options)
		if err != nil {
			return err
		}
		defer tx.Rollback() //nolint:errcheck // it does nothing after a commit, and the first error is the cause
		if err := work(txn{tx, ctx}); err != nil {
			return err
		}
		return tx.Commit()
	})
}

// whileBusy repeats an attempt for as long as another process is in its way.
func (d *DB) whileBusy(ctx context.Context, attempt func() error) error {
	for deadline := time.Now().Add(d.patience); ; time.Sleep(20 * time.Millisecond) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := attempt(); code(err) != sqlite3.SQLITE_BUSY || time.Now().After(deadline) {
			return d.explain(err)
		}
	}
}

// code returns the primary result code of an error from SQLite, or 0.
func code(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code() & 0xff
	}
	return 0
}

// explain puts an error in the user's terms, with the file that it concerns.
func (d *DB) explain(err error) error {
	switch code(err) {
	case sqlite3.SQLITE_BUSY:
		err = ErrBusy
	case sqlite3.SQLITE_NOTADB:
		err = errForeign
	case sqlite3.SQLITE_FULL:
		err = errors.New("the disk is full; this step stored nothing")
	case sqlite3.SQLITE_IOERR:
		err = fmt.Errorf("the disk is full or failing; this step stored nothing: %w", err)
	case sqlite3.SQLITE_CORRUPT:
		err = fmt.Errorf("%w: %w", errDamaged, err)
	case sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY:
		err = fmt.Errorf("cannot write to the database or its folder: %w", err)
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", d.path, err)
}

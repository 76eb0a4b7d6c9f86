// Package db stores traces and runs in one SQLite file. Each change is one
// transaction, so a crash leaves all of it or none.
//
// The file has a rollback journal, and no write-ahead log. That log needs memory
// that all processes share, so it fails on network file systems and in read-only
// folders, and even a reader leaves its files behind.
package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"os"
	"time"

	sqlite3 "modernc.org/sqlite/lib"
)

// patience is how long to wait for another process to finish with the file.
const patience = 15 * time.Second

// DB is an open database. It is safe for concurrent use.
type DB struct {
	sql      *sql.DB
	path     string // as the user gave it
	patience time.Duration

	// For a database that is only read; see readonly.go.
	unlocked *watch // if the file is read without locks
	scratch  string // a folder to remove on closing
}

// Close closes the database.
func (d *DB) Close() error { return d.explain(errors.Join(d.sql.Close(), os.RemoveAll(d.scratch))) }

// txn is a transaction. Its statements run without a context, as a cancellable
// one slows the driver by a third; long loops look at ctx between batches.
type txn struct {
	*sql.Tx
	ctx context.Context
}

func (d *DB) read(ctx context.Context, work func(txn) error) error {
	err := d.transact(ctx, &sql.TxOptions{ReadOnly: true}, work)
	if d.unlocked != nil {
		return cmp.Or(d.explain(d.unlocked.check()), err)
	}
	return err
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

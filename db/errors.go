package db

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The failures that a caller may want to tell apart, with [errors.Is].
var (
	ErrNotFound  = errors.New("not found")
	ErrNameInUse = errors.New("is in use")
	ErrBusy      = errors.New("the database is busy: another process is using it; try again when that has finished")
)

var (
	errForeign  = errors.New("not a replay database; name another file with --db")
	errDamaged  = errors.New("the database is damaged")
	errReadOnly = errors.New("cannot write to the database, its folder, or a -wal or -journal file beside it; check who owns them, or name another with --db")
	errChanged  = errors.New("another process changed the database while it was being read; try again")
)

const withoutLocks = "its file system has no working locks, so keep the database on a local disk with --db, and copy it when the work is done"

// extendedCode returns the result code of an error from SQLite, or 0.
func extendedCode(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code()
	}
	return 0
}

// code returns the primary result code of an error from SQLite, or 0.
func code(err error) int { return extendedCode(err) & 0xff }

// explain puts an error in the user's terms, with the file that it concerns.
func (d *DB) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", d.path, d.cause(err))
}

func (d *DB) cause(err error) error {
	switch extendedCode(err) {
	case sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK, sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK:
		return errors.New(withoutLocks)
	case sqlite3.SQLITE_READONLY_ROLLBACK:
		return errChanged
	}
	switch code(err) {
	case sqlite3.SQLITE_BUSY: // NFS without its lock service answers this way too
		return fmt.Errorf("%w. If there is none, %s", ErrBusy, withoutLocks)
	case sqlite3.SQLITE_NOTADB:
		return errForeign
	case sqlite3.SQLITE_NOMEM:
		return errors.New("out of memory; this step stored nothing. Raise any ulimit, or take fewer rides")
	case sqlite3.SQLITE_FULL:
		return errors.New("the disk is full; this step stored nothing")
	case sqlite3.SQLITE_IOERR:
		return fmt.Errorf("the disk is full or failing; this step stored nothing: %w", err)
	case sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%w: %w", errDamaged, err)
	case sqlite3.SQLITE_READONLY:
		return errReadOnly
	case sqlite3.SQLITE_CANTOPEN:
		return errors.New("cannot open the database or create its journal; check who owns the file and its folder, or name another with --db")
	}
	return err
}

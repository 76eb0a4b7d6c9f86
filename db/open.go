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
)

// Open opens the database at path. It creates a missing one, and brings one of
// an earlier format up to date. Any other file is refused and left as it is.
func Open(ctx context.Context, path string) (*DB, error) {
	return open(ctx, path, migrations)
}

func open(ctx context.Context, path string, steps []string) (*DB, error) {
	file, err := resolve(path)
	if err != nil {
		return nil, err
	}
	d := &DB{path: path, patience: patience}
	if err := d.openForWriting(ctx, file, steps); err != nil {
		return nil, err
	}
	return d, nil
}

// A write takes the whole file as it begins. If it waited for readers only to
// commit, it might have to give up and do all its work again.
const forWriting = "_txlock=exclusive"

// largePages applies to a new file only. SQLite writes a page at a time, and most of the file is long values.
const largePages = "&_pragma=page_size(16384)"

func (d *DB) openForWriting(ctx context.Context, file string, steps []string) error {
	if err := d.leaveWAL(ctx, file, len(steps)+1); err != nil {
		return err
	}
	// Migrations run with foreign keys off, or dropping a table to rebuild it
	// would delete every row that refers to it.
	d.sql = connect(uri(file, forWriting+largePages))
	if err := errors.Join(d.upgrade(ctx, steps), d.sql.Close()); err != nil {
		return err
	}
	d.sql = connect(uri(file, forWriting+"&_pragma=foreign_keys(1)"))
	return nil
}

// resolve returns the file that a path leads to, if that could be a database.
func resolve(path string) (string, error) {
	file, err := filepath.Abs(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target // SQLite keeps its journal beside that
	}
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		return "", fmt.Errorf("%s: is a folder, not a replay database; name a file with --db", path)
	} else if err == nil && info.Size() == 1 { // SQLite would take this for empty, and overwrite it
		return "", fmt.Errorf("%s: %w", path, errForeign)
	}
	if _, err := os.Stat(filepath.Dir(file)); err != nil {
		return "", fmt.Errorf("%s: its folder does not exist", path)
	}
	return file, nil
}

func uri(file, options string) string {
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/"), RawQuery: options}
	return address.String()
}

// connect returns one connection, which opens the file on first use. SQLite's
// own wait for a lock is kept short because it cannot be interrupted.
func connect(uri string) *sql.DB {
	handle, _ := sql.Open("sqlite", uri+"&_pragma=busy_timeout(200)") // it fails only for an unknown driver
	handle.SetMaxOpenConns(1)
	return handle
}

// probe reports whether a file is a database with a write-ahead log, as those of
// format 1 are, and whether it may be written. It creates no file and takes no
// lock. It goes through SQLite, because closing a file in any other way drops
// the locks that this process holds on it.
func probe(ctx context.Context, file string) (usesWAL, readOnly bool) {
	header := connect(uri(file, "mode=ro&immutable=1"))
	defer header.Close()
	// If this fails, opening the database will too, and will say why.
	_ = header.QueryRowContext(ctx, "SELECT substr(data, 19, 1) = x'02' FROM sqlite_dbpage WHERE pgno = 1").Scan(&usesWAL)

	writer := connect(uri(file, "mode=rw"))
	defer writer.Close()
	if conn, err := writer.Conn(ctx); err == nil {
		defer conn.Close()
		_ = conn.Raw(func(driver any) (err error) {
			readOnly, err = driver.(interface{ IsReadOnly(string) (bool, error) }).IsReadOnly("main")
			return err
		})
	}
	return usesWAL, readOnly
}

// leaveWAL folds any write-ahead log into the database, and turns it off. It
// locks other processes out meanwhile, so that it needs no shared memory.
func (d *DB) leaveWAL(ctx context.Context, file string, newest int) error {
	return d.whileBusy(ctx, func() error {
		switch usesWAL, readOnly := probe(ctx, file); {
		case readOnly:
			return errReadOnly
		case !usesWAL:
			return nil
		}
		handle := connect(uri(file, "_pragma=locking_mode(exclusive)"))
		defer handle.Close()
		if _, err := format(handle, newest); err != nil {
			return err
		}
		_, err := handle.ExecContext(ctx, "PRAGMA journal_mode = DELETE")
		return err
	})
}

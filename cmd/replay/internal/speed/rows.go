package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// row is one kind of work, which is timed on each span.
type row struct {
	name string
	work func(span) (timing, error)
}

// onTheTree are the flags of the run that LEMON solves too.
const onTheTree = "--taxis 1000 --cell 1000 --policy dc --optimum tree"

func (l *lab) rows() []row {
	run := func(flags string) row {
		return row{"`run " + flags + "`", l.replay("run", flags)}
	}
	return []row{
		{"`import`", l.replay("import", "")},
		{"`sqlite3`'s `.import` of the same file", l.sqliteImport},
		run("--wait 5min --optimum none"),
		run("--timed --cell 1000 --optimum ground --gap 0.5%"),
		run("--timed --cell 1000 --optimum ground"),
		run(onTheTree),
		{"LEMON on the same tree", l.lemon},
	}
}

// lab is a folder with a build of replay, the logs, and the database of the latest command.
type lab struct {
	ctx      context.Context
	dir      string
	patience time.Duration
}

func newLab(ctx context.Context, dir string, patience time.Duration) (*lab, error) {
	l := &lab{ctx: ctx, dir: dir, patience: patience}
	_, _, err := execute(ctx, "go", "build", "-o", l.binary(), "example.com/replay/cmd/replay")
	return l, err
}

func (l *lab) binary() string   { return filepath.Join(l.dir, "replay.exe") } // Windows needs the ending
func (l *lab) database() string { return filepath.Join(l.dir, "db", "speed.db") }

// executePatiently times a process, and stops it when the lab's patience ends.
func (l *lab) executePatiently(program string, args ...string) (timing, string, error) {
	ctx, cancel := context.WithTimeout(l.ctx, l.patience)
	defer cancel()
	return execute(ctx, program, args...)
}

// prepare removes the database, and returns the path of a span's log, which it writes the first time.
func (l *lab) prepare(s span) (log string, err error) {
	folder := filepath.Dir(l.database())
	if err := errors.Join(os.RemoveAll(folder), os.Mkdir(folder, 0o777)); err != nil {
		return "", err
	}
	log = filepath.Join(l.dir, s.name+".csv")
	if _, err = os.Stat(log); errors.Is(err, fs.ErrNotExist) {
		err = writeFile(log, s.writeLog)
	}
	return log, err
}

// replay returns the work of a command on a span's log, from reading the file to printing the result.
func (l *lab) replay(command, flags string) func(span) (timing, error) {
	return func(s span) (timing, error) {
		log, err := l.prepare(s)
		if err != nil {
			return timing{}, err
		}
		args := append([]string{command, log, "--db", l.database()}, strings.Fields(flags)...)
		t, _, err := l.executePatiently(l.binary(), args...)
		return t, err
	}
}

func (l *lab) sqliteImport(s span) (timing, error) {
	log, err := l.prepare(s)
	if err != nil {
		return timing{}, err
	}
	t, _, err := l.executePatiently("sqlite3", l.database(), ".import --csv '"+log+"' rides")
	return t, err
}

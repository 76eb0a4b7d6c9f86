package db

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/replay"
)

func TestMigrationsRunOneTransactionEach(t *testing.T) {
	d, path := newDB(t)
	must(d.SaveTrace(t.Context(), mapTrace(3), SaveOptions{}))
	first := append(slices.Clip(migrations), "CREATE TABLE first AS SELECT seq FROM rides")
	if _, err := open(t.Context(), path, append(first, "CREATE TABLE second (x); nonsense")); err == nil {
		t.Fatal("a broken migration succeeded")
	}
	mended := must(open(t.Context(), path, append(first, "CREATE TABLE second (x)")))
	defer mended.Close()
	if mended.count("first") != 3 || mended.count("second") != 0 || mended.count("rides") != 3 {
		t.Error("the migrations lost rows")
	}
}

// rebuildRuns is how SQLite changes a table's constraints.
func rebuildRuns(where string) string {
	create := regexp.MustCompile(`(?s)CREATE TABLE runs .*?STRICT;`).FindString(replay.Schema)
	return strings.Replace(create, "runs", "new_runs", 1) +
		"INSERT INTO new_runs SELECT * FROM runs " + where + "; DROP TABLE runs; ALTER TABLE new_runs RENAME TO runs"
}

// withRuns returns a database that has run 1, and has had run 2.
func withRuns(t *testing.T) (path string, run *replay.Run) {
	t.Helper()
	d, path := newDB(t)
	must(d.SaveTrace(t.Context(), namedTrace("t", "1"), SaveOptions{}))
	must(d.SaveTrace(t.Context(), mapTrace(50_000), SaveOptions{}))
	run = sampleRun()
	if err := errors.Join(d.SaveRun(t.Context(), run), d.SaveRun(t.Context(), sampleRun())); err != nil {
		t.Fatal(err)
	}
	must(d.RemoveRuns(t.Context(), IDRange{2, 2}))
	return path, run
}

func TestRebuildingATableKeepsWhatRefersToIt(t *testing.T) {
	path, want := withRuns(t)
	if _, err := open(t.Context(), path, append(slices.Clip(migrations), rebuildRuns("WHERE 0"))); err == nil || !strings.Contains(err.Error(), "lose rows") {
		t.Fatalf("a migration that drops runs gave %v", err)
	}
	d := must(open(t.Context(), path, append(slices.Clip(migrations), rebuildRuns(""))))
	defer d.Close()
	if got := must(d.Run(t.Context(), 1)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if next := must(d.NextRunID(t.Context())); next != 3 {
		t.Errorf("the next id is %d; that of the removed run must not be used again", next)
	}
	if must(d.RemoveTrace(t.Context(), "t")); d.count("results") != 0 {
		t.Error("foreign keys stayed off")
	}
}

// The migration drops the runs, rewrites the rides, and then counts for ever.
func TestKilledMigrationLeavesTheOldDatabase(t *testing.T) {
	if path := os.Getenv("REPLAY_TEST_MIGRATE"); path != "" {
		_, err := open(t.Context(), path, append(slices.Clip(migrations), `DROP TABLE runs; UPDATE ride_blocks SET rides = upper(rides) || ' ';
			CREATE TABLE endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n`))
		t.Fatal(err)
	}
	path, want := withRuns(t)
	before := must(os.ReadFile(path))
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run="+t.Name())
	cmd.Env = append(os.Environ(), "REPLAY_TEST_MIGRATE="+path)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); must(os.Stat(path)).Size() < 3*int64(len(before)) && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_, _ = cmd.Process.Kill(), cmd.Wait()
	if bytes.HasPrefix(must(os.ReadFile(path)), before) {
		t.Fatal("the kill came before the migration had overwritten anything")
	}
	for _, opener := range []func(context.Context, string) (*DB, error){OpenReadOnly, Open} {
		d := must(opener(t.Context(), path))
		if got := must(d.Run(t.Context(), 1)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
		d.Close()
	}
	if !bytes.Equal(must(os.ReadFile(path)), before) {
		t.Error("the file is not as it was")
	}
}

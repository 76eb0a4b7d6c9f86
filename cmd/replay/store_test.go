package main

import (
	"database/sql"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var readingCommands = []string{"list", "show city", "show tree-worst", "report", "report --format html", "certify 1", "run city --dry-run"}

// listing describes each file in a folder, with its content.
func listing(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	paths, _ := filepath.Glob(filepath.Join(dir, "*"))
	for _, path := range paths {
		info, _ := os.Stat(path)
		files[path] = info.ModTime().String() + readFile(t, path)
	}
	return files
}

func (w *workspace) oldDatabase() { w.file("test.db", readFile(w.T, "testdata/format1.db")) }

// states makes a database in each state that a reader may find one in.
var states = map[string]func(w *workspace){
	"format 1": (*workspace).oldDatabase,
	"the newest format": func(w *workspace) {
		w.oldDatabase()
		w.ok("run", "city")
	},
	"a write cut short": func(w *workspace) {
		w.oldDatabase()
		if !w.killWhileWriting(1<<20, words("generate uniform --rides 300000")...) {
			w.Fatal("the kill came too late")
		}
	},
	"format 1, with a rename in its log": func(w *workspace) {
		source := newWorkspace(w.T)
		source.oldDatabase()
		handle, _ := sql.Open("sqlite", source.db())
		defer handle.Close()
		source.query("UPDATE traces SET name = 'town' WHERE name = 'city' RETURNING name")
		if _, err := handle.ExecContext(w.Context(), "UPDATE traces SET name = 'city' WHERE name = 'town'"); err != nil {
			w.Fatal(err)
		}
		w.file("test.db", readFile(w.T, source.db()))
		w.file("test.db-wal", readFile(w.T, source.db()+"-wal"))
	},
}

func TestReadingChangesNoFile(t *testing.T) {
	for state, prepare := range states {
		t.Run(state, func(t *testing.T) {
			w, scratch, out := newWorkspace(t), t.TempDir(), t.TempDir()
			prepare(w)
			t.Setenv("TMPDIR", scratch)
			before := listing(t, w.dir)
			for _, line := range append(readingCommands, "export 1 --dir "+out) {
				w.ok(words(line)...)
				if left, _ := os.ReadDir(scratch); !maps.Equal(listing(t, w.dir), before) || len(left) > 0 {
					t.Fatalf("replay %s changed the folder, or left %v", line, left)
				}
			}
			w.ok("run", "city", "--taxis", "4")
			if after := listing(t, w.dir); len(after) != 1 || w.query("PRAGMA journal_mode") != "delete" {
				t.Errorf("a write leaves %d files, in journal mode %s", len(after), w.query("PRAGMA journal_mode"))
			}
			w.checkWhole(state)
		})
	}
}

func TestReadingNeedsADatabase(t *testing.T) {
	w := newWorkspace(t)
	for _, line := range []string{"list", "show city", "report", "certify 1", "export 1 --dir " + w.path("out"), "remove city", "remove --run 1"} {
		w.fails(exitFailure, words(line), "test.db: database not found", "--db")
	}
	if files := listing(t, w.dir); len(files) > 0 {
		t.Errorf("%d files were made", len(files))
	}
}

// Whatever rows go, a command gives what it gave before or says what is wrong,
// and removing what it names makes the database usable again.
func TestRowsDeletedByHand(t *testing.T) {
	whole := newWorkspace(t)
	whole.oldDatabase()
	whole.ok("run", "city")
	noticed := map[string]bool{}
	for table, rows := range map[string]string{
		"traces": "name = 'city'", "ride_blocks": "true", "places": "place = 1", "trace_starts": "taxi = 1", "trees": "true", "tree_nodes": "node = 2",
		"demands": "true", "demand_places": "place = 1", "results": "policy = 'opt'", "results ": "policy = 'dc'", "results  ": "true", "assignments": "policy = 'dc'", "plans": "policy = 'dc'",
	} {
		w := newWorkspace(t)
		w.file("test.db", readFile(t, whole.db()))
		w.query("DELETE FROM " + table + " WHERE " + rows + " RETURNING 1")
		for _, line := range []string{"report --format csv", "certify 1 --format csv", "certify 6 --format csv", "show tree-worst", "run tree-worst --dry-run"} {
			switch code, stdout, stderr := w.try(words(line)...); {
			case code == exitFailure && strings.Contains(stderr, "deleted by hand") && strings.Contains(stderr, "replay remove"):
				noticed[table] = true
			case code != exitOK || stdout != whole.ok(words(line)...):
				t.Errorf("without %s of %s, replay %s gives %d: %s%s", rows, table, line, code, stdout, stderr)
			}
		}
		if !noticed[table] {
			t.Errorf("no command noticed that %s of %s is gone", rows, table)
		}
		w.ok("remove", "--run", "1-6")
		w.ok("remove", "tree-worst")
		w.ok("generate", "tree-worst")
		w.ok("certify", itoa(w.runs("run", "tree-worst")[0].ID))
	}
}

func TestRemoveGivesTheSpaceBack(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	small := sizeOf(w.db())
	w.ok(words("generate city --rides 20000")...)
	withRides := sizeOf(w.db())
	w.ok(words("run city --taxis 2,3,4,5 --optimum tree")...)
	w.fails(exitFailure, words("remove --run 2,9"), "run 9 not found")
	contains(t, w.ok(words("remove --run 2-3,3 --run 5")...), "Removed 3 runs.")
	if runs := w.runs("report"); len(runs) != 2 || runs[1].ID != 4 {
		t.Fatalf("left are %+v", runs)
	}
	w.checkWhole("after removing runs")
	if w.ok("remove", "--run", "4"); sizeOf(w.db()) > withRides {
		t.Errorf("%d bytes without the runs, and %d before them", sizeOf(w.db()), withRides)
	}
	if w.ok("remove", "city"); sizeOf(w.db()) > small {
		t.Errorf("%d bytes without the trace, and %d before it", sizeOf(w.db()), small)
	}
}

func TestADamagedRunStopsNoOther(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 30")...)
	w.ok(words("run city --taxis 2,3")...)
	w.query("DELETE FROM results WHERE run_id = 2 RETURNING 1")
	w.ok("certify", "1")
	w.ok("report", "1")
	w.fails(exitFailure, words("certify 1-2"), "run 2 lacks")
}

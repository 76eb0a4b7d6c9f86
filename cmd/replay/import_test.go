package main

import (
	"os"
	"strings"
	"testing"
)

const smallLog = "from,to,driver_id\na,b,SECRET1\nb,,SECRET2\nb,a,SECRET3\n"

func TestSameContentIsStoredOnce(t *testing.T) {
	w := newWorkspace(t)
	w.ok("import", w.file("log.csv", smallLog))
	w.stdin = smallLog
	if got := w.trace("import", "-"); got.Trace != "log" || got.Rows != 3 || got.Rides != 2 || got.Skipped["missing place"] != 1 {
		t.Errorf("got %+v", got)
	}
	w.file("log.csv", smallLog+"a,a,SECRET4\n")
	w.fails(exitFailure, []string{"import", w.path("log.csv")}, `"log" is in use`, "--replace")
	w.ok("import", w.path("log.csv"), "--replace")
	if rows := readTable(t, w.file("list.csv", w.ok("list", "--format", "csv"))); len(rows) != 1 || rows[0]["rides"] != "3" {
		t.Errorf("got %v", rows)
	}
	if strings.Contains(readFile(t, w.db()), "SECRET") {
		t.Error("a driver's id is in the database")
	}
}

func TestDryRunRejectsAndStrict(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("log.csv", smallLog)
	contains(t, w.ok("import", log, "--dry-run", "--rejects", w.path("rejects.csv")), "pickup=from, dropoff=to", "a b b a")
	contains(t, w.ok("run", log, "--dry-run"), "nothing was stored")
	contains(t, readFile(t, w.path("rejects.csv")), `log.csv,3,missing place,"b,,SECRET2"`)
	w.fails(exitFailure, []string{"import", log, "--strict"}, "log.csv:3: missing place")
	w.fails(exitUsage, []string{"import", log, "--rejects", log}, "overwrite an input")
	if _, err := os.Stat(w.db()); err == nil {
		t.Error("the database was created")
	}
}

func TestPlacesCanComeLater(t *testing.T) {
	w := newWorkspace(t)
	log, places := w.file("log.csv", smallLog), w.file("places.csv", "id,x,y\na,0,0\nb,30,40\n")
	w.ok("import", log)
	w.fails(exitFailure, words("run log"), "--places FILE")
	w.fails(exitFailure, words("run log --ground trips"), "distance")
	if r := w.runs("run", "log", "--places", places)[0]; r.GroundLoaded != 100 {
		t.Errorf("straight: loaded %d, want 100", r.GroundLoaded)
	}
	w.ok("run", log, "--places", places)
	if r := w.runs("run", "log")[0]; r.GroundLoaded != 100 {
		t.Errorf("with the stored positions: loaded %d, want 100", r.GroundLoaded)
	}
	w.ok("import", log, "--places", places, "--coordinate-unit", "km")
	if r := w.runs(words("run log --ground l1")...)[0]; r.GroundLoaded != 140_000 || r.Metric.Unit != "m" {
		t.Errorf("l1: loaded %d %s, want 140000 m", r.GroundLoaded, r.Metric.Unit)
	}
}

func TestNamesStayText(t *testing.T) {
	w := newWorkspace(t)
	const name = "=a|b<i>\x1b[2J');--"
	w.ok("run", w.file("log.csv", "from,to,km\n@SUM(1),\"-x\x1b[1my\",2\n"), "--name", name)
	for format, want := range map[string]string{
		"table": `=a|b<i>\x1b[2J');--`, "markdown": `=a\|b&lt;i&gt;\\x1b\[2J');--`, "csv": `'=a|b<i>\x1b[2J');--`,
	} {
		for _, args := range [][]string{{"list"}, {"report"}, {"show", name}} {
			out := w.ok(append(args, "--format", format)...)
			if contains(t, out, want); strings.Contains(out, "\x1b") {
				t.Errorf("%v as %s passes an escape on", args, format)
			}
		}
	}
	w.ok("export", "1", "--dir", w.path("out"))
	contains(t, readFile(t, w.path("out/rides.csv")), `'@SUM(1),'-x\x1b[1my`)
	w.fails(exitFailure, []string{"show", "\x1b[2J\n"}, `\x1b[2J\n`)
}

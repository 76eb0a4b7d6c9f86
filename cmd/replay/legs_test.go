package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// expectLegsAddUp checks that the exported legs of a run join up, and give its results.
func (w *workspace) expectLegsAddUp(r runJSON) {
	w.Helper()
	dir := w.TempDir()
	if code, _, stderr := w.try("export", itoa(r.ID), "--dir", dir); code != exitOK || stderr != "" {
		w.Fatalf("run %d: exit %d: %s", r.ID, code, stderr)
	}
	start := readTable(w.T, filepath.Join(dir, "start.csv"))
	empty, served := map[string]int64{}, map[string]int64{}
	last := map[string]string{}
	for _, leg := range readTable(w.T, filepath.Join(dir, "legs.csv")) {
		if leg["policy"] != last["policy"] || leg["taxi"] != last["taxi"] {
			last = map[string]string{"to": start[number(w.T, leg["taxi"])]["node"], "arrive": leg["depart"]}
		}
		if leg["from"] != last["to"] || leg["depart"] != "" && leg["policy"] != "logged" && number(w.T, leg["depart"]) < number(w.T, last["arrive"]) {
			w.Fatalf("run %d: %v does not follow %v", r.ID, leg, last)
		}
		if distance := number(w.T, leg["distance"]); leg["kind"] == "ride" {
			served[leg["policy"]]++
		} else {
			empty[leg["policy"]] += distance
		}
		last = leg
	}
	for _, x := range r.Results {
		if x.GroundCost != nil && (empty[x.Policy] != *x.GroundCost || served[x.Policy] != x.Served) {
			w.Errorf("run %d: the legs of %s serve %d rides with %d empty, and the result is %+v", r.ID, x.Policy, served[x.Policy], empty[x.Policy], x)
		}
	}
}

func TestEveryFormatExportsLegs(t *testing.T) {
	for _, format := range []string{"format1.db", "format2.db"} {
		w := newWorkspace(t)
		w.file("test.db", readFile(t, filepath.Join("testdata", format)))
		w.ok(words("generate city --rides 150 --seed 9 --name later")...)
		w.ok(words("run later --speed 15 --taxis 0.5x")...)
		for _, r := range w.runs("report") {
			w.expectLegsAddUp(r)
		}
	}
}

// The taxi at c cannot get to the first pickup in time, and is sent there for the second.
func TestLegsOfAnOldRunOnRoads(t *testing.T) {
	w := newWorkspace(t)
	roads := w.file("roads.csv", "from,to,distance\na,b,100\nb,c,200\nc,a,400\n")
	log := w.file("log.csv", "from,to,pickup_time,dropoff_time\na,b,1970-01-02 00:00:00,1970-01-02 00:01:00\na,c,1970-01-02 01:00:00,1970-01-02 01:01:00\n")
	w.ok("run", log, "--roads", roads, "--directed", "--start", w.file("start.csv", "node\nc\n"), "--speed", "3.6", "--notice", "1s", "--policy", "nearest", "--optimum", "none")
	export := func() (legs, stderr string) {
		code, _, stderr := w.try("export", "1", "--dir", w.path("out"), "--force")
		if code != exitOK {
			t.Fatal(stderr)
		}
		_, legs, _ = strings.Cut(readFile(t, w.path("out/legs.csv")), "policy,taxi,kind,ride,from,to,depart,arrive,distance\n")
		return legs, stderr
	}
	const want = "nearest,0,move,1,c,a,86399000,86799000,400\nnearest,0,approach,2,a,a,90000000,90000000,0\nnearest,0,ride,2,a,c,90000000,90060000,300\n"
	if legs, _ := export(); legs != want {
		t.Errorf("got\n%s", legs)
	}

	w.query("DELETE FROM plans RETURNING 1")
	w.query("INSERT INTO assignments VALUES (1, 'nearest', 'ground', x'ffffffff0f00', x'900300') RETURNING 1") // none and 0; 400 and 0
	if legs, stderr := export(); legs != want || stderr != "" {
		t.Errorf("from the assignment, got\n%s%s", legs, stderr)
	}

	if err := os.Remove(roads); err != nil {
		t.Fatal(err)
	}
	legs, stderr := export()
	contains(t, stderr, "warning: run 1 was stored without its legs", "roads.csv: no such file", "--fresh")
	if legs != "nearest,0,approach,2,,a,90000000,90000000,0\nnearest,0,ride,2,a,c,90000000,90060000,\nnearest,,move,1,,a,86399000,86799000,400\n" {
		t.Errorf("without the roads, got\n%s", legs)
	}
}

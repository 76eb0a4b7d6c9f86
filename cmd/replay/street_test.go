package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestStreetExpected(t *testing.T) {
	for _, row := range readTable(t, shared(t, "street", "expected.tsv")) {
		t.Run(row["case"]+row["taxis"], func(t *testing.T) {
			t.Parallel()
			w, dir := newWorkspace(t), shared(t, "street", row["case"])
			args := []string{"run", filepath.Join(dir, "rides.csv"), "--start", filepath.Join(dir, "start-"+row["taxis"]+".csv"), "--speed", row["speed"], "--notice", row["notice_s"] + "s"}
			if row["case"] == "one-way" {
				args = append(args, "--roads", shared(t, "places", "manhattan-edges.csv"), "--directed")
			} else {
				args = append(args, "--places", filepath.Join(dir, "places.csv"))
			}
			r := w.runs(args...)[0]
			got := map[string]int64{"rides": r.Rides, "least_fleet": r.LeastFleet}
			unmoved := w.runs(append(args, "--reposition", "none", "--optimum", "none")...)[0].result("nearest")
			for name, result := range map[string]resultJSON{"opt": r.result("opt"), "nearest": r.result("nearest"), "unmoved": unmoved} {
				got[name+"_served"], got[name+"_empty"] = result.Served, *result.GroundCost
			}
			for name, value := range got {
				if value != number(t, row[name]) {
					t.Errorf("%s is %d, want %s", name, value, row[name])
				}
			}
		})
	}
}

// cab is a taxi that is driven by the clock, in milliseconds.
type cab struct {
	place string
	free  int64
}

// drive follows one column of an export at 18 km/h, which is 200 ms a metre, and returns
// the rides served and the metres driven empty. notice is negative for the optimum.
func drive(t *testing.T, dir, policy string, notice int64, reposition bool) (served, empty int64) {
	t.Helper()
	at := map[string][2]float64{}
	for _, p := range readTable(t, filepath.Join(dir, "places.csv")) {
		at[p["id"]] = [2]float64{float64(number(t, p["x_m"])), float64(number(t, p["y_m"]))}
	}
	var cabs []cab
	for _, row := range readTable(t, filepath.Join(dir, "start.csv")) {
		cabs = append(cabs, cab{place: row["node"]})
	}
	clock := func(text string) int64 {
		moment, err := time.Parse(time.DateTime, text)
		if err != nil {
			t.Fatal(err)
		}
		return moment.UnixMilli()
	}
	plan := readTable(t, filepath.Join(dir, "assignments.csv"))
	for i, ride := range readTable(t, filepath.Join(dir, "rides.csv")) {
		due, known := clock(ride["pickup_time"]), int64(0)
		if notice >= 0 {
			known = due - notice
		}
		way := func(c cab) int64 {
			dx, dy := at[c.place][0]-at[ride["pickup"]][0], at[c.place][1]-at[ride["pickup"]][1]
			return int64(math.Ceil(math.Sqrt(dx*dx + dy*dy)))
		}
		inTime := func(c cab) bool { return max(c.free, known)+200*way(c) <= due }
		if taxi, err := strconv.Atoi(plan[i][policy]); err == nil {
			if !inTime(cabs[taxi]) {
				t.Fatalf("%s: taxi %d comes too late for ride %d", policy, taxi, i+1)
			}
			served, empty = served+1, empty+way(cabs[taxi])
			cabs[taxi] = cab{ride["dropoff"], max(due, clock(ride["dropoff_time"]))}
			continue
		}
		if notice >= 0 && slices.ContainsFunc(cabs, inTime) {
			t.Fatalf("%s: ride %d was lost, though a taxi could make it", policy, i+1)
		}
		mover := -1
		for taxi, c := range cabs {
			if reposition && c.free <= known && (mover < 0 || way(c) < way(cabs[mover])) {
				mover = taxi
			}
		}
		if mover >= 0 {
			empty += way(cabs[mover])
			cabs[mover] = cab{ride["pickup"], known + 200*way(cabs[mover])}
		}
	}
	return served, empty
}

func TestEveryExportedPlanCanBeDriven(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.ok(words("generate city --rides 3000")...)
	for _, reposition := range []string{"lost", "none"} {
		for _, r := range w.runs(words("run city --limit 900 --speed 18 --notice 7m --taxis 0.3x,1x,2x --policy " + streetPolicies + " --reposition " + reposition)...) {
			dir := w.path(fmt.Sprint("run", r.ID))
			w.ok("export", fmt.Sprint(r.ID), "--dir", dir)
			for _, result := range r.Results {
				notice, moves := int64(7*60_000), reposition == "lost"
				if result.Policy == "opt" {
					notice, moves = -1, false
				}
				served, empty := drive(t, dir, result.Policy, notice, moves)
				if served != result.Served || served+result.Lost != r.Rides || empty != *result.GroundCost || result.TreeCost != nil || served > r.result("opt").Served {
					t.Errorf("run %d: driven, %s serves %d rides with %d m; it was reported as %+v", r.ID, result.Policy, served, empty, result)
				}
			}
			if (r.result("opt").Lost == 0) != (r.Taxis >= r.LeastFleet) {
				t.Errorf("%d taxis lose %d rides, and the least fleet is %d", r.Taxis, r.result("opt").Lost, r.LeastFleet)
			}
		}
	}
	contains(t, w.ok("report", "--format", "html"), "--speed 18 --notice 7m --reposition none")
}

const streetPolicies = "dc,nearest,flow,clocks,spread"

// At 6 km/h, 100 m take a minute.
const depotLog = `medallion,pickup_x_m,pickup_y_m,dropoff_x_m,dropoff_y_m,pickup_time,dropoff_time
SECRET-B,50,50,1050,50,2024-03-04 08:00:00,2024-03-04 08:10:00
SECRET-A,3050,50,2050,50,2024-03-04 08:00:00,2024-03-04 08:10:00
SECRET-A,1250,50,50,50,2024-03-04 08:12:00,2024-03-04 08:20:00
SECRET-B,2050,50,3050,50,2024-03-04 08:30:00,2024-03-04 08:40:00
SECRET-B,3050,50,50,50,2024-03-04 08:35:00,2024-03-04 08:50:00
,50,50,150,50,2024-03-04 08:40:00,2024-03-04 08:45:00
`

func TestLogged(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("depot.csv", depotLog)
	w.ok("import", log, "--column", "vehicle=none")
	w.ok("run", "depot", "--taxis", "2")
	w.fails(exitFailure, words("run depot --policy logged"), "no vehicles", "--column vehicle=HEADER")

	r := w.runs("run", log, "--policy", "logged,nearest", "--speed", "6")[0]
	logged, opt := r.result("logged"), r.result("opt")
	if r.Taxis != 2 || *logged.GroundCost != 800+1000 || logged.Lost != 1 || opt.Lost != 1 || *opt.GroundCost != 200 || len(w.runs("report")) != 2 {
		t.Errorf("got %+v", r)
	}
	contains(t, w.ok("report", "2"), "lower bound", "1 of the logged rides overlap", "1 of the logged rides could not be reached", "1 of the rides name no vehicle")
	if strings.Contains(readFile(t, w.db()), "SECRET") {
		t.Error("a vehicle's id was stored")
	}
	w.fails(exitFailure, words("run depot --policy logged --taxis 5"), "2 vehicles", "leave out --taxis")
	if least := w.trace("show", "depot", "--speed", "6").LeastFleet; least != 3 {
		t.Errorf("the least fleet is %d, want 3", least)
	}
	hourly := strings.NewReplacer("08:1", "10:1", "08:2", "10:2", "08:3", "12:3", "08:40", "12:32", "08:5", "12:5", "08:45", "12:45")
	sample := strings.ReplaceAll(hourly.Replace(depotLog), "10:10:00", "08:10:00")
	contains(t, w.ok("run", w.file("sample.csv", sample), "--policy", "logged"), "looks like a sample")
}

func TestTimeShares(t *testing.T) {
	w := newWorkspace(t)
	out := w.ok("run", w.file("depot.csv", depotLog), "--limit", "3", "--speed", "6", "--policy", "logged")
	// Of 2 × 20 minutes, 28 are loaded, and the optimum drives 200 m.
	contains(t, out, "opt 0.0 2.0 70.0% 5.0% 25.0% 0", "opt 100.0% 0.200 67 1.00")
}

func TestBikesAsLogged(t *testing.T) {
	w := newWorkspace(t)
	r := w.runs("run", shared(t, "logs", "citibike-2020-11.csv.gz"), "--policy", "logged", "--cell", "1", "--optimum", "none")[0]
	moved := float64(*r.result("logged").GroundCost)
	if r.Taxis != 612 || math.Abs(moved/950e3-1) > 0.002 || math.Abs(float64(r.GroundLoaded)/22_098e3-1) > 0.002 {
		t.Errorf("%d bikes were ridden %d m and moved %v m", r.Taxis, r.GroundLoaded, moved)
	}
	if out := w.ok("report"); strings.Contains(out, "overlap") || strings.Contains(out, "sample") {
		t.Error(out)
	}
}

func TestStreetRefusals(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("depot.csv", depotLog)
	for flags, part := range map[string]string{
		"--speed=-5": "between 0.1 and 1000", "--speed 0": "above 0", "--speed 5000": "between", "--speed NaN": "between",
		"--speed 15 --notice=-1m": "between 0 and 24h", "--speed 15 --notice 48h": "between 0 and 24h",
		"--notice 0": "add --speed", "--reposition none": "add --speed", "--directed": "--roads",
	} {
		w.fails(exitUsage, append([]string{"run", log}, words(flags)...), part)
	}
	w.fails(exitFailure, []string{"run", log, "--speed", "15", "--policy", "batch:5"}, "--notice says when")
	w.fails(exitFailure, []string{"run", log, "--speed", "15", "--optimum", "tree"}, "no costs on the tree")
	w.fails(exitFailure, []string{"run", w.file("plain.csv", strings.ReplaceAll(depotLog, "_m,", ",")), "--speed", "15"}, "no unit of length", "--coordinate-unit")
	w.fails(exitFailure, []string{"run", w.file("bare.csv", "pickup_x_m,pickup_y_m,dropoff_x_m,dropoff_y_m\n0,0,500,500\n"), "--speed", "15"}, "no times", "--column")
	contains(t, w.ok("run", log), "rides take no time", "least real fleet is 2", "--speed")
	contains(t, w.ok("run", log, "--timed"), "approach still takes no time")
}

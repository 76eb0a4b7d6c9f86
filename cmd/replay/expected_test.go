package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestSmallCases(t *testing.T) {
	w := newWorkspace(t)
	for _, want := range readTable(t, shared(t, "cases", "expected.tsv")) {
		r := w.runFolder(shared(t, "cases", want["case"]))
		dc := r.result("dc")
		for column, got := range map[string]int64{
			"taxis": r.Taxis, "depth": r.Metric.Depth, "dc": *dc.TreeCost, "dc_upward": *dc.UpwardCost, "optimum": *r.result("opt").TreeCost,
		} {
			if got != number(t, want[column]) {
				t.Errorf("%s: %s is %d, want %s", want["case"], column, got, want[column])
			}
		}
		if r.Proof != want["proof"] || *dc.Bound != want["bound"] {
			t.Errorf("%s: proof %s with bound %s, want %s with %s", want["case"], r.Proof, *dc.Bound, want["proof"], want["bound"])
		}
		if got := w.certify(r.ID); got != (certificateJSON{r.ID, want["proof"], want["bound"], want["dual"], true}) {
			t.Errorf("%s: certified as %+v, want the dual %s", want["case"], got, want["dual"])
		}
	}
}

func TestManhattanBench(t *testing.T) {
	for _, want := range readTable(t, shared(t, "bench", "expected.tsv")) {
		t.Run(want["rides"]+" rides, "+want["taxis"]+" taxis", func(t *testing.T) {
			if number(t, want["rides"]) > 20_000 {
				slow(t)
			}
			t.Parallel()
			w := newWorkspace(t)
			r := w.runs("run", shared(t, "bench", "rides.csv"), "--tree", shared(t, "bench", "tree.csv"),
				"--start", shared(t, "bench", "start-"+want["taxis"]+".csv"), "--limit", want["rides"])[0]
			if got := *r.result("opt").TreeCost; got != number(t, want["optimum"]) {
				t.Errorf("optimum %d, want %s", got, want["optimum"])
			}
			if got := *r.result("dc").TreeCost; want["dc"] != "" && got != number(t, want["dc"]) {
				t.Errorf("dc %d, want %s", got, want["dc"])
			}
			if !w.certify(r.ID).Holds {
				t.Error("the proof does not hold")
			}
		})
	}
}

func TestKServerOptima(t *testing.T) {
	w := newWorkspace(t)
	for _, want := range readTable(t, shared(t, "kserver", "expected.tsv")) {
		file := func(name string) string { return shared(t, "kserver", want["case"], name) }
		r := w.runs("run", file("rides.csv"), "--places", file("places.csv"), "--start", file("start.csv"), "--ground", "l1")[0]
		if got := *r.result("opt").GroundCost; got != number(t, want["optimum"]) || r.Taxis != number(t, want["taxis"]) {
			t.Errorf("%s: optimum %d with %d taxis, want %s with %s", want["case"], got, r.Taxis, want["optimum"], want["taxis"])
		}
	}
}

func TestRealRoadNetwork(t *testing.T) {
	w := newWorkspace(t)
	args := []string{"run", shared(t, "logs", "fleetpy-demand.csv"), "--places", shared(t, "places", "fleetpy-nodes.csv")}
	straight, roads := w.runs(args...)[0], w.runs(append(args, "--roads", shared(t, "places", "fleetpy-edges.csv"))...)[0]
	if detour := float64(roads.GroundLoaded) / float64(straight.GroundLoaded); roads.Ground != "roads" || roads.Rides != 400 || detour < 1 || detour > 1.6 {
		t.Errorf("by road, rides are %.2f times as long: %+v", detour, roads)
	}
}

func TestRealLogEndToEnd(t *testing.T) {
	w := newWorkspace(t)
	code, stdout, stderr := w.try("run", shared(t, "logs", "nyc-morning.csv"), "--taxis", "10,100")
	if code != exitOK {
		t.Fatal(stderr)
	}
	contains(t, stderr, "24,513 = 23,961 rides + 552 skipped", "zero coordinates: 551", "far from the other rides: 1")
	contains(t, stdout, "23,961 rides", "1,012", "203,366,882,995")
	if report := w.ok("report"); report != stdout {
		t.Errorf("report printed\n%s\nbut run printed\n%s", report, stdout)
	}
}

func TestLEMONFindsTheSameOptimum(t *testing.T) {
	slow(t)
	t.Parallel()
	w := newWorkspace(t)
	peer := w.path("lemon_opt")
	build := exec.CommandContext(t.Context(), installed(t, "g++"), "-O1", "-std=c++17", "-w", shared(t, "peers", "lemon_opt.cc"), "-o", peer, "-llemon")
	if out, err := build.CombinedOutput(); err != nil {
		lacking(t, "the LEMON library: "+string(out))
	}
	for _, metric := range []string{"hst", "mst"} {
		r := w.runs("run", shared(t, "logs", "nyc-morning.csv"), "--taxis", "20", "--limit", "600", "--metric", metric)[0]
		dir := w.path(metric)
		w.ok("export", itoa(r.ID), "--dir", dir)
		out, err := exec.CommandContext(t.Context(), peer, filepath.Join(dir, "tree.csv"), filepath.Join(dir, "rides.csv"), filepath.Join(dir, "start.csv")).Output()
		if err != nil {
			t.Fatal(err)
		}
		if got, want := *r.result("opt").TreeCost, number(t, strings.Fields(string(out))[0]); got != want {
			t.Errorf("%s: optimum %d, but LEMON finds %d", metric, got, want)
		}
	}
}

func TestAheadOnTheManhattanDay(t *testing.T) {
	t.Parallel()
	r := newWorkspace(t).runs("run", shared(t, "logs", "manhattan-day.csv.gz"), "--wait", "5m", "--taxis", "1707", "--policy", "soonest,ahead", "--optimum", "none")[0]
	ahead, soonest := r.result("ahead"), r.result("soonest")
	perRide := float64(*ahead.GroundCost) / float64(ahead.Served) / (float64(*soonest.GroundCost) / float64(soonest.Served))
	if 20*ahead.Lost > soonest.Lost || perRide > 0.95 {
		t.Errorf("ahead loses %d rides where soonest loses %d, and drives %.3f times as far for each ride", ahead.Lost, soonest.Lost, perRide)
	}
}

// None of these logs was used to tune its constants.
func TestSpreadBeatsNearestOnOtherLogs(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	for _, log := range []string{"kaggle-fare.csv", "yellow-2016-azure.csv", "citibike-2020-11.csv.gz"} {
		for _, r := range w.runs("run", shared(t, "logs", log), "--taxis", "2,10,100", "--policy", "nearest,guard:spread", "--optimum", "none") {
			if got, nearest := r.result("guard:spread"), *r.result("nearest").GroundCost; *got.GroundCost >= nearest || got.TookOver != nil {
				t.Errorf("%s, %d taxis: spread drives %d, and nearest %d", log, r.Taxis, *got.GroundCost, nearest)
			}
		}
	}
}

// The published figures are of unrounded distances, and each ride's is rounded up to a metre.
func TestRealOneWayRoads(t *testing.T) {
	w := newWorkspace(t)
	fleetPy := []string{"run", shared(t, "logs", "fleetpy-demand.csv"), "--roads", shared(t, "places", "fleetpy-edges.csv")}
	for metres, args := range map[int64][]string{
		590_300: fleetPy, 631_800: append(fleetPy, "--directed"),
		171_500: {"run", shared(t, "places", "nootdorp-rides.csv"), "--roads", shared(t, "places", "nootdorp.graphml")},
	} {
		if r := w.runs(args...)[0]; r.GroundLoaded < metres-50 || r.GroundLoaded > metres+50+r.Rides {
			t.Errorf("%v: %d m loaded, want %d", args, r.GroundLoaded, metres)
		}
	}
	contains(t, w.ok(fleetPy...), "look one-way")
}

// streetCase returns the command for a row of the tables in the folder street.
func streetCase(t *testing.T, row map[string]string) []string {
	t.Helper()
	dir := shared(t, "street", row["case"])
	args := []string{"run", filepath.Join(dir, "rides.csv"), "--start", filepath.Join(dir, "start-"+row["taxis"]+".csv"), "--speed", row["speed"], "--notice", row["notice_s"] + "s"}
	if row["case"] == "one-way" {
		return append(args, "--roads", shared(t, "places", "manhattan-edges.csv"), "--directed")
	}
	return append(args, "--places", filepath.Join(dir, "places.csv"))
}

func TestWaitsExpected(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	for _, row := range readTable(t, shared(t, "street", "waits.tsv")) {
		got := w.runs(append(streetCase(t, row), "--wait", row["wait_s"]+"s", "--policy", row["policy"], "--optimum", "none")...)[0].Results[0]
		if itoa(got.Served) != row["served"] || itoa(*got.GroundCost) != row["ground_cost"] || fmt.Sprintf("%.3f", got.MeanWait) != row["mean_wait"] {
			t.Errorf("%v: it serves %d, drives %d, and has a mean wait of %v", row, got.Served, *got.GroundCost, got.MeanWait)
		}
	}
}

// The figures are those of manhattan-day.csv.gz, which has the same rides with their true positions.
func TestScatteredZonesAreLikeTruePositions(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	optimum, trueKm := "ground", map[string]float64{"nearest": 48_213, "opt": 32_544}
	if !allMustRun() { // the optimum takes half a minute, so it is left to .ci/run
		optimum = "none"
		delete(trueKm, "opt")
	}
	r := w.runs("run", shared(t, "logs", "manhattan-day-zones.csv.gz"), "--places", shared(t, "places", "taxi_zones.zip"),
		"--speed", "15", "--taxis", "2068", "--policy", "nearest", "--scatter", "--optimum", optimum)[0]
	for name, km := range trueKm {
		if got := float64(*r.result(name).GroundCost) / 1000; math.Abs(got/km-1) > 0.05 {
			t.Errorf("%s drives %v km, and %v between the true positions", name, got, km)
		}
	}
}

func TestTheGreenMonthIsNotIdleSince2009(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	r := w.runs("run", shared(t, "logs", "green_tripdata_2023-01.parquet"), "--places", shared(t, "places", "taxi_zones.zip"), "--wait", "10m", "--policy", "soonest", "--optimum", "none")[0]
	if idle := r.result("soonest").IdleShare; idle < 0.6 || idle > 0.9 {
		t.Errorf("the fleet is idle for %v of its time", idle)
	}
	contains(t, w.ok("report"), "from 2023-01-01 00:01", "3 of the rides are dated far")
}

func TestStreetExpected(t *testing.T) {
	for _, row := range readTable(t, shared(t, "street", "expected.tsv")) {
		t.Run(row["case"]+row["taxis"], func(t *testing.T) {
			t.Parallel()
			w, args := newWorkspace(t), streetCase(t, row)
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

// checkFaults runs the cases of a folder, and returns what differs from their expected values.
func checkFaults(t *testing.T, folder string) (report string, err error) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), installed(t, "python3"), shared(t, "faults", "check.py"), os.Args[0], shared(t, folder))
	cmd.Env = append(os.Environ(), "REPLAY_TEST_MAIN=1")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestKnownFaults(t *testing.T) {
	if report, err := checkFaults(t, "faults"); err != nil {
		t.Errorf("%v:\n%s", err, report)
	}
}

// One case expects four rides of a file that has five, the last without a line end. It must give the five.
func TestKnownMisreads(t *testing.T) {
	report, err := checkFaults(t, "misreads")
	objects := 0
	for lines := json.NewDecoder(strings.NewReader(readFile(t, shared(t, "misreads", "extra-array.jsonl")))); lines.Decode(new(any)) == nil; {
		objects++
	}
	miscounted := fmt.Sprintf(`^import extra-array.jsonl\s+rides: want 4, got %d\s+rows: want 4, got %[1]d\s+\d+ of \d+ hold\s*$`, objects)
	if err != nil && !regexp.MustCompile(miscounted).MatchString(report) {
		t.Errorf("%v:\n%s", err, report)
	}
}

func TestRatiosExpected(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	for _, row := range readTable(t, shared(t, "ratios", "expected.tsv")) {
		var got ratioJSON
		if w.json(&got, "ratio", "--tree", shared(t, "ratios", row["tree"]), "--taxis", row["taxis"], "--at", row["at"]); got.Ratio != row["ratio"] {
			t.Errorf("%v: got %+v", row, got)
		}
	}
}

package main

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

// Two rides overlap; the third begins just as the first ends.
const timedLog = "pickup_time,dropoff_time,from_x,from_y,to_x,to_y\n0,10,0,0,100,0\n5,20,100,0,100,7\n10,30,100,3,0,0\n"

func TestTimedRuns(t *testing.T) {
	w := newWorkspace(t)
	log, start := w.file("log.csv", timedLog), w.file("start.csv", "node\nx0y0\nx0y0\n")
	w.fails(exitFailure, []string{"run", log, "--timed", "--taxis", "1"}, "least fleet is 2")
	free, timed := w.runs("run", log, "--start", start)[0], w.runs("run", log, "--start", start, "--timed")[0]
	if a, b := *free.result("opt").GroundCost, *timed.result("opt").GroundCost; a != 4 || b != 103 || timed.result("dc").Bound != nil {
		t.Errorf("the optimum is %d, and timed %d; want 4 and 103, with no bound", a, b)
	}
	if out := w.ok("report", "--timed"); strings.Contains(out, "Bound") || !strings.Contains(out, "Timed") {
		t.Errorf("got %s", out)
	}
	if got := w.trace("show", "log").LeastFleet; got != 2 {
		t.Errorf("the least fleet is %d, want 2", got)
	}
	if runs := w.runs(words("run log --timed --taxis 1x,1.2x,5.5x")...); runs[0].Taxis != 2 || runs[1].Taxis != 3 || runs[2].Taxis != 11 {
		t.Errorf("got %+v", runs)
	}
	w.fails(exitFailure, []string{"certify", itoa(timed.ID)}, "--timed")
	w.ok("export", itoa(timed.ID), "--dir", w.path("out"))
	if again := w.runFolder(w.path("out"), "--timed"); *again.result("dc").TreeCost != *timed.result("dc").TreeCost {
		t.Errorf("the export replays to %d", *again.result("dc").TreeCost)
	}
	contains(t, readFile(t, w.path("out/assignments.csv")), "ride,pickup,dropoff,dc,nearest,opt,opt_tree,dc_approach,nearest_approach,opt_approach,opt_tree_approach 1,x0y0,x100y0,0,0,")
}

func TestPolicyMistakesNameTheWayOut(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate elevator --rides 20")...)
	w.fails(exitUsage, words("run elevator --policy greedy"), `unknown policy "greedy"`, "dc, nearest, flow, clocks, batch:W")
	w.fails(exitUsage, words("run elevator --policy batch"), "batch:20")
	w.fails(exitFailure, words("run elevator --policy flow"), "needs an HST", "--metric hst")
	w.fails(exitFailure, []string{"run", w.file("log.csv", "from,to,km\na,b,1\n"), "--timed"}, "no drop-off times", "leave out --timed")
	if r := w.runs(words("run elevator --policy flow,batch:05 --metric hst --optimum ground")...)[0]; r.result("batch:5").GroundRatio == nil || r.result("flow").TreeRatio != nil {
		t.Errorf("got %+v", r)
	}
	contains(t, w.ok("policies"), "nearest", "2^k - 1", "batch:W")
}

func TestSweepResumesAndAverages(t *testing.T) {
	w, fresh := newWorkspace(t), newWorkspace(t)
	const sweep = "run city --taxis 3,6 --depth 2,4 --seeds 3"
	w.ok(words("generate city --rides 300")...)
	fresh.ok(words("generate city --rides 300")...)
	w.ok(words("run city --taxis 6 --depth 4 --seeds 2")...)
	_, table, stderr := w.try(words(sweep)...)
	contains(t, stderr, "2 of 12 runs are stored already")
	resumed, whole := w.runs(words(sweep)...), fresh.runs(words(sweep)...)
	var ratios []float64
	for i, r := range resumed {
		if !reflect.DeepEqual(r.Results, whole[i].Results) {
			t.Errorf("run %d differs when resumed", r.ID)
		}
		if r.Taxis == 6 && r.Metric.Depth == 4 {
			ratios = append(ratios, *r.result("dc").GroundRatio)
		}
	}
	if stored := len(w.runs("report")); stored != 12 || len(ratios) != 3 {
		t.Fatalf("%d runs are stored", stored)
	}
	const t2 = 4.302653 // Student's 97.5% point, with two degrees of freedom
	mean := (ratios[0] + ratios[1] + ratios[2]) / 3
	spread := math.Hypot(math.Hypot(ratios[0]-mean, ratios[1]-mean), ratios[2]-mean) / math.Sqrt2
	contains(t, table, fmt.Sprintf("%.2f ± %.2f", mean, t2*spread/math.Sqrt(3)))

	w.ok(words("generate uniform --rides 300")...)
	w.ok(words("run uniform --taxis 6")...)
	if runs := w.runs(words("report --taxis 6 --seed 1 --depth 4,8 --policy nearest")...); len(runs) != 2 || len(runs[0].Results) != 2 || runs[1].Trace != "uniform" {
		t.Errorf("filtered to %+v", runs)
	}
	report := w.ok("report")
	contains(t, report, "Side by side")
	for line := range strings.Lines(report) {
		if len([]rune(line)) > 101 {
			t.Errorf("over 100 columns: %s", line)
		}
	}
}

// Each flag for a ground or a start reaches the engine.
func TestFilesBesideTheRides(t *testing.T) {
	w := newWorkspace(t)
	rides, ring := w.file("rides.csv", "from,to,distance\nb,a,2\nc,b,1\n"), w.file("ring.csv", "from,to,distance\na,b,100\nb,c,200\nc,a,400\n")
	r := w.runs("run", rides, "--roads", ring, "--directed", "--start", w.file("start.csv", "node\nc\n"))[0]
	if opt := r.result("opt"); r.Ground != "roads" || r.GroundLoaded != 600+500 || *opt.GroundCost != 500+300 || *opt.TreeCost < 500+400 {
		t.Errorf("on one-way roads: %+v", r)
	}
	contains(t, w.ok("run", rides, "--roads", ring), "look one-way", "--directed")
	contains(t, w.ok("run", rides, "--distance-unit", "mi"), "4.828 km loaded")

	inDegrees := w.file("degrees.csv", "from_lat,from_lon,to_lat,to_lon\n45,7,45,7.1\n")
	nodes := w.file("nodes.csv", "id,lat,lon\na,45,7\nb,45,7.1\nc,45.1,7\n")
	w.fails(exitFailure, []string{"run", inDegrees, "--roads", ring, "--places", nodes}, "in no unit")
	ring = w.file("long.csv", "from,to,distance\na,b,8100\nb,c,14000\nc,a,12000\n")
	if r := w.runs("run", inDegrees, "--roads", ring, "--places", nodes)[0]; r.GroundLoaded != 8100 {
		t.Errorf("snapped to roads: %+v", r)
	}
	if got := *w.runs("run", inDegrees, "--cell", "1", "--start", w.file("start.csv", "id,geometry\n1,POINT (7 45.01)\n"))[0].result("opt").GroundCost; got != 1112 {
		t.Errorf("a hundredth of a degree is %d m, want 1,111.3 rounded up", got)
	}
	onMap := w.file("map.csv", "from_x,from_y,to_x,to_y\n0,0,0,10\n")
	if got := *w.runs("run", onMap, "--start", w.file("start.csv", "node,x,y\ndepot,30,40\n"))[0].result("nearest").GroundCost; got != 50 {
		t.Errorf("the approach from the depot is %d, want 50", got)
	}
	w.fails(exitFailure, []string{"run", onMap, "--start", w.file("start.csv", "lat,lon\n48.1,2.2\n")}, "not of the kind")
}

func TestAdviceAboutLongRidesWorks(t *testing.T) {
	w := newWorkspace(t)
	meters := w.file("meters.csv", "from,to,km,pickup_time,dropoff_time\na,b,1,2024-03-04 08:00,2024-03-05 07:58\nb,a,1,2024-03-04 10:00,2024-03-04 10:10\n")
	contains(t, w.ok("run", meters, "--timed"), "--max-duration 3h")
	contains(t, w.ok("show", "meters"), "--max-duration 3h")
	if r := w.runs("run", meters, "--timed", "--taxis", "1x", "--max-duration", "3h")[0]; r.Taxis != 1 || r.Rides != 1 {
		t.Errorf("with --max-duration: %+v", r)
	}
}

// A limit or a time beyond the last ride, or the default cell, gives the same rides as no flag does.
func TestARunSaysWhatItWasAskedFor(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 30")...)
	type selection struct {
		ID, Limit, Cell int64
		From, Until     string
	}
	for range 2 { // the second time, all are stored
		for i, c := range []struct {
			flags string
			want  selection
		}{
			{"--limit 5000", selection{Limit: 5000}},
			{"", selection{}},
			{"--cell 100", selection{Cell: 100}},
			{"--from 2001-01-01", selection{From: "2001-01-01 00:00:00"}},
			{"--until 2099-01-01", selection{Until: "2099-01-01 00:00:00"}},
		} {
			c.want.ID = int64(i + 1)
			for _, line := range []string{"run city " + c.flags, "report " + itoa(c.want.ID)} {
				var got struct{ Runs []selection }
				if w.json(&got, words(line)...); got.Runs[0] != c.want {
					t.Errorf("%s gives %+v, want %+v", line, got.Runs[0], c.want)
				}
			}
		}
	}
}

func TestChangedOutlinesAreStored(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("zones.csv", zoneLog)
	for i, reach := range []float64{1.0 / 64, 1.0 / 32} { // exact in binary, so the centres stay
		var zones []string
		for id, x := range []float64{-74, -73.75} {
			zones = append(zones, fmt.Sprintf(`{"type":"Feature","properties":{"id":%d},"geometry":{"type":"Polygon","coordinates":[[[%v,%v],[%v,%[3]v],[%[4]v,%v],[%[2]v,%[5]v],[%[2]v,%[3]v]]]}}`,
				id+1, x-reach, 40-reach, x+reach, 40+reach))
		}
		r := w.runs("run", log, "--places", w.file("zones.geojson", `{"type":"FeatureCollection","features":[`+strings.Join(zones, ",")+"]}"))[0]
		w.ok("export", itoa(r.ID), "--dir", w.path(strconv.Itoa(i)))
		contains(t, readFile(t, w.path(strconv.Itoa(i)+"/places.geojson")), fmt.Sprintf("[%v,%v]", -74-reach, 40-reach))
	}
	if readFile(t, w.path("0/places.csv")) != readFile(t, w.path("1/places.csv")) {
		t.Error("the centres moved")
	}
}

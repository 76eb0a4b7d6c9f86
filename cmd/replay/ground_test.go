package main

import (
	"fmt"
	"math"
	"reflect"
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

func TestRoads(t *testing.T) {
	w := newWorkspace(t)
	roads := w.file("roads.csv", "from_node,to_node,length_km\na,b,0.0004\nb,c,0.0004\nc,d,2\na,d,5\nx,y,1\n")
	if r := w.runs("run", w.file("log.csv", "from,to\nc,a\nd,a\n"), "--roads", roads)[0]; r.GroundLoaded != 1+2001 || r.Ground != "roads" {
		t.Errorf("got %+v", r)
	}
	w.fails(exitFailure, []string{"run", w.file("log.csv", "from,to\na,b\nx,a\n"), "--roads", roads}, "log.csv:3", "do not connect", "--ground")
	w.fails(exitFailure, []string{"run", w.file("log.csv", "from,to\na,q\n"), "--roads", roads}, `"q" is not a node`)

	mapLog := w.file("map.csv", "from_lat,from_lon,to_lat,to_lon\n50.0001,8,50.01,8.0001\n")
	w.fails(exitFailure, []string{"run", mapLog, "--roads", roads}, "--places")
	nodes := w.file("nodes.csv", "id,lat,lon\nc,50,8\nd,50.01,8\nb,50,8.1\nx,50.0001,8\n")
	if r := w.runs("run", mapLog, "--roads", roads, "--places", nodes)[0]; r.GroundLoaded != 2000 {
		t.Errorf("snapped to roads: %+v", r)
	}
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

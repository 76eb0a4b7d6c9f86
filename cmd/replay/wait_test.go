package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// zonesRun returns the command for three square zones in a row, and rides among them whose times are rounded.
func zonesRun(w *workspace, flags string) []string {
	var features []string
	for i, name := range []string{"Harbour", "Market", "Hill"} {
		west, east := 10+0.01*float64(i), 10.01+0.01*float64(i)
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"id":%d,"name":%q},"geometry":{"type":"Polygon",`+
			`"coordinates":[[[%[3]v,50],[%[4]v,50],[%[4]v,50.01],[%[3]v,50.01],[%[3]v,50]]]}}`, i+1, name, west, east))
	}
	log := "pickup_zone,dropoff_zone,pickup_time,duration_seconds\n"
	for i := range 120 {
		log += fmt.Sprintf("%d,%d,2024-03-04 %02d:%02d,%d\n", 1+i%3, 1+i/3%3, 8+i/24, i/6%4*15, 200+i)
	}
	places := w.file("zones.geojson", `{"type":"FeatureCollection","features":[`+strings.Join(features, ",")+`]}`)
	return append([]string{"run", w.file("zones.csv", log), "--places", places}, words(flags)...)
}

func TestWaitChangesTheDefaults(t *testing.T) {
	w := newWorkspace(t)
	r := w.runs(zonesRun(w, "--wait 5m")...)[0]
	if r.Wait != 300 || r.Notice != 0 || len(r.Speeds) != 24 || !r.Scatter || r.Results[0].Policy != "dc" || r.Results[1].Policy != "soonest" {
		t.Errorf("got %+v", r)
	}
	contains(t, w.ok("report"), "Mean wait s", "Move km", "the exact best plan in which nobody waits", "look rounded to 15 minutes")

	old := w.runs(zonesRun(w, "--speed 15")...)[0]
	same := w.runs(zonesRun(w, "--speed 15 --wait 0 --notice 10m --no-scatter --policy dc,nearest")...)[0]
	if old.Notice != 600 || old.Scatter || old.Speeds != nil || same.ID != old.ID {
		t.Errorf("got %+v, and %+v", old, same)
	}
	contains(t, w.ok("report", "2"), "approaches of length zero", "--scatter spreads")
	contains(t, w.ok("report"), "straight, scattered, log 5 min 0 min", "straight, street 15 0 min 10 min")
	contains(t, w.ok("show", "zones", "--speed", "log"), "the log's own")
}

func TestScatteredZonesKeepTheirIdentity(t *testing.T) {
	w := newWorkspace(t)
	first := w.runs(zonesRun(w, "--wait 5m --speed 12 --taxis 3")...)[0]
	var byPlace struct {
		Groups []struct {
			Policy, Key, Name string
			Rides             int
		}
	}
	w.json(&byPlace, "report", "--by", "place", "--policy", "soonest")
	if len(byPlace.Groups) != 6 {
		t.Fatalf("got %+v", byPlace)
	}
	for _, g := range byPlace.Groups {
		if g.Rides != 40 || g.Name != map[string]string{"1": "Harbour", "2": "Market", "3": "Hill"}[g.Key] {
			t.Errorf("got %+v", byPlace)
		}
	}
	contains(t, w.page(), "Market", "--speed 12 --wait 5min --notice 0min")

	// The export has the points and the times that the run used, so it replays to the same figures.
	dir := w.path("out")
	w.ok("export", "1", "--dir", dir)
	if features := strings.Count(readFile(t, filepath.Join(dir, "places.geojson")), "MultiPolygon"); features != 3 || first.Metric.Places < 100 {
		t.Errorf("%d places are in %d zones", first.Metric.Places, features)
	}
	again := w.runs("run", filepath.Join(dir, "rides.csv"), "--places", filepath.Join(dir, "places.csv"), "--start", filepath.Join(dir, "start.csv"), "--wait", "5m", "--speed", "12")[0]
	if got, want := again.result("soonest"), first.result("soonest"); *got.GroundCost != *want.GroundCost || got.MeanWait != want.MeanWait || want.MeanWait == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestScatteredVehiclesAreNoLowerBound(t *testing.T) {
	w := newWorkspace(t)
	args := zonesRun(w, "--wait 5m --policy logged")
	header, rows, _ := strings.Cut(readFile(t, w.path("zones.csv")), "\n")
	w.file("zones.csv", header+",vehicle\n"+strings.ReplaceAll(rows, "\n", ",cab\n"))
	if out := w.ok(args...); strings.Contains(out, "lower bound") || !strings.Contains(out, "Scattering knows nothing") {
		t.Error(out)
	}
}

func TestListsOfRulesShareATable(t *testing.T) {
	w := newWorkspace(t)
	runs := w.runs(zonesRun(w, "--wait 2m,90s --speed log,12 --notice 0,1m --taxis 4 --policy soonest")...)
	alone := newWorkspace(t)
	last := alone.runs(zonesRun(alone, "--wait 90s --speed 12 --notice 1m --taxis 4 --policy soonest")...)[0]
	for i, got := range runs[7].Results {
		if len(runs) != 8 || *got.GroundCost != *last.Results[i].GroundCost || got.MeanWait != last.Results[i].MeanWait {
			t.Errorf("in a list of %d runs it has %+v, and alone %+v", len(runs), got, last.Results[i])
		}
	}
	out := w.ok("report")
	contains(t, out, "Run km/h Wait Notice Taxis Policy", "1 log 2 min 0 min 4 soonest", "8 12 90 s 1 min 4 soonest", "one of 8 settings")
	if strings.Count(out, "120 rides among") != 1 || strings.Contains(w.ok("report", "1", "3"), "Notice") {
		t.Errorf("the table is split, or shows what does not differ:\n%s", out)
	}
}

func TestAPolicyThatFellShortIsNotAdvised(t *testing.T) {
	w := newWorkspace(t)
	const advice = "--policy ahead"
	w.ok(words("generate city --rides 60")...)
	w.fails(exitFailure, words("run city --wait 1s --taxis 100% --policy soonest"), "lets soonest serve", advice)
	_, _, stderr := w.try(words("run city --wait 1s --taxis 100% --policy soonest,ahead")...)
	contains(t, stderr, "lets soonest serve", "lets ahead serve", "What would help is a longer --wait")
	if strings.Contains(stderr, advice) {
		t.Error(stderr)
	}
}

func TestAFleetIsFoundForEachPolicy(t *testing.T) {
	w := newWorkspace(t)
	args := zonesRun(w, "--wait 5m --taxis 90% --policy soonest,match:1h,dc")
	code, stdout, stderr := w.try(args...)
	if code != exitOK {
		t.Fatal(stderr)
	}
	contains(t, stderr, "warning: no fleet of up to", "lets match:1h serve 90% within 5 min", "It comes nearest with", "gone before its next round", "What would help")
	contains(t, stdout, "To serve 90% of the riders within 5 min", "soonest needs", "dc needs", "Target")
	stored := w.runs("report")
	if len(stored) != 2 || w.ok("report") != stdout || slices.ContainsFunc(stored, func(r runJSON) bool { return len(r.Results) != 2 || r.Results[0].Served < 108 }) {
		t.Errorf("got %+v", stored)
	}
	_, _, stderr = w.try(args...)
	contains(t, stderr, "2 of 3 runs are stored already")
	contains(t, w.page(), "--policy soonest --optimum ground --taxis 90%", "To serve 90%", "The points are the fleets that were tried")

	w.fails(exitFailure, words("run zones --wait 5m --taxis 90% --policy match:1h"), "no fleet of up to")
	contains(t, w.ok(words("run zones --wait 5m --taxis 90% --policy soonest --seeds 3")...), "on average over 3 seeds")
}

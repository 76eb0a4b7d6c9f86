package main

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

type groupJSON struct {
	Run, Rides, Lost  int64
	Policy, Key, Name string
	Cost              int64 `json:"ground_cost"`
	Excess            int64 `json:"ground_excess"`
}

func (w *workspace) groups(by string, args ...string) []groupJSON {
	w.Helper()
	var out struct{ Groups []groupJSON }
	w.json(&out, append([]string{"report", "--by", by}, args...)...)
	return out.Groups
}

// The clocks go forward on that Sunday night.
const zoneLog = `pickup,dropoff,pickup_time,dropoff_time
1,2,2024-03-09T23:30:00-05:00,2024-03-09T23:40:00-05:00
1,2,2024-03-10T03:10:00-04:00,2024-03-10T03:20:00-04:00
2,1,2024-03-10T23:50:00-04:00,2024-03-11T00:10:00-04:00
`

func zoneShapes() string {
	zone := func(id int, name string, x float64) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{"id":%d,"zone":%q},"geometry":{"type":"Polygon","coordinates":[[[%v,40],[%[3]v,40.01],[%v,40.01],[%[4]v,40],[%[3]v,40]]]}}`, id, name, x, x+0.01)
	}
	return `{"type":"FeatureCollection","features":[` + zone(1, "Гавань", -74) + "," + zone(2, hostileName, -73.75) + "]}"
}

func TestWhenAndWhere(t *testing.T) {
	w := newWorkspace(t)
	w.ok("import", w.file("zones.csv", zoneLog), "--places", w.file("zones.geojson", zoneShapes()))
	w.ok(words("run zones --taxis 1 --policy nearest")...)
	for by, want := range map[string]string{"hour": "03=1 23=2", "weekday": "Sat=1 Sun=2", "place": "1Гавань=2 2" + hostileName + "=1"} {
		var got []string
		for _, g := range w.groups(by) {
			if g.Policy == "nearest" {
				got = append(got, fmt.Sprintf("%s%s=%d", g.Key, g.Name, g.Rides))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("by %s: %v, want %s", by, got, want)
		}
	}
	contains(t, w.ok("report"), "from 2024-03-09 23:30 to 2024-03-10 23:50")

	w.ok("export", "1", "--dir", w.path("out"))
	var places struct {
		Features []struct {
			Geometry   struct{ Coordinates [][][][2]float64 }
			Properties map[string]any
		}
	}
	if err := json.Unmarshal([]byte(readFile(t, w.path("out/places.geojson"))), &places); err != nil {
		t.Fatal(err)
	}
	harbour := places.Features[0]
	if ring := harbour.Geometry.Coordinates[0][0]; ring[1] != [2]float64{-73.99, 40} || harbour.Properties["name"] != "Гавань" || harbour.Properties["rides"] != 2.0 {
		t.Errorf("got %+v", harbour)
	}

	w.ok(words("run zones --taxis 1 --policy nearest --optimum none")...)
	w.ok("report", "2", "--plots", w.path("plots"), "--width", "3in")
	contains(t, readFile(t, w.path("plots/map.svg")), `width="216pt"`, "Гавань", "km driven empty")
	w.ok(words("generate elevator --rides 9")...)
	w.ok(words("run elevator")...)
	contains(t, w.page("3"), "on the tree, <b>dc</b> drives", "<details open>")
}

func TestASweepHasAPanelForEachDepth(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 60")...)
	table := w.ok(words("run city --taxis 2-9 --depth 2,3,8 --seeds 2")...)
	if n := len(regexp.MustCompile(`any +\d +nearest`).FindAllString(table, -1)); n != 8 {
		t.Errorf("%d rows of nearest stand for any tree, want 8", n)
	}
	var trees []string
	for _, row := range regexp.MustCompile(`(?m)^ +2  (hst \d|any) `).FindAllStringSubmatch(table, -1) {
		trees = append(trees, row[1])
	}
	if got := strings.Join(slices.Compact(trees), ", "); got != "hst 2, hst 3, hst 8, any, hst 2, hst 3, hst 8" {
		t.Errorf("the two tables have their rows in the order %s", got)
	}
	if page := w.page("--bound", "--depth", "2", "--taxis", "2,3"); strings.Count(page, "Ratio (log scale)") != 1 {
		t.Error("a bound of at most 7 is not on a logarithmic axis")
	}
	contains(t, w.page("--bound"), "Of the 3 trees, this is hst at depth 8.", "on the tree: hst 2", "on the ground: hst 3", "s bound")
	contains(t, w.page("--taxis", "4"), "Ratio against depth")
	contains(t, w.ok("report", "--format", "latex"), `\usepackage{booktabs,longtable}`, `\endhead`)

	t.Setenv("COLUMNS", "60")
	for line := range strings.Lines(w.ok("report")) {
		if utf8.RuneCountInString(line) > 61 || strings.HasSuffix(line, "±\n") {
			t.Errorf("too wide, or broken in a number: %q", line)
		}
	}
	for _, name := range []string{"x.pdf", "x.PNG", "x.xlsx"} {
		w.fails(exitUsage, []string{"report", "--output", w.path(name)}, "does not write", "--plots")
	}
}

func TestKeysOfABreakdownAreChecked(t *testing.T) {
	w := newWorkspace(t)
	w.line()
	for _, keys := range []string{"hour,hour", "hour,weekday,place", "minute"} {
		w.fails(exitUsage, []string{"report", "--by", keys}, "--by", "weekday")
	}
	w.fails(exitFailure, words("report --by place,hour"), "has no times")
	if w.ok("report", "--by=") != w.ok("report") || w.ok(words("report --by hour --by place")...) != w.ok(words("report --by place")...) {
		t.Error("an empty --by changes the report, or the last of two does not count alone")
	}
}

package main

import (
	"encoding/xml"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"
)

func TestAdviceWorksAsPrinted(t *testing.T) {
	w := newWorkspace(t)
	const log = "start_time,end_time,from,to,km,status\n2024-03-04 08:00,2024-03-04 18:00,a,b,20,done\n" +
		"2024-03-04 09:00,2024-03-04 09:10,b,a,3,done\n2024-03-04 10:00,2024-03-04 10:10,a,b,3,no show\n"
	file := w.file("day.csv", log)
	contains(t, w.ok("import", file), "--where 'status!=no show'")
	contains(t, w.ok("run", "day", "--timed"), "--max-duration 3h")
	for _, c := range [][3]string{{"--max-duration", "3h", "day-2"}, {"--where", "status!=no show", "day-3"}} {
		if got := w.trace("import", file, c[0], c[1]); got.Trace != c[2] || got.Rides != 2 {
			t.Errorf("with %s: got %+v", c[0], got)
		}
	}
	if first := w.trace("show", "day"); first.Rides != 3 || len(w.runs("report")) != 1 {
		t.Errorf("the first trace or its run is lost: %+v", first)
	}
	w.fails(exitFailure, []string{"import", w.file("day.csv", log+"2024-03-04 11:00,,a,b,3,done\n")}, "--replace")
	w.fails(exitUsage, []string{"import", file, "--where", "status"}, "HEADER=")
	w.fails(exitUsage, []string{"run", "day", "--time-zone", "Asia/Tokyo"}, "name the file")
}

func TestEveryCommandShowsTheCitysClock(t *testing.T) {
	w := newWorkspace(t)
	file := w.file("log.csv", "time,from,to,km\n2024-03-04T23:10:00Z,a,b,2\n2024-03-05T00:20:00Z,b,a,2\n")
	contains(t, w.ok("import", file, "--time-zone", "Asia/Tokyo"), "2024-03-05 08:10:00 to 2024-03-05 09:20:00, in Asia/Tokyo")
	contains(t, w.ok("list"), "2024-03-05 08:10:00")
	if first := w.trace("show", "log").FirstRides[0].PickupTime; first != "2024-03-05 08:10:00" {
		t.Errorf("the first ride is at %s", first)
	}
	for _, from := range []string{"2024-03-05 09:00", "2024-03-05T00:00:00Z"} {
		contains(t, w.ok("run", "log", "--from", from), "1 ride", "09:20")
	}
	contains(t, w.page(), "--time-zone Asia/Tokyo", "--from &#39;2024-03-05 00:00:00Z&#39;")

	// Programs get UTC for a log with offsets of its own, and people its clock.
	file = w.file("offsets.csv", "time,from,to\n2024-03-04T08:10:00+02:00,a,b\n")
	contains(t, w.ok("import", file, "--dry-run"), "08:10:00")
	if first := w.trace("import", file, "--dry-run").FirstRides[0].PickupTime; first != "2024-03-04 06:10:00" {
		t.Errorf("the first ride is at %s", first)
	}
}

func TestStationsAreNamedInReports(t *testing.T) {
	w := newWorkspace(t)
	w.ok("run", w.file("bikes.csv", "start_station,end_station,start_lat,start_lon,end_lat,end_lon\n"+
		"Quay,Old Mill,48.1,-1.7,48.12,-1.68\nQuay,Old Mill,48.1,-1.7,48.12,-1.68\nOld Mill,,48.12,-1.68,48.13,-1.66\n"), "--taxis", "1", "--optimum", "none")
	contains(t, w.ok("report", "--by", "place"), "1 vehicle,", "Quay 2 ", "Old Mill 1 ")
	contains(t, w.page(), "1. Quay", "any vehicle may serve")
	w.ok("export", "1", "--dir", w.path("out"))
	contains(t, readFile(t, w.path("out/places.geojson")), `"name":"Old Mill"`, `"name":null`)
}

func TestPlotsStayWellFormedWhateverTheNames(t *testing.T) {
	w := newWorkspace(t)
	const name = "a\x1b[31m\uffff<b"
	w.ok("run", w.file("rides.csv", "from,to\n"+name+",c\n"+name+",c\n"), "--tree", w.file("tree.csv", "node,parent,weight\nr,,0\n"+name+",r,1\nc,r,1\n"), "--taxis", "1")
	w.ok("certify", "1", "--plots", w.path("plots"))
	files, _ := filepath.Glob(w.path("plots/*.svg"))
	for _, file := range files {
		decoder := xml.NewDecoder(strings.NewReader(readFile(t, file)))
		var err error
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Errorf("%s: %v", file, err)
		}
	}
	if len(files) == 0 {
		t.Fatal("there are no plots")
	}
	contains(t, readFile(t, files[0]), `a\x1b[31m`)
}

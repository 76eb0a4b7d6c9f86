package main

import (
	"strings"
	"testing"
)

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
	contains(t, w.ok("report", "2"), "lower bound", "1 of the rides names no vehicle")
	if strings.Contains(readFile(t, w.db()), "SECRET") {
		t.Error("a vehicle's id was stored")
	}
	w.fails(exitFailure, words("run depot --policy logged --taxis 5"), "2 vehicles", "leave out --taxis")
	if least := w.trace("show", "depot", "--speed", "6").LeastFleet; least != 3 {
		t.Errorf("the least fleet is %d, want 3", least)
	}
}

func TestStreetRefusals(t *testing.T) {
	w := newWorkspace(t)
	log := w.file("depot.csv", depotLog)
	for flags, part := range map[string]string{
		"--speed=-5": "between 0.1 and 1000", "--speed 0": "above 0", "--speed 5000": "between", "--speed NaN": "between",
		"--speed 15 --notice=-1m": "between 0 and 24h", "--speed 15 --notice 48h": "between 0 and 24h",
		"--notice 0": "add --speed", "--reposition none": "add --speed", "--directed": "--roads",
		"--wait 5": "with its unit", "--wait=-1m": "between 0 and 24h", "--wait 5m,25h": "between 0 and 24h", "--wait=": "need a value", "--speed 15,fast": "or log",
		"--taxis 95%": "needs --wait", "--wait 5m --taxis 101%": "at most 100%", "--wait 5m --policy match": "as in match:30s",
	} {
		w.fails(exitUsage, append([]string{"run", log}, words(flags)...), part)
	}
	w.fails(exitFailure, []string{"run", log, "--speed", "15", "--policy", "batch:5"}, "--notice says when")
	w.fails(exitFailure, []string{"run", log, "--policy", "match:30s"}, "add --wait")
	w.fails(exitFailure, []string{"run", log, "--wait", "5m", "--taxis", "95%", "--policy", "logged"}, "without --taxis")
	w.fails(exitFailure, []string{"run", log, "--wait", "5m", "--taxis", "95%", "--start", w.file("start.csv", "x,y\n0,0\n")}, "leave out --start")
	w.fails(exitFailure, []string{"run", log, "--speed", "15", "--optimum", "tree"}, "no costs on the tree")
	w.fails(exitFailure, []string{"run", w.file("plain.csv", strings.ReplaceAll(depotLog, "_m,", ",")), "--speed", "15"}, "no unit of length", "--coordinate-unit")
	w.fails(exitFailure, []string{"run", w.file("bare.csv", "pickup_x_m,pickup_y_m,dropoff_x_m,dropoff_y_m\n0,0,500,500\n"), "--speed", "15"}, "no times", "--column")
	contains(t, w.ok("run", log), "rides take no time", "A real fleet needs at least 2", "--wait")
	contains(t, w.ok("run", log, "--timed"), "approach still takes no time")
}

func TestTheStreetModelsFlagsReachTheReport(t *testing.T) {
	w := newWorkspace(t)
	out := w.ok("run", w.file("depot.csv", depotLog), "--limit", "3", "--speed", "6", "--notice", "7m", "--reposition", "none", "--policy", "logged")
	// Of 2 × 20 minutes, 28 are loaded, and the optimum drives 200 m.
	contains(t, out, "opt 0.0 2.0 0.000 70.0% 5.0% 25.0%", "opt 100.0% 0.200 67 1.00")
	contains(t, w.page(), "--speed 6 --notice 7min --reposition none", "would need 2 taxis", "Pickup time", "<details>")
}

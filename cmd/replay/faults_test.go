package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestKnownFaults(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), installed(t, "python3"), shared(t, "faults", "check.py"), os.Args[0])
	cmd.Env = append(os.Environ(), "REPLAY_TEST_MAIN=1")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, out)
	}
}

func TestStartTakesPositions(t *testing.T) {
	w := newWorkspace(t)
	onMap := w.file("map.csv", "from_x,from_y,to_x,to_y\n0,0,0,10\n")
	named := []string{w.file("named.csv", "from,to,km\na,b,7\nb,c,2\n"), "--places", w.file("places.csv", "id,x,y\na,0,0\nb,0,10\nc,31,41\n")}
	for _, start := range []string{"x,y\n30,40\n", "node,x,y\ndepot,30,40\n"} {
		for _, input := range [][]string{{onMap}, named} {
			r := w.runs(append([]string{"run", "--start", w.file("start.csv", start)}, input...)...)[0]
			if got := *r.result("nearest").GroundCost; got != 50 || r.Taxis != 1 {
				t.Errorf("%q on %s: the approach is %d, want 50", start, input[0], got)
			}
		}
	}
	byTrips := append([]string{"run", "--ground", "trips", "--start", w.file("start.csv", "x,y\n30,40\n")}, named...)
	if got := *w.runs(byTrips...)[0].result("nearest").GroundCost; got != 9000 {
		t.Errorf("from the nearest place, the approach is %d, want 9000", got)
	}
	contains(t, w.ok(byTrips...), "places nearest to their positions")
	inDegrees := w.file("degrees.csv", "from_lat,from_lon,to_lat,to_lon\n45,7,45,7.1\n")
	if got := *w.runs("run", inDegrees, "--cell", "1", "--start", w.file("start.csv", "id,geometry\n1,POINT (7 45.01)\n"))[0].result("opt").GroundCost; got != 1112 {
		t.Errorf("a hundredth of a degree is %d m, want 1,111.3 rounded up", got)
	}
	w.fails(exitFailure, []string{"run", onMap, "--start", w.file("start.csv", "lat,lon\n48.1,2.2\n")}, "not of the kind")
}

func TestFaultsThatRaiseTheLeastFleetAreNamed(t *testing.T) {
	const header = "from,to,km,pickup_time,dropoff_time\n"
	w := newWorkspace(t)
	meters := w.file("meters.csv", header+"a,b,1,2024-03-04 08:00,2024-03-05 07:58\nb,a,1,2024-03-04 10:00,2024-03-04 10:10\n")
	contains(t, w.ok("run", meters, "--timed"), "at most 1 rides are under way at once, and not 2", "--max-duration 3h")
	contains(t, w.ok("show", "meters"), "--max-duration 3h")
	if r := w.runs("run", meters, "--timed", "--taxis", "1x", "--max-duration", "3h")[0]; r.Taxis != 1 || r.Rides != 1 {
		t.Errorf("with --max-duration: %+v", r)
	}
	for day, named := range map[string]bool{"2023-10-29 02": true, "2023-07-02 14": false} {
		rows := strings.ReplaceAll("a,b,1,@:05,@:20\na,b,1,@:50,@:02\nb,a,1,@:10,@:30\n", "@", day)
		if out := w.ok("run", w.file("clocks.csv", header+rows), "--timed"); strings.Contains(out, "least fleet is too high") != named {
			t.Errorf("%s:\n%s", day, out)
		}
	}
}

func TestTablesCountAgainstMemory(t *testing.T) {
	w := newWorkspace(t)
	var chain strings.Builder
	chain.WriteString("from,to,distance\n")
	for i := range 1000 {
		fmt.Fprintf(&chain, "p%d,p%d,5\n", i, i+1)
	}
	log := w.file("log.csv", chain.String())
	w.fails(exitFailure, []string{"run", log, "--memory", "3"}, "1001 places need about 4 MB")
	w.fails(exitFailure, []string{"run", log, "--memory", "3", "--roads", log}, "1001 places need about 4 MB")
	w.ok("run", log, "--memory", "3", "--limit", "300")
	w.ok("run", log, "--memory", "4", "--optimum", "none")
	w.fails(exitFailure, []string{"run", "log", "--memory", "4"}, "the exact optimum needs")
}

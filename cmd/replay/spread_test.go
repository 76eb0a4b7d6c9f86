package main

import (
	"fmt"
	"strings"
	"testing"
)

// Two taxis stand at a and c. Rides alternate between a and b, which is close by, so the
// nearest taxi shuttles for ever, where the optimum fetches the one from c once.
func shuttle(w *workspace, rides int, far int) []string {
	tree := fmt.Sprintf("node,parent,weight\na,,0\nb,a,1\nc,b,%d\n", far)
	log := "pickup,dropoff\n" + strings.Repeat("b,b\na,a\n", rides/2)
	return []string{"run", w.file("shuttle.csv", log), "--tree", w.file("tree.csv", tree), "--start", w.file("start.csv", "node\na\nc\n")}
}

func TestTheGuardSavesAPolicyThatIsDefeated(t *testing.T) {
	w := newWorkspace(t)
	r := w.runs(append(shuttle(w, 4000, 50), "--policy", "dc,nearest,guard:nearest,spread,guard:spread,guard:dc")...)[0]
	dc, margin := *r.result("dc").GroundCost, int64(2*2*51)
	for _, name := range []string{"nearest", "spread"} {
		if alone, guarded := *r.result(name).GroundCost, r.result("guard:"+name); alone != 4000 || *guarded.GroundCost > dc+margin || guarded.TookOver == nil {
			t.Errorf("%s costs %d alone, and guarded %+v; dc costs %d", name, alone, guarded, dc)
		}
	}
	// nearest pays 1 a ride, and may fall 102 behind.
	if at := r.result("guard:nearest").TookOver; at == nil || *at != dc+102+1 || r.result("guard:dc").TookOver != nil {
		t.Errorf("got %+v", r.Results)
	}
	contains(t, w.ok("report"), fmt.Sprintf("guard:nearest took over in 1 of 1 runs, first at ride %d of run 1", dc+103), "guard:dc never took over")
	contains(t, w.ok("certify", "1"), "guard:spread ≤ DC on the ground + 2·k·D", "guard:spread ≤ bound × OPT + additive + 2·k·D")

	w.query("UPDATE results SET ground_cost = 5000 WHERE policy = 'guard:spread' RETURNING 1")
	if code, out, _ := w.try("certify", "1"); code != exitFailure || !strings.Contains(out, "FAILS") {
		t.Errorf("a cost above the bound got exit %d:\n%s", code, out)
	}
}

func TestTheGuardInOtherModels(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 600")...)
	for _, model := range []string{"", "--timed", "--speed 20"} {
		r := w.runs(words("run city --taxis 60 --optimum none --policy flow,guard:flow " + model)...)[0]
		if *r.result("flow").GroundCost != *r.result("guard:flow").GroundCost {
			t.Errorf("%q: the guard changed a policy's choices without taking over", model)
		}
	}
	contains(t, w.ok("report", "3"), "No bound applies to guard:flow in this model")
	for name, part := range map[string]string{"guard": "as in guard:spread", "guard:batch:3": "online", "guard:logged": "online", "guard:x": "unknown policy"} {
		w.fails(exitUsage, []string{"run", "city", "--policy", name}, part)
	}
}

// None of these logs was used to tune it.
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

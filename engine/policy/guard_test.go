package policy_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/policy"
)

// Two taxis stand at a and c, on the line a –1– b –50– c. Rides alternate between b and a, so the
// nearest taxi shuttles for ever, where the optimum fetches the one from c once.
func TestTheGuardSavesAPolicyThatIsDefeated(t *testing.T) {
	shuttle := treetest.Case{
		Parents: []int32{-1, 0, 1}, Weights: []int64{0, 1, 50}, Start: []int32{0, 2},
		Requests: slices.Repeat([]replay.Request{{Pickup: 1, Dropoff: 1}, {}}, 2000),
	}
	r := run(t, engine.Input{Trace: shuttle.Trace()}, replay.Params{Policies: strings.Fields("dc nearest guard:nearest spread guard:spread guard:dc")})
	dc, margin := *r.Result("dc").GroundCost, int64(2*2*51)
	for _, name := range []string{"nearest", "spread"} {
		alone, guarded := *r.Result(name).GroundCost, r.Result("guard:"+name)
		if alone != 4000 || *guarded.GroundCost > dc+margin || guarded.TookOver == 0 || *guarded.GuardBase != dc || *guarded.GuardMargin != margin {
			t.Errorf("%s costs %d alone, and guarded %+v; dc costs %d", name, alone, guarded, dc)
		}
	}
	// nearest pays 1 a ride, and may fall 102 behind.
	if at := r.Result("guard:nearest").TookOver; int64(at) != dc+102+1 || r.Result("guard:dc").TookOver != 0 {
		t.Errorf("got %+v", r.Results)
	}

	for cost, holds := range map[int64]bool{dc + margin: true, dc + margin + 1: false} {
		r.Result("guard:spread").GroundCost = &cost
		c, err := engine.Certify(t.Context(), r, false)
		if err != nil || c.Holds != holds || !slices.ContainsFunc(c.Links, func(l replay.Link) bool { return l.Claim == "guard:spread ≤ bound × OPT + additive + 2·k·D" }) {
			t.Errorf("a cost of %d gives %+v, %v", cost, c, err)
		}
	}
}

func TestAGuardThatDoesNotTakeOverChangesNothing(t *testing.T) {
	for _, w := range []treetest.Town{treetest.NewTown(1, 60, 30, 60), treetest.NewTown(2, 60, 30, 6), treetest.NewStreetTown(1)} {
		r := runTown(t, w, "flow", "guard:flow")
		guarded := r.Result("guard:flow")
		if !reflect.DeepEqual(r.Result("flow").Plan, guarded.Plan) || (guarded.GuardBase == nil) != w.Scope.Timed {
			t.Errorf("in the %s model: %+v", w.Scope.Model(), guarded)
		}
	}
}

func TestOnlyOnlinePoliciesCanBeGuarded(t *testing.T) {
	for name, want := range map[string]string{"guard": "as in guard:spread", "guard:batch:3": "online", "guard:logged": "online", "guard:x": "unknown policy"} {
		if _, err := policy.Lookup(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

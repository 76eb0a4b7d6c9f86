package check

import (
	"errors"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/treetest"
)

// Ride 1 can follow ride 0, and ride 2 neither.
func TestOnlyTheLeastFleetPassesItsCheck(t *testing.T) {
	g := treetest.Matrix{{0, 5}, {5, 0}}
	p := &problem.Problem{
		Model: treetest.Street.Model(), Requests: []replay.Request{{}, {}, {Pickup: 1}},
		Slots: []replay.Slot{{Free: 1000}, {Pickup: 2000, Free: 3000}, {Pickup: 5000, Free: 6000}},
	}
	if fleet, err := Fleet(t.Context(), g, p, []int32{-1, 0, -1}, []bool{true, false, true}); fleet != 2 || err != nil {
		t.Errorf("got %d, %v; want 2", fleet, err)
	}
	for name, c := range map[string]struct {
		before []int32
		stuck  []bool
	}{
		"a taxi too many":   {[]int32{-1, -1, -1}, []bool{true, true, true}},
		"a cover too large": {[]int32{-1, -1, -1}, []bool{true, false, true}},
		"a late taxi":       {[]int32{-1, 0, 1}, []bool{true, false, false}},
	} {
		if _, err := Fleet(t.Context(), g, p, c.before, c.stuck); !errors.Is(err, errUnproven) {
			t.Errorf("%s passed the check: %v", name, err)
		}
	}
}

package check

import (
	"errors"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// On the line 0–1–2–3, taxis stand at 1 and 3. The greedy choice for a pickup
// at 2 leaves the next pickup, at 0, far from both.
func TestCheckAcceptsOnlyTheOptimum(t *testing.T) {
	tree, err := metric.NewTree([]int32{-1, 0, 1, 2}, []int64{0, 1, 1, 2})
	if err != nil {
		t.Fatal(err)
	}
	p := &problem.Problem{Slots: make([]replay.Slot, 2), Start: []int32{1, 3}, Requests: []replay.Request{{Pickup: 2, Dropoff: 3}, {Pickup: 0, Dropoff: 0}}}
	claim := func(supplies []int32, prices []int64) Claim { return Claim{Supplies: supplies, Prices: prices} }
	if s, err := Plan(t.Context(), p, tree, claim([]int32{1, 0}, []int64{1, 0, 0, 0})); err != nil || s.Cost != 3 {
		t.Fatalf("the optimum gave %+v, %v; want cost 3", s, err)
	}
	for name, c := range map[string]struct {
		match  []int32
		prices []int64
	}{
		"greedy":              {[]int32{0, 1}, []int64{0, 0, 0, 0}},
		"greedy, priced":      {[]int32{0, 1}, []int64{3, 0, 0, 0}},
		"a taxi used twice":   {[]int32{0, 0}, []int64{0, 0, 0, 0}},
		"a future drop-off":   {[]int32{0, 3}, []int64{0, 0, 0, 0}},
		"no taxi":             {[]int32{0, -1}, []int64{0, 0, 0, 0}},
		"a price on the idle": {[]int32{1, 0}, []int64{1, 0, 1, 0}},
		"a negative price":    {[]int32{1, 0}, []int64{0, -1, 0, 0}},
	} {
		if _, err := Plan(t.Context(), p, tree, claim(c.match, c.prices)); !errors.Is(err, errUnproven) {
			t.Errorf("%s passed the check: %v", name, err)
		}
	}
}

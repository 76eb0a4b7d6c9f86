package ground

import (
	"slices"
	"testing"

	"example.com/replay/engine/internal/cores"
)

// Six zones lie on a line, 1,000 apart.
func TestOneBadTripChangesNoDistance(t *testing.T) {
	var often, once []Edge
	for a := range int32(6) {
		for b := range a {
			if once = append(once, Edge{a, b, 1000 * int64(a-b)}); a == b+1 {
				often = append(often, Edge{a, b, 1000}, Edge{b, a, 900}, Edge{a, b, 1100})
			}
		}
	}
	once = slices.DeleteFunc(once, func(e Edge) bool { return e.A == 5 && e.B == 0 })
	for name, trips := range map[string][]Edge{
		"no bad trip":         often,
		"short, on a pair":    append(slices.Clone(often), Edge{2, 3, 1}, Edge{2, 3, 1000}),
		"short, on its own":   append(slices.Clone(often), Edge{0, 5, 10}),
		"long, on its own":    append(slices.Clone(often), Edge{1, 4, 1e9}),
		"short, beside one":   append(slices.Clone(often), Edge{0, 5, 10}, Edge{0, 5, 5000}),
		"short, among single": append(slices.Clone(once), Edge{0, 5, 10}),
	} {
		graph, err := FromTrips(t.Context(), cores.New(3), 6, slices.Clone(trips))
		if err != nil {
			t.Fatal(err)
		}
		table, err := graph.Table(t.Context(), cores.New(3), []int32{0, 1, 2, 3, 4, 5}, 1)
		if err != nil {
			t.Fatal(name, err)
		}
		for a := range int32(6) {
			for b := range a {
				if got := table.Distance(a, b); got != 1000*int64(a-b) {
					t.Errorf("%s: zones %d and %d are %d apart", name, a, b, got)
				}
			}
		}
	}
}

package simulate

import (
	"context"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// ring is ten places on a one-way loop.
type ring struct{}

func (ring) Distance(from, to int32) int64 { return int64(to-from+10) % 10 }

func (r ring) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = r.Distance(from, place)
	}
}

// Taxi 0 stands just past the first pickup, and would have to go all the way round.
func TestApproachesLeadFromTheTaxiToThePickup(t *testing.T) {
	star, err := metric.NewTree(append(slices.Repeat([]int32{10}, 10), -1), slices.Repeat([]int64{9}, 11))
	if err != nil {
		t.Fatal(err)
	}
	game := &Scenario{
		Tree: star, Ground: ring{}, Start: []int32{5, 1},
		Requests: []replay.Request{{Pickup: 4, Dropoff: 8}, {Pickup: 7, Dropoff: 7}}, Slots: make([]replay.Slot, 2), Lengths: []int64{4, 0},
	}
	for _, name := range []string{"nearest", "batch:2"} {
		d, _ := policy.Lookup(name)
		s, err := Play(context.Background(), game, d.New(policy.Setup{Taxis: 2, Tree: star, Ground: ring{}}), d.Lookahead, func(int) {})
		if err != nil || !slices.Equal(s.Plan.Assignment().Taxis, []int32{1, 0}) || s.Plan.Total().Empty() != 3+2 {
			t.Errorf("%s: got %+v, %v; want taxis 1 and 0, at a cost of 5", name, s, err)
		}
	}
}

package cover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay/engine/internal/treetest"
)

func TestServeMatchesUnitSteps(t *testing.T) {
	treetest.Each(t, 100, treetest.Size{Vertices: 14, Weight: 6, Taxis: 7, Rides: 25}, func(t *testing.T, c treetest.Case, rng *rand.Rand) {
		fleet := New(c.Tree(t), len(c.Start))
		for taxi, v := range c.Start {
			fleet.Add(int32(taxi), v)
		}
		var cost int64
		var servers []int32
		for _, r := range c.Requests {
			// Taking a taxi off the tree and putting it back must change nothing.
			lifted := rng.Int32N(int32(len(c.Start)))
			at := fleet.Position(lifted)
			fleet.Remove(lifted)
			fleet.AddAt(lifted, at)

			server, moves := fleet.Serve(r.Pickup)
			fleet.Add(server, r.Dropoff)
			servers = append(servers, server)
			for _, m := range moves {
				cost += m.Distance
			}
		}
		if wantCost, _, wantServers := c.UnitStepDC(nil); cost != wantCost || !slices.Equal(servers, wantServers) {
			t.Errorf("got the cost %d and the taxis %v, want %d and %v", cost, servers, wantCost, wantServers)
		}
	})
}

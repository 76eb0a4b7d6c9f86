package ground

import (
	"math/rand/v2"
	"testing"

	"example.com/replay/engine/internal/cores"
)

func TestFinderAgreesWithALoopOnOneWayRoads(t *testing.T) {
	const places, taxis = 120, 80
	rng := rand.New(rand.NewPCG(1, 1))
	var edges []Edge
	var oneWay []bool
	var nodes []int32
	for v := range int32(places) {
		nodes = append(nodes, v)
		edges = append(edges, Edge{v, (v + 1) % places, rng.Int64N(3)}, Edge{v, rng.Int32N(places), 4 + rng.Int64N(9)})
		oneWay = append(oneWay, true, v%2 == 0)
	}
	table, err := NewDirectedGraph(places, edges, oneWay).Table(t.Context(), cores.New(3), nodes, 1)
	if err != nil {
		t.Fatal(err)
	}
	f, at := NewFinder(table, places, taxis), make([]int32, taxis)
	for taxi := range at {
		f.Add(taxi, 0)
	}
	for range 3000 {
		moved, pickup, within := rng.IntN(taxis), rng.Int32N(places), rng.Int64N(12)
		f.Remove(moved, at[moved])
		at[moved] = rng.Int32N(places)
		f.Add(moved, at[moved])
		want, least := NoTaxi, within+1
		for taxi, place := range at {
			if d := table.Distance(place, pickup); taxi%3 != 0 && d < least {
				want, least = taxi, d
			}
		}
		if got, _ := f.Nearest(pickup, within, func(taxi int, _ int64) bool { return taxi%3 != 0 }); got != want {
			t.Fatalf("found taxi %d, want %d", got, want)
		}
	}
}

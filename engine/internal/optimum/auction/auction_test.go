package auction

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/treetest"
)

func TestThePlanDoesNotDependOnTheCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	g := treetest.OneWayGround(rng, 40, 300)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 5000, 5)
	if len(New(g, p).windows()) < 3 {
		t.Fatal("the problem has too few windows")
	}
	alone, errAlone := New(g, p).Solve(t.Context())
	p.Cores = cores.New(4)
	together, err := New(g, p).Solve(t.Context())
	if errAlone != nil || err != nil || !reflect.DeepEqual(alone, together) {
		t.Errorf("the plans differ: %v, %v", errAlone, err)
	}
}

func TestABorrowedRowIsALowerBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	g := treetest.OneWayGround(rng, 50, 1000)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 200, 5)
	m := newMarket(p, New(g, p).terms)
	m.distances.to(0)
	for place := range int32(len(g)) {
		m.distances.rows[place] = m.distances.borrow(place)
	}
	e := newMender(m, make([]int64, p.Supplies()))
	if err := e.mend(t.Context(), func(float64) {}); err != nil {
		t.Fatal(err)
	}
	var cost int64
	for ride, supply := range e.finish(make([]int64, p.Supplies())) {
		cost += g[p.Place(supply)][p.Requests[ride].Pickup]
	}
	if want := treetest.Hungarian(g.Distance, p.Start, p.Requests, nil); cost != want {
		t.Errorf("drove %d, want %d", cost, want)
	}
}

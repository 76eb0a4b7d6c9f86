package auction

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

func solved(t *testing.T, s *Solver) [2]int64 {
	t.Helper()
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return outcomeOf(solution)
}

// outcomeOf returns how many rides a solution loses, and how far it drives.
func outcomeOf(solution *problem.Solution) (outcome [2]int64) {
	for _, taxi := range solution.Taxis {
		if taxi == replay.Lost {
			outcome[0]++
		}
	}
	outcome[1] = solution.Cost
	return outcome
}

func TestStreetMatchesBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := treetest.OneWayGround(rng, 1+rng.IntN(5), 6)
		p := treetest.Draw(rng, treetest.Street, len(g), 1+rng.IntN(8), 1+rng.IntN(4))
		want := treetest.TryAll(g, p, 0, slices.Clone(p.Start), slices.Repeat([]replay.Time{-1e9}, len(p.Start)))
		least := leastFleet(t, g, p)
		if (len(p.Start) >= least) != (want[0] == 0) {
			t.Fatalf("seed %d: the least fleet is %d, but %d taxis lose %d rides", seed, least, len(p.Start), want[0])
		}
		p.MayLose = want[0] > 0 || seed%2 == 0
		solver := New(g, p)
		solver.skipsAuction = seed%3 == 0
		if got := solved(t, solver); got != want {
			t.Fatalf("seed %d: lost and drove %v, want %v", seed, got, want)
		}
	}
}

// These are large enough for an auction, and have fleets on both sides of the least.
func TestAuctionMatchesTheTextbookAssignment(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := treetest.OneWayGround(rng, []int{1, 4, 60}[seed%3], []int64{3, 40, 400}[seed/3%3])
		p := treetest.Draw(rng, treetest.Street, len(g), 300+rng.IntN(60), 500)
		least := leastFleet(t, g, p)
		p.Start = p.Start[:[]int{1, (least + 1) / 2, max(1, least-1), least, 500}[seed%5]]
		p.MayLose = len(p.Start) < least
		want := treetest.ByMatrix(g, p)
		if got := solved(t, New(g, p)); got != want || p.MayLose != (want[0] > 0) {
			t.Fatalf("seed %d: %d taxis of a least %d lost and drove %v, want %v", seed, len(p.Start), least, got, want)
		}
	}
}

// To serve the last ride, the one taxi must give up a way that is free for 400 drives of 1 m.
func TestOneMoreRideIsWorthAnyDistance(t *testing.T) {
	g := treetest.Matrix{{0, 9, 9}, {9, 0, 1}, {9, 1, 0}}
	p := &problem.Problem{Model: treetest.Street.Model(), Start: []int32{0}, MayLose: true}
	add := func(second int, pickup, dropoff int32) {
		p.Requests = append(p.Requests, replay.Request{Pickup: pickup, Dropoff: dropoff})
		p.Slots = append(p.Slots, replay.Slot{Pickup: replay.Time(1000 * second), Free: replay.Time(1000*second + 1000)})
	}
	for i := range 400 {
		add(2*i, 0, 0)
		add(2*i, 1, 2)
	}
	add(800, 1, 2)
	if got, want := solved(t, New(g, p)), [2]int64{400, 9 + 400}; got != want {
		t.Errorf("lost and drove %v, want %v", got, want)
	}
}

func leastFleet(t *testing.T, g metric.Ground, p *problem.Problem) int {
	t.Helper()
	least, err := leastfleet.Find(t.Context(), g, &problem.Problem{Model: p.Model, Requests: p.Requests, Slots: p.Slots})
	if err != nil {
		t.Fatal(err)
	}
	return least
}

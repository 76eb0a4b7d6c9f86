package auction

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/treetest"
)

// expectWithinGap checks a solution against the true number of lost rides and the true cost.
func expectWithinGap(t *testing.T, p *problem.Problem, s *problem.Solution, want [2]int64) {
	t.Helper()
	got := outcomeOf(s)
	if got[0] != want[0] || s.LowerBound > want[1] || s.Cost < want[1] || float64(s.Cost) > float64(s.LowerBound)*(1+p.Gap/100) {
		t.Errorf("within %v%%: lost and drove %v, with a bound of %d; the optimum is %v", p.Gap, got, s.LowerBound, want)
	}
}

// An auction on so few rides has a step that is large beside the whole cost, which tries the bound hardest.
func TestABoundedPlanEnclosesBruteForce(t *testing.T) {
	inexact := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 8))
		g := treetest.OneWayGround(rng, 2+rng.IntN(5), 12)
		p := treetest.Draw(rng, treetest.Street, len(g), 1+rng.IntN(8), 1+rng.IntN(4))
		want := treetest.TryAll(g, p, 0, slices.Clone(p.Start), slices.Repeat([]replay.Time{-1e9}, len(p.Start)))
		p.MayLose = want[0] > 0
		p.Gap = []float64{5, 100}[seed%2]
		solver := New(g, p)
		solver.skipsAuction = false
		s, err := solver.Solve(t.Context())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		expectWithinGap(t, p, s, want)
		if s.LowerBound < s.Cost {
			inexact++
		}
	}
	if inexact < 100 {
		t.Errorf("only %d plans stopped short of a proven optimum", inexact)
	}
}

func TestABoundedPlanEnclosesTheTextbookAssignment(t *testing.T) {
	var stoppedEarly [2]int // without and with lost rides
	for seed := range uint64(18) {
		rng := rand.New(rand.NewPCG(seed, 9))
		g := treetest.OneWayGround(rng, []int{5, 60}[seed%2], 400)
		p := treetest.Draw(rng, treetest.Street, len(g), 300+rng.IntN(60), 500)
		least := leastFleet(t, g, p)
		p.Start = p.Start[:[]int{(least + 1) / 2, least - 1, least + 3}[seed%3]]
		p.MayLose = len(p.Start) < least
		want := treetest.ByMatrix(g, p)
		for _, p.Gap = range []float64{0.01, 1, 20} {
			s, err := New(g, p).Solve(t.Context())
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			expectWithinGap(t, p, s, want)
			if s.Cost > want[1] {
				stoppedEarly[min(want[0], 1)]++
			}
		}
	}
	if slices.Contains(stoppedEarly[:], 0) {
		t.Errorf("%v plans drive more than the optimum, so the gap was hardly used", stoppedEarly)
	}
}

// In this solver's table, one district lies far from every other pickup, so those never see its offers.
// By all that the solver can see, its prices prove its plan.
func TestTheCheckerCatchesASolverThatOverlooksOffers(t *testing.T) {
	for _, gap := range []float64{0, 1} {
		rng := rand.New(rand.NewPCG(10, 10))
		g := treetest.OneWayGround(rng, 40, 3000)
		p := treetest.Draw(rng, replay.Scope{}, len(g), 300, 8)
		p.Gap = gap
		s := New(g, p)
		m, err := newMarket(t.Context(), p, s.costs)
		if err != nil {
			t.Fatal(err)
		}
		for pickup, r := range m.distances.rows {
			if r.districts != nil && pickup%2 == 0 {
				r.districts[0] = farthest - 1
				copy(r.places, slices.Repeat(r.districts[:1], districtSize))
			}
		}
		plan, err := makeExact(t.Context(), m, make([]int64, p.Supplies()), func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		solution, err := s.prove(t.Context(), plan)
		if !errors.Is(err, check.ErrTooFar) {
			t.Fatalf("within %v%%, the checker said %v", gap, err)
		}
		if optimum := treetest.Hungarian(g.Distance, p.Start, p.Requests, nil); solution.Cost <= optimum || solution.LowerBound > optimum {
			t.Errorf("the plan drives %d with a bound of %d, and the optimum is %d", solution.Cost, solution.LowerBound, optimum)
		}
	}
}

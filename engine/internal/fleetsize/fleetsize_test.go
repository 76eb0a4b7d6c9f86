package fleetsize

import (
	"math"
	"math/rand/v2"
	"testing"
)

const rides = 100_000

// curve loses rides as a power of the fleet, give or take some noise.
func curve(seed uint64, noise float64) func(taxis int) int {
	rng := rand.New(rand.NewPCG(seed, 1))
	scale, power := math.Exp(6*rng.Float64()), 0.7+3*rng.Float64()
	return func(taxis int) int {
		luck := 1 + noise*rand.New(rand.NewPCG(seed, uint64(taxis))).NormFloat64()
		return rides - int(min(rides, rides/(1+math.Pow(float64(taxis)/scale, power))*max(0, luck)))
	}
}

func TestTheFleetIsEnoughAndTwoPercentFewerAreNot(t *testing.T) {
	for seed := range uint64(2000) {
		noise := []float64{0, 0.002, 0.2}[seed%3]
		served := curve(seed, noise)
		goal := Goal{Rides: rides, Served: []int{30_000, 90_000, 95_000, 99_000}[seed%4], Guess: 200, Most: 1_000_000}
		tried := map[int]bool{}
		got, err := Search(goal, func(taxis int) (int, error) {
			if tried[taxis] || taxis < 1 || taxis > goal.Most {
				t.Fatalf("seed %d: %d taxis are tried again, or out of range", seed, taxis)
			}
			tried[taxis] = true
			return served(taxis), nil
		})
		if err != nil || got.Served != served(got.Taxis) || got.Served < goal.Served {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		for _, fewer := range []float64{math.Floor(float64(got.Taxis*98) / 100), math.Ceil(float64(got.Taxis*98) / 100)} {
			if fewer > 0 && int(fewer) < got.Taxis && served(int(fewer)) >= goal.Served {
				t.Errorf("seed %d: got %d taxis, and %v will do", seed, got.Taxis, fewer)
			}
		}
		if noise < 0.1 && len(tried) > 15 {
			t.Errorf("seed %d: %d fleets were tried", seed, len(tried))
		}
	}
}

func TestWithoutAFleetThatIsEnoughTheBestIsReturned(t *testing.T) {
	largest := 0
	got, err := Search(Goal{Rides: 100, Served: 95, Guess: 10, Most: 500}, func(taxis int) (int, error) {
		largest = max(largest, taxis)
		return min(taxis, 60), nil
	})
	if err != nil || got.Served != 60 || got.Taxis < 60 || got.Taxis == 500 || largest != 500 {
		t.Errorf("got %+v, %v, after up to %d taxis", got, err, largest)
	}
}

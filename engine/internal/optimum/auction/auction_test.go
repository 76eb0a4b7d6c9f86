package auction

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

func TestThePlanDoesNotDependOnTheCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	g := treetest.OneWayGround(rng, 40, 300)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 5000, 5)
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
	m, err := newMarket(t.Context(), p, New(g, p).costs)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range p.Requests {
		m.distances.rows[r.Pickup] = m.distances.borrow(r.Pickup, []int32{p.Requests[0].Pickup}, make([]int64, 1))
	}
	plan, err := makeExact(t.Context(), m, make([]int64, p.Supplies()), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	var cost int64
	for ride, supply := range plan.supplies {
		cost += g[p.Place(supply)][p.Requests[ride].Pickup]
	}
	if want := treetest.Hungarian(g.Distance, p.Start, p.Requests, nil); cost != want {
		t.Errorf("drove %d, want %d", cost, want)
	}
}

func TestStrayPlacesFarAwayLeaveTheOptimumExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	g := treetest.OneWayGround(rng, 30, 1000)
	p := treetest.Draw(rng, replay.Scope{}, len(g)-2, 400, 5)
	for stray, away := range map[int]int64{28: 100_000, 29: 200_000} {
		for place := range g {
			if place != stray {
				g[stray][place] += away
				g[place][stray] += away
			}
		}
	}
	p.Requests[100].Dropoff = 28
	p.Requests[200].Pickup = 29
	p.Requests[300].Dropoff = 29
	s := New(g, p)
	if bits := droppedBits(s.costs); bits != 0 || s.longest <= farthest {
		t.Fatalf("%d bits are dropped from distances up to %d", bits, s.longest)
	}
	if got, want := solved(t, s)[1], treetest.Hungarian(g.Distance, p.Start, p.Requests, nil); got != want {
		t.Errorf("drove %d, want %d", got, want)
	}
}

// faultyGround fails on every question about many places at once.
type faultyGround struct{ treetest.Matrix }

func (faultyGround) DistancesTo([]int32, int32, []int64) { panic("boom") }

func TestAPanicOnAnotherCoreIsAnError(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	g := faultyGround{treetest.OneWayGround(rng, 10, 300)}
	p := treetest.Draw(rng, replay.Scope{}, 10, 5000, 5)
	p.Cores = cores.New(4)
	if _, err := New(g, p).Solve(t.Context()); err == nil || !strings.Contains(err.Error(), "internal error: boom") {
		t.Errorf("got %v", err)
	}
}

// watchedGround records the most cores that were ever measuring at once.
type watchedGround struct {
	treetest.Matrix
	mu               sync.Mutex
	now, most, calls int
}

func (g *watchedGround) DistancesTo(from []int32, to int32, out []int64) {
	g.mu.Lock()
	g.now++
	g.most = max(g.most, g.now)
	g.calls++
	lingers := g.calls <= 100
	g.mu.Unlock()
	if lingers {
		time.Sleep(time.Millisecond)
	}
	metric.DistancesTo(g.Matrix, from, to, out)
	g.mu.Lock()
	g.now--
	g.mu.Unlock()
}

func TestSolversShareTheirCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	g := &watchedGround{Matrix: treetest.OneWayGround(rng, 10, 300)}
	p := treetest.Draw(rng, replay.Scope{}, 10, 5000, 5)
	p.Cores = cores.New(2)
	var solvers sync.WaitGroup
	for range 2 {
		solvers.Go(func() {
			err := p.Cores.Do(t.Context(), func() error {
				_, err := New(g, p).Solve(t.Context())
				return err
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	solvers.Wait()
	if g.most > 2 {
		t.Errorf("%d searches ran at once on 2 cores", g.most)
	}
}

func TestProgressEndsAtTheNumberOfRides(t *testing.T) {
	for _, rides := range []int{100, 400, 5000} {
		rng := rand.New(rand.NewPCG(7, 7))
		g := treetest.OneWayGround(rng, 10, 300)
		p := treetest.Draw(rng, replay.Scope{}, len(g), rides, 5)
		done, beforeCheck := 0, 0
		p.Progress = func(phase string, parts int) {
			done += parts
			if phase != "checking it" {
				beforeCheck = done
			}
		}
		if _, err := New(g, p).Solve(t.Context()); err != nil || done != rides || beforeCheck >= rides {
			t.Errorf("%d rides: %d parts, %d of them before the check; %v", rides, done, beforeCheck, err)
		}
	}
}

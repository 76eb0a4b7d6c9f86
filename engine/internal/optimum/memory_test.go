package optimum

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/optimum/auction"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/optimum/treeflow"
	"example.com/replay/engine/internal/treetest"
)

func heapInUse() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// peakOf solves a problem, and returns the most that the heap had grown whenever the solver reported its progress.
func peakOf(t *testing.T, s Solver, p *problem.Problem) (peak int64) {
	t.Helper()
	before := heapInUse()
	phase := ""
	reports := 0
	p.Progress = func(now string, _ int) {
		reports++
		if now != phase || reports%100 == 0 {
			peak = max(peak, heapInUse()-before)
		}
		phase = now
	}
	if _, err := s.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	return peak
}

func TestMemoryIsEstimatedWithinAThirdOnAnyNumberOfCores(t *testing.T) {
	for _, places := range []int{100, 1500} {
		for _, jobs := range []int{1, 16} {
			rng := rand.New(rand.NewPCG(1, 4))
			tree := treetest.Random(rng, "tree", treetest.Size{Vertices: places, Weight: 100, Taxis: 1, Rides: 1}).Tree(t)
			p := treetest.Draw(rng, replay.Scope{}, tree.Len(), 10_000, 30)
			p.Cores = cores.New(jobs)
			for _, s := range []Solver{auction.New(tree, p), treeflow.New(tree, p)} {
				t.Run(fmt.Sprintf("%T, %d places, %d cores", s, places, jobs), func(t *testing.T) {
					estimate := s.Memory()
					if peak := peakOf(t, s, p); peak < estimate*2/3 || peak > estimate*4/3 {
						t.Errorf("it took %d bytes, and estimated %d", peak, estimate)
					}
				})
			}
		}
	}
}

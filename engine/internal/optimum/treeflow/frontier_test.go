package treeflow

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheFrontierYieldsByDistanceAndThenByRank(t *testing.T) {
	type key struct {
		distance int64
		rank     hops
	}
	compare := func(a, b key) int { return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.rank, b.rank)) }
	rng := rand.New(rand.NewPCG(1, 1))
	var f frontier
	for range 50 { // most searches leave labels behind
		f.reset()
		waiting := map[int32]key{}
		var added int32
		var reached int64
		for range 200 {
			for range rng.IntN(3) {
				added++
				waiting[added] = key{reached + rng.Int64N(3), []hops{0, 1, 2, mostHops}[rng.IntN(4)]}
				f.add(waiting[added].distance, waiting[added].rank)
			}
			label, distance, ok := f.next()
			if ok != (len(waiting) > 0) {
				t.Fatalf("%d labels wait, but next says %v", len(waiting), ok)
			}
			if !ok {
				continue
			}
			want := slices.MinFunc(slices.Collect(maps.Values(waiting)), compare)
			if got, waits := waiting[label]; !waits || got != want || distance != want.distance {
				t.Fatalf("got label %d with %v at %d, want one with %v", label, got, distance, want)
			}
			delete(waiting, label)
			reached = distance
		}
	}
}

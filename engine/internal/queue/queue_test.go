package queue

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueYieldsInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, last := range []int64{0, -40, math.MinInt64} {
		var q Queue
		q.ResetAt(last)
		held := map[int32]int64{}
		for item := range int32(3000) {
			if rng.IntN(2) == 0 {
				held[item] = last + rng.Int64N(4)
				q.Push(item, held[item])
				continue
			}
			if len(held) == 0 {
				if _, _, ok := q.Pop(); ok || q.HasWithin(math.MaxInt64) {
					t.Fatal("an empty queue has an item")
				}
				continue
			}
			least := slices.Min(slices.Collect(maps.Values(held)))
			if !q.HasWithin(least) || least > math.MinInt64 && q.HasWithin(least-1) {
				t.Fatalf("the least distance is %d, and the queue says otherwise", least)
			}
			got, distance, _ := q.Pop()
			if want, ok := held[got]; !ok || distance != least || want != least {
				t.Fatalf("got item %d at %d, and the least distance is %d", got, distance, least)
			}
			delete(held, got)
			last = distance
		}
	}
}

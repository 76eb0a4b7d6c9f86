package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMinPlus(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() int32 { return []int32{rng.Int32N(50), rng.Int32(), math.MaxInt32}[rng.IntN(3)] }
	for n := range 70 {
		best, row, want, add := make([]int32, n), make([]int32, n), make([]int64, n), draw()
		for i := range n {
			best[i], row[i] = draw(), draw()
			want[i] = min(int64(best[i]), int64(add)+int64(row[i]))
		}
		MinPlus(best, row, add)
		for i := range n {
			if int64(best[i]) != want[i] {
				t.Fatalf("value %d of %d is %d, want %d", i, n, best[i], want[i])
			}
		}
	}
}

func TestBelow(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 70 {
		low, far, shift, want := make([]int64, n), make([]uint16, n), rng.UintN(40), []int32{7}
		limit := int64(1) << (shift + 15)
		for i := range n {
			far[i] = uint16(rng.Uint32())
			low[i] = limit - int64(far[i])<<shift + rng.Int64N(3) - 1
			if low[i]+int64(far[i])<<shift < limit {
				want = append(want, int32(100+i))
			}
		}
		if got := Below([]int32{7}, 100, low, far, shift, limit); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

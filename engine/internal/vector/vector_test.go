package vector

import (
	"math"
	"math/rand/v2"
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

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

// A row is as long as a table of a city's roads has places.
func BenchmarkMinPlus(b *testing.B) {
	best, row := make([]int32, 5000), make([]int32, 5000)
	for name, loop := range map[string]func(best, row []int32, add int32){"vector": MinPlus, "portable": minPlus} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				loop(best, row, 1)
			}
		})
	}
}

// As in the auction, a call reads sixteen values, of which about a tenth are below the limit.
func BenchmarkBelow(b *testing.B) {
	const values, district = 1 << 16, 16
	rng := rand.New(rand.NewPCG(3, 3))
	low, far, out := make([]int64, values), make([]uint16, values), make([]int32, 0, district)
	for i := range low {
		low[i] = rng.Int64N(100)
	}
	for name, loop := range map[string]func([]int32, int32, []int64, []uint16, uint, int64) []int32{"vector": Below, "portable": below} {
		b.Run(name, func(b *testing.B) {
			for at := 0; b.Loop(); at = (at + district) % values {
				loop(out, 0, low[at:at+district], far[at:], 4, 10)
			}
		})
	}
}

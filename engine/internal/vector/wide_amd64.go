//go:build !purego

package vector

import (
	"slices"

	"golang.org/x/sys/cpu"
)

// Each function here does as many whole groups of eight as it can, with AVX2, and
// returns how many values that was.

func minPlusWide(best, row []int32, add int32) int {
	n := len(best) &^ 7
	if n == 0 || !cpu.X86.HasAVX2 {
		return 0
	}
	minPlusAVX2(&best[0], &row[0], n, add)
	return n
}

//go:noescape
func minPlusAVX2(best, row *int32, n int, add int32)

func belowWide(out []int32, first int32, low []int64, far []uint16, shift uint, limit int64) ([]int32, int) {
	n := len(low) &^ 7
	if n == 0 || !cpu.X86.HasAVX2 {
		return out, 0
	}
	out = slices.Grow(out, n)
	found := belowAVX2(&out[:len(out)+1][len(out)], &low[0], &far[0], n, shift, limit, int(first))
	return out[:len(out)+found], n
}

//go:noescape
func belowAVX2(out *int32, low *int64, far *uint16, n int, shift uint, limit int64, first int) int

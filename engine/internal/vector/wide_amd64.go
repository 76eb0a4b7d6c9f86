//go:build !purego

package vector

import "golang.org/x/sys/cpu"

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

//go:build !amd64 || purego

package vector

func minPlusWide(_, _ []int32, _ int32) int { return 0 }

func belowWide(out []int32, _ int32, _ []int64, _ []uint16, _ uint, _ int64) ([]int32, int) {
	return out, 0
}

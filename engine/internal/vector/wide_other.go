//go:build !amd64 || purego

package vector

func minPlusWide(_, _ []int32, _ int32) int { return 0 }

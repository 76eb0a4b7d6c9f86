// Package vector has the few loops that are worth vector instructions. Each has a
// portable version that gives the same answers, and that handles what is left over.
// The benchmarks of this package time the two side by side.
package vector

// MinPlus lowers each best[i] to add + row[i], where that is less. No value may be
// negative, and row must be as long as best.
func MinPlus(best, row []int32, add int32) {
	done := minPlusWide(best, row[:len(best)], add)
	minPlus(best[done:], row[done:], add)
}

func minPlus(best, row []int32, add int32) {
	for i := range best {
		best[i] = int32(min(uint32(best[i]), uint32(add)+uint32(row[i])))
	}
}

// Below appends to out first+i for each i for which low[i] + far[i]<<shift is less than limit.
// No sum may overflow, and far must be as long as low.
func Below(out []int32, first int32, low []int64, far []uint16, shift uint, limit int64) []int32 {
	out, done := belowWide(out, first, low, far[:len(low)], shift, limit)
	return below(out, first+int32(done), low[done:], far[done:], shift, limit)
}

func below(out []int32, first int32, low []int64, far []uint16, shift uint, limit int64) []int32 {
	for i := range low {
		if low[i]+int64(far[i])<<shift < limit {
			out = append(out, first+int32(i))
		}
	}
	return out
}

// One returns 1 for true and 0 for false. It compiles to no branch, for loops whose tests cannot be predicted.
func One(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Package vector has the few loops that are worth vector instructions. Each has a
// portable version that gives the same answers, and that handles what is left over.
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

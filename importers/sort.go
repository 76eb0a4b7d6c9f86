package importers

import (
	"cmp"
	"slices"

	"example.com/replay"
)

type timeKey struct {
	time replay.Time
	ride int
}

// sortByTime is a stable radix sort.
func sortByTime(keys []timeKey) []timeKey {
	const bits, mask = 11, 1<<11 - 1
	byTime := func(a, b timeKey) int { return cmp.Compare(a.time, b.time) }
	if slices.IsSortedFunc(keys, byTime) {
		return keys
	}
	first, last := slices.MinFunc(keys, byTime).time, slices.MaxFunc(keys, byTime).time
	sorted := make([]timeKey, len(keys))
	for shift := 0; (last-first)>>shift > 0; shift += bits {
		var next [mask + 2]int
		for _, key := range keys {
			next[(key.time-first)>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, key := range keys {
			digit := (key.time - first) >> shift & mask
			sorted[next[digit]] = key
			next[digit]++
		}
		keys, sorted = sorted, keys
	}
	return keys
}

package queue

// HighestFirst is a heap of rides.
type HighestFirst []int32

func (h HighestFirst) Len() int           { return len(h) }
func (h HighestFirst) Less(i, j int) bool { return h[i] > h[j] }
func (h HighestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *HighestFirst) Push(ride any)     { *h = append(*h, ride.(int32)) }

func (h *HighestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

package queue

// HighestFirst is a heap for package container/heap, with its highest number on top.
type HighestFirst []int32

func (h HighestFirst) Len() int           { return len(h) }
func (h HighestFirst) Less(i, j int) bool { return h[i] > h[j] }
func (h HighestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

// Push is for heap.Push to call.
func (h *HighestFirst) Push(number any) { *h = append(*h, number.(int32)) }

// Pop is for heap.Pop to call.
func (h *HighestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

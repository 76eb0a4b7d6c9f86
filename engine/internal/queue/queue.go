// Package queue has the priority queues of shortest paths and of the simulator.
package queue

// Queue yields items in order of distance, none of which may lie below the last
// one yielded. Ties with that one are common, and bypass the heap.
type Queue struct {
	current int64
	ties    []int32
	head    int
	heap    []entry
}

type entry struct {
	distance int64
	item     int32
}

// Reset empties the queue.
func (q *Queue) Reset() { q.ResetAt(0) }

// ResetAt empties the queue, for distances that begin at some other value than 0.
func (q *Queue) ResetAt(least int64) {
	q.current = least
	q.ties = q.ties[:0]
	q.head = 0
	q.heap = q.heap[:0]
}

// HasWithin reports whether any item has at most some distance.
func (q *Queue) HasWithin(distance int64) bool {
	if q.head < len(q.ties) {
		return q.current <= distance
	}
	return len(q.heap) > 0 && q.heap[0].distance <= distance
}

// Push adds an item.
func (q *Queue) Push(item int32, distance int64) {
	if distance == q.current {
		q.ties = append(q.ties, item)
		return
	}
	q.heap = append(q.heap, entry{})
	i := len(q.heap) - 1
	for i > 0 && q.heap[(i-1)/2].distance > distance {
		q.heap[i] = q.heap[(i-1)/2]
		i = (i - 1) / 2
	}
	q.heap[i] = entry{distance, item}
}

// Pop removes a nearest item, if there is any.
func (q *Queue) Pop() (item int32, distance int64, ok bool) {
	if q.head < len(q.ties) {
		q.head++
		return q.ties[q.head-1], q.current, true
	}
	if len(q.heap) == 0 {
		return 0, 0, false
	}
	top := q.heap[0]
	last := q.heap[len(q.heap)-1]
	heap := q.heap[:len(q.heap)-1]
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= last.distance {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	q.heap[i] = last
	q.heap = heap
	q.current = top.distance
	return top.item, top.distance, true
}

// Package leastfleet finds the fewest taxis that can serve every ride.
//
// Each taxi serves a sequence of rides that can follow each other, so the least fleet is a least
// cover of the rides by paths. That is the number of rides, less a largest matching of rides to
// rides that they can follow (Vazifeh, Santi, Resta, Strogatz and Ratti, "Addressing the minimum
// fleet problem in on-demand urban mobility", Nature, 2018). Unlike that paper, we put no cap on
// a taxi's idle time.
//
// The matching grows by one augmenting path for each ride. For n rides that takes O(n³) time at
// worst. On real logs it is close to linear, since most rides find an idle taxi at once, and
// most other paths stay in the recent past. Where approaches take no time, it is O(n log n).
package leastfleet

import (
	"container/heap"
	"context"
	"slices"
	"sort"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/queue"
	"example.com/replay/engine/metric"
)

// none stands for no ride.
const none = -1

// MostAtOnce returns the most rides that are under way at the time of a pickup. That
// is the least fleet if approaches take no time.
func MostAtOnce(slots []replay.Slot) (most int) {
	endBefore := make([]int32, len(slots)+1) // how many rides end between each pickup and the one before
	underWay := 0
	for i, slot := range slots {
		missed := replay.Model{}.Missed(slot.Free, slots[i+1:])
		endBefore[i+1+missed]++
		underWay += 1 - int(endBefore[i])
		most = max(most, underWay)
	}
	return most
}

// Find returns the least fleet for a problem that has no taxis.
func Find(ctx context.Context, ground metric.Ground, p *problem.Problem) (int, error) {
	if !p.Model.IsStreet() {
		return MostAtOnce(p.Slots), nil
	}
	n := len(p.Requests)
	m := &matching{
		Problem:  p,
		ground:   ground,
		previous: slices.Repeat([]int32{none}, n),
		next:     slices.Repeat([]int32{none}, n),
		crowded:  make([]bool, n),
		wantedBy: make([]int32, n),
	}
	underWay := p.ByFreeTime()
	for ride := range int32(n) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for len(underWay) > 0 && p.MayServe(underWay[0], 0, int(ride)) {
			m.idle = append(m.idle, underWay[0])
			m.searchable = append(m.searchable, underWay[0])
			underWay = underWay[1:]
		}
		m.add(ride)
	}
	return check.Fleet(ctx, ground, p, m.previous, m.crowded)
}

// matching stays a largest one as rides are added in order.
type matching struct {
	*problem.Problem
	ground metric.Ground
	// For each ride, the one that its taxi served before, and the one that it serves next.
	previous, next []int32

	// Rides that have ended, in the order of their ends. The idle ones have no next ride.
	idle, searchable []int32
	// A search that fails has found rides that are too many for the rides they can follow.
	// It marks the first kind as crowded. The second kind is of no use to any later search,
	// and ceases to be searchable.
	crowded []bool

	// The state of the current search.
	wantedBy  []int32 // by ride: the ride that would take its taxi over
	unvisited []int32 // rides whose taxi nobody has asked for yet
	reached   []int32 // rides that would have to give up their taxi
	frontier  queue.HighestFirst
}

func (m *matching) canFollow(ride, earlier int32) bool {
	if earlier >= ride {
		return false
	}
	approach := m.ground.Distance(m.Requests[earlier].Dropoff, m.Requests[ride].Pickup)
	return m.Model.MayServe(m.Slots[earlier].Free, approach, m.Slots[ride])
}

// endedBy returns how many of some rides, which are in the order of their ends, have ended by a ride's pickup.
func (m *matching) endedBy(rides []int32, ride int32) int {
	return sort.Search(len(rides), func(i int) bool { return m.Slots[rides[i]].Free > m.Slots[ride].Pickup })
}

// add finds a ride a taxi, if any rearrangement allows that. It searches the rides that
// ended last, and then ever more of the past.
func (m *matching) add(ride int32) {
	const firstSearch, growth = 2048, 4 // rides
	if m.takeIdle(ride) {
		return
	}
	for recent := firstSearch; ; recent *= growth {
		first := max(0, len(m.searchable)-recent)
		if m.augment(ride, m.searchable[first:]) {
			return
		}
		if first == 0 {
			break
		}
	}
	for _, r := range m.reached {
		m.crowded[r] = true
	}
	m.searchable = append(m.searchable[:0], m.unvisited...)
}

// takeIdle gives a ride the taxi that became idle last, of those that get to it in time.
// It reports whether there is one.
func (m *matching) takeIdle(ride int32) bool {
	for i := m.endedBy(m.idle, ride) - 1; i >= 0; i-- {
		earlier := m.idle[i]
		if m.canFollow(ride, earlier) {
			m.idle = slices.Delete(m.idle, i, i+1)
			m.rematch(ride, earlier)
			return true
		}
	}
	return false
}

// rematch lets a ride follow an earlier one. The ride that wanted its old taxi then gets that,
// and so on back along the augmenting path, up to the ride that had none.
func (m *matching) rematch(ride, earlier int32) {
	for {
		released := m.previous[ride]
		m.previous[ride] = earlier
		m.next[earlier] = ride
		if released == none {
			return
		}
		ride = m.wantedBy[released]
		earlier = released
	}
}

// augment looks for an augmenting path: a sequence of rides from origin on, each of which can
// take the next one's taxi, up to one that can take an idle taxi. It asks only for the taxis
// that come from some candidate rides, and reports whether it found a path.
func (m *matching) augment(origin int32, candidates []int32) bool {
	m.unvisited = append(m.unvisited[:0], candidates...)
	m.reached = append(m.reached[:0], origin)
	m.frontier = append(m.frontier[:0], origin)
	for len(m.frontier) > 0 {
		ride := heap.Pop(&m.frontier).(int32)
		// The rides that stay unvisited are packed toward the end of the list, from kept on.
		kept := m.endedBy(m.unvisited, ride)
		for i := kept - 1; i >= 0; i-- {
			earlier := m.unvisited[i]
			if !m.canFollow(ride, earlier) {
				kept--
				m.unvisited[kept] = earlier
				continue
			}
			m.wantedBy[earlier] = ride
			displaced := m.next[earlier]
			if m.takeIdle(displaced) {
				return true
			}
			m.reached = append(m.reached, displaced)
			heap.Push(&m.frontier, displaced)
		}
		m.unvisited = m.unvisited[kept:]
	}
	return false
}

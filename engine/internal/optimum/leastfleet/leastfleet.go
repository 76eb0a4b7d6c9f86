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

// MostAtOnce returns the most rides that are under way at the time of a pickup. That
// is the least fleet if approaches take no time.
func MostAtOnce(model replay.Model, slots []replay.Slot) (most int) {
	endBefore := make([]int32, len(slots)+1) // rides that end just before each pickup
	underWay := 0
	for i, slot := range slots {
		endBefore[i+1+model.Missed(slot.Free, slots[i+1:])]++
		underWay += 1 - int(endBefore[i])
		most = max(most, underWay)
	}
	return most
}

// Find returns the fewest taxis that can serve all rides of a problem that has
// none: the rides, less a largest matching of rides to rides that they can follow.
func Find(ctx context.Context, ground metric.Ground, p *problem.Problem) (int, error) {
	if !p.Model.IsStreet() {
		return MostAtOnce(p.Model, p.Slots), nil
	}
	n := len(p.Requests)
	none := slices.Repeat([]int32{nobody}, n)
	m := &matcher{Problem: p, ground: ground, before: none, next: slices.Clone(none), taker: make([]int32, n), stuck: make([]bool, n)}
	ending := p.ByFreeTime()
	for ride := range int32(n) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for len(ending) > 0 && p.MayServe(ending[0], 0, int(ride)) {
			m.idle = append(m.idle, ending[0])
			m.open = append(m.open, ending[0])
			ending = ending[1:]
		}
		m.add(ride)
	}
	return check.Fleet(ctx, ground, p, m.before, m.stuck)
}

// matcher keeps a largest matching as rides are added in order.
type matcher struct {
	*problem.Problem
	ground       metric.Ground
	before, next []int32 // by ride: the one that its taxi served before, and serves next

	// Rides that have ended, by when: those that none follows, and those that a search may still use.
	idle, open []int32
	// A search that fails finds rides that are too many for the rides they can follow.
	// No later search gains by either kind, so they become stuck, and cease to be open.
	stuck []bool

	taker   []int32 // by ride: the one that would follow it in the current search
	unseen  []int32
	reached []int32
	waiting queue.HighestFirst
}

func (m *matcher) canFollow(ride, earlier int32) bool {
	return earlier < ride && m.Model.MayServe(m.Slots[earlier].Free, m.ground.Distance(m.Requests[earlier].Dropoff, m.Requests[ride].Pickup), m.Slots[ride])
}

// endedBy returns how many of some rides, which are in the order of their ends, have ended by a ride's pickup.
func (m *matcher) endedBy(rides []int32, ride int32) int {
	return sort.Search(len(rides), func(i int) bool { return m.Slots[rides[i]].Free > m.Slots[ride].Pickup })
}

// add finds a ride a taxi, if any rearrangement allows that. It looks at the recent past first.
func (m *matcher) add(ride int32) {
	if m.takeIdle(ride) {
		return
	}
	for recent := 2048; !m.search(ride, m.open[max(0, len(m.open)-recent):]); recent *= 4 {
		if recent >= len(m.open) {
			for _, r := range m.reached {
				m.stuck[r] = true
			}
			m.open = append(m.open[:0], m.unseen...)
			return
		}
	}
}

// takeIdle gives a ride the taxi that became idle last, of those that get to it. Whoever
// wanted the ride's old taxi then has it, and so on.
func (m *matcher) takeIdle(ride int32) bool {
	for i := m.endedBy(m.idle, ride) - 1; i >= 0; i-- {
		earlier := m.idle[i]
		if !m.canFollow(ride, earlier) {
			continue
		}
		m.idle = slices.Delete(m.idle, i, i+1)
		for {
			m.next[earlier] = ride
			earlier, m.before[ride] = m.before[ride], earlier
			if earlier == nobody {
				return true
			}
			ride = m.taker[earlier]
		}
	}
	return false
}

// search looks for a chain of rides, each of which can take the next one's taxi, up to
// one that can take an idle taxi. It uses only the taxis that come from some rides.
func (m *matcher) search(origin int32, from []int32) bool {
	m.unseen = append(m.unseen[:0], from...)
	m.reached = append(m.reached[:0], origin)
	m.waiting = append(m.waiting[:0], origin)
	for len(m.waiting) > 0 {
		ride := heap.Pop(&m.waiting).(int32)
		kept := m.endedBy(m.unseen, ride)
		for i := kept - 1; i >= 0; i-- {
			earlier := m.unseen[i]
			if !m.canFollow(ride, earlier) {
				kept--
				m.unseen[kept] = earlier
				continue
			}
			m.taker[earlier] = ride
			if m.takeIdle(m.next[earlier]) {
				return true
			}
			m.reached = append(m.reached, m.next[earlier])
			heap.Push(&m.waiting, m.next[earlier])
		}
		m.unseen = m.unseen[kept:]
	}
	return false
}

const nobody = -1

package auction

import (
	"container/heap"
	"context"
	"slices"

	"example.com/replay/engine/internal/queue"
)

// lift takes a plan that is optimal when a lost ride costs the market's loss, and its
// prices. If no plan loses fewer rides, it makes them the prices for a loss that is dearer
// than any plan, and reports true. An auction for such a loss would take many more rounds.
//
// It gives each supply a level: how many more rides one more taxi there would serve. Those
// are the prices for the problem in which only lost rides cost anything, and any multiple
// of them may be added.
func (m *market) lift(ctx context.Context, prices []int64, plan []int32, dearer int64) (bool, error) {
	loss := m.loss << m.fine
	highest := slices.Max(prices)/loss + 2 // levels rise for ever if a ride is lost needlessly
	if dearer == m.loss {
		highest = int64(len(plan))
	} else if highest > highestPrice/dearer {
		return false, ErrOverflow
	}
	m.setPrices(make([]int64, len(prices)), 0)
	waiting, isWaiting := queue.HighestFirst{}, make([]bool, len(plan))
	wait := func(ride int32) {
		if !isWaiting[ride] {
			isWaiting[ride] = true
			heap.Push(&waiting, ride)
		}
	}
	for ride, supply := range plan {
		if m.lotOf[supply] == m.own(int32(ride)) {
			wait(int32(ride))
		}
	}
	for len(waiting) > 0 {
		ride := heap.Pop(&waiting).(int32)
		isWaiting[ride] = false
		held := m.lotOf[plan[ride]]
		level := m.least[held]
		if held == m.own(ride) {
			level += loss
		}
		if level/loss > highest || ctx.Err() != nil {
			return false, ctx.Err()
		}
		for _, o := range m.offersBelow(ride, level) {
			due := level
			if o.lot == m.own(ride) {
				due -= loss
			}
			for at := o.lot; m.least[at] < due; at-- {
				if m.lots[at].holder == m.depot() {
					return false, nil
				}
				m.least[at] = due
				wait(m.lots[at].holder)
			}
		}
	}
	for supply, at := range m.lotOf {
		prices[supply] = prices[supply]>>m.fine + m.least[at]/loss*(dearer-m.loss)
	}
	m.loss, m.fine = dearer, 0
	return true, nil
}

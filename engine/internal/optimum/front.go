package optimum

import (
	"cmp"
	"slices"

	"example.com/replay/engine/metric"
)

// front is the hubs that a pickup could want to draw on. A hub whose price is
// at least another's plus the drive from there to it is never the cheapest, by
// the triangle inequality. What remains is a few hubs for each taxi, however
// many places and rides there are.
type front struct {
	ground  metric.Ground
	placeOf []int32 // by hub

	hubs, places []int32
	prices       []int64
	slots        []int32 // by hub: its position in the lists above, plus 1
	distances    []int64 // from the hubs to the latest pickup
	asked        int     // pickups since the last pruning
}

// pick is a hub, and what a pickup would pay for it.
type pick struct {
	hub             int32
	distance, total int64
}

func newFront(ground metric.Ground, placeOf []int32) *front {
	return &front{ground: ground, placeOf: placeOf, slots: make([]int32, len(placeOf)), distances: make([]int64, len(placeOf))}
}

func (f *front) clear() {
	for _, hub := range f.hubs {
		f.slots[hub] = 0
	}
	f.hubs, f.places, f.prices, f.asked = f.hubs[:0], f.places[:0], f.prices[:0], 0
}

// add offers a supply at a hub.
func (f *front) add(hub int32, price int64) {
	if slot := f.slots[hub]; slot != 0 {
		f.prices[slot-1] = min(f.prices[slot-1], price)
		return
	}
	f.hubs, f.places, f.prices = append(f.hubs, hub), append(f.places, f.placeOf[hub]), append(f.prices, price)
	f.slots[hub] = int32(len(f.hubs))
}

// cheapest fills picks, up to its capacity, with the best hubs for a pickup, the
// best first.
func (f *front) cheapest(pickup int32, picks []pick) []pick {
	if f.asked++; 2*f.asked > len(f.hubs)+32 {
		f.prune()
	}
	distances := f.distances[:len(f.hubs)]
	metric.DistancesTo(f.ground, f.places, pickup, distances)
	picks, limit := picks[:0], int64(unreached)
	for i, price := range f.prices {
		total := price + distances[i]
		if total >= limit {
			continue
		}
		picks = picks[:min(len(picks)+1, cap(picks))]
		at := len(picks) - 1
		for ; at > 0 && picks[at-1].total > total; at-- {
			picks[at] = picks[at-1]
		}
		if picks[at] = (pick{f.hubs[i], distances[i], total}); len(picks) == cap(picks) {
			limit = picks[len(picks)-1].total
		}
	}
	return picks
}

// prune drops the hubs that others make useless. It takes quadratic time, so it
// runs once in as many pickups as there are hubs, give or take a factor.
func (f *front) prune() {
	all := make([]pick, len(f.hubs))
	for i, hub := range f.hubs {
		all[i] = pick{hub: hub, total: f.prices[i]}
	}
	slices.SortFunc(all, func(a, b pick) int { return cmp.Or(cmp.Compare(a.total, b.total), int(a.hub-b.hub)) })
	f.clear()
	for _, p := range all {
		if p.total == 0 || !f.undercut(p) {
			f.add(p.hub, p.total)
		}
	}
}

func (f *front) undercut(p pick) bool {
	const batch = 64
	for first := 0; first < len(f.places); first += batch {
		places := f.places[first:min(first+batch, len(f.places))]
		metric.DistancesTo(f.ground, places, f.placeOf[p.hub], f.distances)
		for i := range places {
			if f.prices[first+i]+f.distances[i] <= p.total {
				return true
			}
		}
	}
	return false
}

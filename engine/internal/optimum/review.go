package optimum

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// missingPort is one that a pickup lacks, and should have.
type missingPort struct {
	ride, hub, node int32
	distance        int64
}

// review brings the ports of the rides from first to end up to date with the
// prices, swapping the worst for better ones. It looks only at the supplies
// that are likely to matter, since it need not be exact. It reports whether
// over 2% of the oldest quarter of these rides were still paying too much.
func (g groundFlow[L]) review(ctx context.Context, first, end int) (unsettled bool, err error) {
	g.past.clear()
	offerEarlier := func(supply int32) {
		if int(g.timeline.ready[supply]) < first {
			g.past.add(g.hubOf[supply], g.supplyPrice(supply))
		}
	}
	for _, supply := range g.idle {
		offerEarlier(supply)
	}
	for _, t := range g.terminals[pickups][first:end] {
		offerEarlier(g.supplyAt(t.used.other))
	}
	for i := max(0, first-5*len(g.idle)); i < first; i++ {
		for _, supply := range g.timeline.before(i) {
			offerEarlier(supply)
		}
	}
	oldest, overpaying := (end-first)/4, 0
	missing, err := g.survey(ctx, first, end, func(ride int32, least int64) bool {
		if int(ride) < first+oldest && least < g.paid(ride) {
			overpaying++
		}
		return true
	})
	if err != nil {
		return false, err
	}
	return overpaying > oldest/50, g.mend(ctx, missing, func(ride int32, ports int) {
		t := &g.terminals[pickups][ride]
		for int(t.end-t.first)+ports > groundPorts {
			g.dropWorst(ride)
		}
	})
}

// audit returns, for each ride, the least price plus distance among all the
// supplies that are ready for it. If any ride pays more, it adds ports, mends
// the flow and reports false. It drops none, so repeating it comes to an end.
func (g groundFlow[L]) audit(ctx context.Context) (cheapest []int64, clean bool, err error) {
	g.past.clear()
	cheapest = make([]int64, len(g.problem.Requests))
	missing, err := g.survey(ctx, 0, len(cheapest), func(ride int32, least int64) bool {
		cheapest[ride] = least
		return least < g.paid(ride)
	})
	if err != nil {
		return nil, false, err
	}
	return cheapest, len(missing) == 0, g.mend(ctx, missing, func(ride int32, ports int) { g.reserve(pickups, ride, ports) })
}

// survey goes through some rides in order, and finds the best hubs for each. If
// wanted says so, given the least total, it lists those that the ride lacks.
func (g groundFlow[L]) survey(ctx context.Context, first, end int, wanted func(ride int32, least int64) bool) (missing []missingPort, err error) {
	picks := make([]pick, surveyPorts)
	for ride := int32(first); int(ride) < end; ride++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, supply := range g.timeline.before(int(ride)) {
			g.past.add(g.hubOf[supply], g.supplyPrice(supply))
		}
		if picks = g.past.cheapest(g.problem.Requests[ride].Pickup, picks); len(picks) == 0 || !wanted(ride, picks[0].total) {
			continue
		}
		t := &g.terminals[pickups][ride]
		for _, p := range picks {
			c := &g.chains[p.hub]
			if !slices.ContainsFunc(g.choices[t.first:t.end], func(q port[L]) bool { return c.first <= q.other && q.other < c.end }) {
				missing = append(missing, missingPort{ride, p.hub, g.nodeFor(c, ride), p.distance})
			}
		}
	}
	return missing, nil
}

// mend adds ports, and restores an optimal flow after those of each ride.
func (g groundFlow[L]) mend(ctx context.Context, missing []missingPort, makeRoom func(ride int32, ports int)) error {
	for len(missing) > 0 {
		ride, count := missing[0].ride, 1
		for count < len(missing) && missing[count].ride == ride {
			count++
		}
		makeRoom(ride, count)
		for _, m := range missing[:count] {
			g.attach(pickups, ride, m.hub, m.node, m.distance)
		}
		if err := cmp.Or(g.reconsider(ride), ctx.Err()); err != nil {
			return err
		}
		missing = missing[count:]
	}
	return nil
}

// dropWorst takes from a pickup the dearest port that it does not use.
func (g groundFlow[L]) dropWorst(ride int32) {
	t := &g.terminals[pickups][ride]
	worst, most := int32(-1), int64(math.MinInt64)
	for i := t.first; i < t.end; i++ {
		if p := g.choices[i]; p.other != t.used.other && g.nodes[p.other].price+int64(p.cost) > most {
			worst, most = i, g.nodes[p.other].price+int64(p.cost)
		}
	}
	g.detach(ride, g.hubOf[g.supplyAt(g.choices[worst].other)], worst)
}

// supplyAt returns the one supply that enters at a node.
func (g groundFlow[L]) supplyAt(v int32) int32 { return g.portsOf(supplies, v, v)[0].other }

// nodeFor returns the latest node of a chain that is ready for a ride.
func (g groundFlow[L]) nodeFor(c *chain, ride int32) int32 {
	late := func(i int) bool { return g.timeline.ready[g.supplyAt(c.first+int32(i))] > ride }
	return c.first + int32(sort.Search(int(c.end-c.first), late)) - 1
}

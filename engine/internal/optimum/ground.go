package optimum

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"example.com/replay/engine/metric"
)

// These were tuned on real rides. More ports make each search slower, and
// fewer leave more to mend.
const (
	groundPorts   = 16 // of a pickup, until the audit adds to them
	surveyPorts   = 14 // the best ones, which a survey makes sure of
	groundRefresh = 30 // the size of a refresh for each idle taxi
)

// GroundSolver is a problem on any metric, sized up but not yet solved.
//
// Each place is a hub, and a pickup may draw on any, which would be an arc for
// each ride and place. So a pickup gets ports only at the hubs that look best
// when it arrives, and these are reviewed as prices change. In the end an audit
// of all supplies finds the pickups that the prices would send elsewhere. They
// get those ports and the flow is mended, until an audit finds none. That last
// audit is the proof of optimality.
type GroundSolver struct {
	problem  *Problem
	ground   metric.Ground
	timeline timeline
	hubOf    []int32 // by supply
	placeOf  []int32 // by hub
	sizes    []chainSize
	span     int64
}

// OnGround prepares to solve a problem whose places are those of ground.
func OnGround(ground metric.Ground, p *Problem) *GroundSolver {
	s := &GroundSolver{problem: p, ground: ground, timeline: newTimeline(p), hubOf: make([]int32, p.supplies())}
	hubs := map[int32]int32{}
	var inward, outward int64 // no approach is longer than a drive by way of the first start
	for supply := range int32(len(s.hubOf)) {
		place := p.place(supply)
		hub, ok := hubs[place]
		if !ok {
			hub = int32(len(hubs))
			hubs[place], s.placeOf, s.sizes = hub, append(s.placeOf, place), append(s.sizes, chainSize{})
			inward = max(inward, ground.Distance(place, p.Start[0]))
		}
		size := &s.sizes[hub]
		s.hubOf[supply], size.nodes = hub, size.nodes+1
		size.ports = [2]int{supplies: size.nodes, pickups: size.nodes * (groundPorts + 4) * len(p.Requests) / p.supplies()}
	}
	for _, r := range p.Requests {
		outward = max(outward, ground.Distance(p.Start[0], r.Pickup))
	}
	s.span = 2 * max(inward, outward)
	return s
}

// Memory returns about how many bytes Solve needs, with room for more ports.
func (s *GroundSolver) Memory() int64 {
	return footprint(s.problem, totalSize(s.sizes), s.span) * 3 / 2
}

// Solve returns the optimum.
func (s *GroundSolver) Solve(ctx context.Context) (*Solution, error) {
	if s.span <= math.MaxInt32 {
		return solveGround[int32](ctx, s)
	}
	return solveGround[int64](ctx, s)
}

func solveGround[L length](ctx context.Context, s *GroundSolver) (*Solution, error) {
	n, err := newNetwork[L](s.problem, s.sizes, s.span)
	if err != nil {
		return nil, err
	}
	n.floors = slices.Repeat([]int64{unreached}, s.problem.supplies()/floorBlock+1)
	g := groundFlow[L]{s, n, newFront(s.ground, s.placeOf), newFront(s.ground, s.placeOf)}
	if err := g.serveAll(ctx); err != nil {
		return nil, err
	}
	for {
		cheapest, clean, err := g.audit(ctx)
		if err != nil {
			return nil, err
		}
		if clean {
			return check(s.problem, s.ground, n.matching(), n.supplyPrices(), cheapest)
		}
	}
}

type groundFlow[L length] struct {
	*GroundSolver
	*network[L]
	present, past *front // for the latest ride, and for surveys
}

// serveAll adds the rides one by one. It reviews them in blocks of two rides
// for each idle taxi. The prices around a ride settle as it ages, so reviews
// that look twice as far back come half as often. The longest grows until the
// rides at its far end have settled.
func (g groundFlow[L]) serveAll(ctx context.Context) error {
	picks, blocks, top := make([]pick, groundPorts-1), []int{0}, 1
	for i := range g.problem.Requests {
		if err := cmp.Or(g.add(int32(i), picks), g.problem.tick(ctx, i)); err != nil {
			return err
		}
		if served := i + 1; served >= blocks[len(blocks)-1]+2*max(32, len(g.idle)) {
			level := min(bits.TrailingZeros(uint(len(blocks))), top)
			blocks = append(blocks, served)
			first := blocks[max(0, len(blocks)-1-(2<<level))]
			unsettled, err := g.review(ctx, first, served)
			if err != nil {
				return err
			}
			if level == top && unsettled {
				top++
			}
		}
	}
	return nil
}

// add serves one more ride, from the hubs that look best now.
func (g groundFlow[L]) add(ride int32, picks []pick) error {
	for _, supply := range g.timeline.before(int(ride)) {
		g.addSupply(supply, 2)
		g.addChoice(supplies, supply, pool, 0)     // mending may leave it idle again
		g.enter(supply, g.hubOf[supply], 0, false) // a later port may have to come between two supplies
		g.noteFloor(supply, g.nodes[pool].price)
		g.present.add(g.hubOf[supply], 0)
	}
	if len(g.idle) == 0 {
		return errNoTaxi
	}
	for slot, hub := range g.present.hubs {
		tail, _ := g.tail(hub)
		g.present.prices[slot] = g.price(tail)
	}
	g.reserve(pickups, ride, groundPorts)
	pickup := g.problem.Requests[ride].Pickup
	draw := func(hub int32, distance int64) {
		tail, _ := g.tail(hub)
		g.attach(pickups, ride, hub, tail, distance)
	}
	picks = g.present.cheapest(pickup, picks)
	for _, p := range picks {
		draw(p.hub, p.distance)
	}
	// A port at some idle taxi makes sure that the ride can be served.
	if hub := g.hubOf[g.idle[len(g.idle)-1]]; !slices.ContainsFunc(picks, func(p pick) bool { return p.hub == hub }) {
		draw(hub, g.ground.Distance(g.placeOf[hub], pickup))
	}
	return g.serve(ride, groundRefresh)
}

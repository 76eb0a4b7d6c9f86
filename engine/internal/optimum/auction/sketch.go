package auction

import (
	"cmp"
	"context"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/metric"
)

// sketch is a problem in which the supplies that lie close together have been moved to one centre.
//
// The first round's step is too large to tell such places apart, yet its work grows with their
// number. So it runs on the sketch. It only suggests prices, and no proof rests on them.
type sketch struct {
	problem *problem.Problem
	ground  sketchGround
	centres int
}

// newSketch returns nil if a sketch would not be much smaller than the problem. It also does if rides may be
// lost: a sketch would lose others, and small steps take very long to mend prices that are off by a penalty.
func (s *Solver) newSketch(ctx context.Context) (*sketch, error) {
	const reachInSteps = 0.4 // from a centre to its places, in steps of the first round; tuned on real rides
	const leastShrinkage = 3
	if s.problem.MayLose || s.supplyPlaces < s.placesForSketch {
		return nil, nil
	}
	reach := int64(reachInSteps * s.usualDrive / firstSteps)
	places := busiestSuppliesFirst(s.problem)
	centres, err := chooseCentres(ctx, s.ground, places, reach, len(places)/leastShrinkage)
	if centres == nil {
		return nil, err
	}

	g := sketchGround{ground: s.ground, radius: make([]int64, slices.Max(places)+1)}
	centreOf := make([]int32, len(g.radius))
	distances := make([]int64, len(centres))
	for _, place := range places {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		metric.DistancesTo(s.ground, centres, place, distances)
		nearest := slices.Min(distances)
		centre := centres[slices.Index(distances, nearest)]
		centreOf[place] = centre
		g.radius[centre] = max(g.radius[centre], nearest)
	}
	return &sketch{problem: moveSupplies(s.problem, centreOf), ground: g, centres: len(centres)}, nil
}

// busiestSuppliesFirst returns the distinct places of the supplies.
func busiestSuppliesFirst(p *problem.Problem) []int32 {
	counts := map[int32]int{}
	for supply := range int32(p.Supplies()) {
		counts[p.Place(supply)]++
	}
	places := p.SupplyPlaces()
	slices.SortStableFunc(places, func(a, b int32) int { return cmp.Compare(counts[b], counts[a]) })
	return places
}

// chooseCentres takes each place that is out of reach of those taken before it. It returns nil if that makes too many.
func chooseCentres(ctx context.Context, g metric.Ground, places []int32, reach int64, most int) ([]int32, error) {
	centres := []int32{places[0]}
	distances := make([]int64, len(places))
	for _, place := range places[1:] {
		fromCentres := distances[:len(centres)]
		metric.DistancesTo(g, centres, place, fromCentres)
		if slices.Min(fromCentres) > reach {
			centres = append(centres, place)
		}
		if len(centres) > most || ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return centres, nil
}

// moveSupplies returns a copy of a problem with each start and drop-off at its centre.
func moveSupplies(p *problem.Problem, centreOf []int32) *problem.Problem {
	moved := *p
	moved.Start = slices.Clone(p.Start)
	moved.Requests = slices.Clone(p.Requests)
	for taxi, place := range p.Start {
		moved.Start[taxi] = centreOf[place]
	}
	for ride, r := range p.Requests {
		moved.Requests[ride].Dropoff = centreOf[r.Dropoff]
	}
	return &moved
}

// sketchGround measures from the rim of a centre's places. No approach is then longer than
// the true one, so a fleet that serves every ride does so in the sketch too.
type sketchGround struct {
	ground metric.Ground
	radius []int64 // by place: the longest way from a centre to one of its places
}

func (g sketchGround) fromRim(from int32, distance int64) int64 {
	if int(from) >= len(g.radius) {
		return distance
	}
	return max(0, distance-g.radius[from])
}

func (g sketchGround) Distance(from, to int32) int64 {
	return g.fromRim(from, g.ground.Distance(from, to))
}

func (g sketchGround) Distances(from int32, to []int32, out []int64) {
	g.ground.Distances(from, to, out)
	for i := range to {
		out[i] = g.fromRim(from, out[i])
	}
}

func (g sketchGround) DistancesTo(from []int32, to int32, out []int64) {
	metric.DistancesTo(g.ground, from, to, out)
	for i, place := range from {
		out[i] = g.fromRim(place, out[i])
	}
}

// headStart is what the round on a sketch hands on to those on the problem itself.
type headStart struct {
	lots []lot // by supply, each at the least price up to it
	gain float64
}

func (a *auction) headStart() *headStart {
	h := &headStart{lots: make([]lot, len(a.lotOf)), gain: a.gain}
	for supply, at := range a.lotOf {
		h.lots[supply] = a.lots[at]
		h.lots[supply].price = a.least[at]
	}
	return h
}

// takeOver goes on from a head start. The next round builds the index for its prices.
func (a *auction) takeOver(h *headStart) {
	for supply, at := range a.lotOf {
		a.lots[at] = h.lots[supply]
	}
	a.gain = h.gain
}

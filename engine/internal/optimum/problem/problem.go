// Package problem states what the optimum's solvers are given, and what they return.
//
// A supply is a taxi at a place, from some time on: either a taxi's start, or the drop-off of
// a ride. A plan gives each ride a supply of its own.
package problem

import (
	"cmp"
	"errors"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/metric"
)

// ErrNoTaxi reports a problem with too few taxis, in which no ride may be lost.
var ErrNoTaxi = errors.New("a ride finds no idle taxi")

// Problem is a sequence of rides and a fleet to serve it.
//
// With k taxis, supply t < k is the start of taxi t, and supply k+i is the drop-off of ride i.
type Problem struct {
	Model     replay.Model
	Start     []int32       // each taxi's place
	StartFree []replay.Time // when each taxi is first free; nil if all always are
	Requests  []replay.Request
	Slots     []replay.Slot // one for each request
	// MayLose allows rides to be lost. The optimum then loses as few as it can.
	MayLose bool
	// Gap is by how many percent a plan may drive more than the optimum; 0 asks for the optimum itself.
	// It never allows a plan to lose more rides.
	Gap float64
	// Cores is the pool whose idle cores the solver may borrow; nil for none.
	Cores *cores.Pool
	// Progress, if not nil, is told what the solver is doing, and how much more it has
	// done. The whole work has as many parts as there are rides.
	Progress func(phase string, parts int)
}

// Solution is an assignment that is proven to be optimal, or within the problem's gap.
type Solution struct {
	Cost       int64
	LowerBound int64 // no plan that serves as many rides costs less
	replay.Assignment
}

// Accepts reports whether a lower bound proves a cost to be within the gap.
func (p *Problem) Accepts(cost, lowerBound int64) bool {
	return lowerBound >= 0 && float64(cost-lowerBound)*100 <= p.Gap*float64(lowerBound)
}

// LongestApproach returns a length that no approach exceeds: the longest way from
// a supply to the first pickup, plus the longest from there to another pickup.
func (p *Problem) LongestApproach(ground metric.Ground) int64 {
	via := p.Requests[0].Pickup
	var inward, outward int64
	for _, place := range p.SupplyPlaces() {
		inward = max(inward, ground.Distance(place, via))
	}
	for _, r := range p.Requests {
		outward = max(outward, ground.Distance(via, r.Pickup))
	}
	return inward + outward
}

// Supplies returns how many supplies there are.
func (p *Problem) Supplies() int { return len(p.Start) + len(p.Requests) }

// Place returns where a supply is.
func (p *Problem) Place(supply int32) int32 {
	if int(supply) < len(p.Start) {
		return p.Start[supply]
	}
	return p.Requests[int(supply)-len(p.Start)].Dropoff
}

// Available returns the first ride that comes after a supply in the trace, and the time from
// which the supply is free.
func (p *Problem) Available(supply int32) (nextRide int, free replay.Time) {
	if ride := int(supply) - len(p.Start); ride >= 0 {
		return ride + 1, p.Slots[ride].Free
	}
	if p.StartFree != nil {
		return 0, p.StartFree[supply]
	}
	return 0, replay.Always
}

// MayServe reports whether a supply with an approach of some length gets to a ride in time.
func (p *Problem) MayServe(supply int32, approach int64, ride int) bool {
	nextRide, free := p.Available(supply)
	return nextRide <= ride && p.Model.MayServe(free, approach, p.Slots[ride])
}

// SupplyPlaces returns the distinct places of the supplies, in order.
func (p *Problem) SupplyPlaces() (places []int32) {
	var seen []bool // by place
	for supply := range int32(p.Supplies()) {
		place := p.Place(supply)
		if missing := int(place) + 1 - len(seen); missing > 0 {
			seen = append(seen, make([]bool, missing)...)
		}
		if !seen[place] {
			seen[place] = true
			places = append(places, place)
		}
	}
	slices.Sort(places)
	return places
}

// ByFreeTime returns the supplies by the time at which they are free, and then by number.
func (p *Problem) ByFreeTime() []int32 {
	supplies := make([]int32, p.Supplies())
	for i := range supplies {
		supplies[i] = int32(i)
	}
	slices.SortFunc(supplies, func(a, b int32) int {
		_, first := p.Available(a)
		_, second := p.Available(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	return supplies
}

// Package problem states what the optimum's solvers are given, and what they return.
//
// A supply is a taxi at a place, from some time on: either a taxi's start, or the drop-off of
// a ride. A plan gives each ride a supply of its own.
package problem

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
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
	// Cores is the pool whose idle cores the solver may borrow; nil for none.
	Cores *cores.Pool
	// Progress, if not nil, is told what the solver is doing, and how much more it has
	// done. The whole work has as many parts as there are rides.
	Progress func(phase string, parts int)
}

// Solution is an optimal assignment.
type Solution struct {
	Cost int64
	replay.Assignment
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
func (p *Problem) SupplyPlaces() []int32 {
	places := map[int32]bool{}
	for supply := range int32(p.Supplies()) {
		places[p.Place(supply)] = true
	}
	return slices.Sorted(maps.Keys(places))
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

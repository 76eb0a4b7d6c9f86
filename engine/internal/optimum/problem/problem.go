// Package problem states what the optimum's solvers are given, and what they return.
package problem

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
)

// Problem is a sequence of rides and a fleet to serve it.
//
// Its supplies are numbered with the taxis' starts first: supply k+i is the
// drop-off of ride i.
type Problem struct {
	Model     replay.Model
	Start     []int32       // each taxi's place
	StartFree []replay.Time // when each taxi is first free; nil if all always are
	Requests  []replay.Request
	Slots     []replay.Slot // one for each request
	// MayLose allows rides to be lost. The optimum then loses as few as it can.
	MayLose bool
	Cores   *cores.Pool // whose idle cores the solver may borrow; nil for none
	// Progress, if not nil, is told what the solver is doing, and how much more it has
	// done, in parts of which there are as many as rides.
	Progress func(phase string, parts int)
}

// Solution is an optimal assignment.
type Solution struct {
	Cost int64
	replay.Assignment
}

func (p *Problem) Supplies() int { return len(p.Start) + len(p.Requests) }

func (p *Problem) Place(supply int32) int32 {
	if int(supply) < len(p.Start) {
		return p.Start[supply]
	}
	return p.Requests[int(supply)-len(p.Start)].Dropoff
}

// After returns the ride that follows a supply in the trace, and when the supply is free.
func (p *Problem) After(supply int32) (next int, free replay.Time) {
	switch ride := int(supply) - len(p.Start); {
	case ride >= 0:
		return ride + 1, p.Slots[ride].Free
	case p.StartFree != nil:
		return 0, p.StartFree[supply]
	}
	return 0, replay.Always
}

func (p *Problem) MayServe(supply int32, approach int64, ride int) bool {
	next, free := p.After(supply)
	return next <= ride && p.Model.MayServe(free, approach, p.Slots[ride])
}

// Timeline lists the supplies by the first ride that they may serve.
type Timeline struct {
	Ready    []int32 // by supply: that ride, or the number of rides if there is none
	supplies []int32
	first    []int32 // by ride: where its supplies begin
}

func NewTimeline(p *Problem) Timeline {
	t := Timeline{Ready: make([]int32, p.Supplies()), supplies: make([]int32, p.Supplies()), first: make([]int32, len(p.Requests)+3)}
	for s := range t.Ready {
		next, free := p.After(int32(s))
		t.Ready[s] = int32(next + p.Model.Missed(free, p.Slots[next:]))
		t.first[t.Ready[s]+2]++
	}
	for i := 2; i < len(t.first); i++ {
		t.first[i] += t.first[i-1]
	}
	for s, ride := range t.Ready {
		t.supplies[t.first[ride+1]] = int32(s)
		t.first[ride+1]++
	}
	return t
}

// Before returns the supplies that become ready just before a ride.
func (t Timeline) Before(ride int) []int32 { return t.supplies[t.first[ride]:t.first[ride+1]] }

// SupplyPlaces returns the distinct places of the supplies.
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
		_, first := p.After(a)
		_, second := p.After(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	return supplies
}

// ErrNoTaxi reports a problem with too few taxis, in which no ride may be lost.
var ErrNoTaxi = errors.New("a ride finds no idle taxi")

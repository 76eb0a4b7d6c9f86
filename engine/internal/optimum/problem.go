// Package optimum computes the exact offline optimum of the k-taxi problem.
//
// The optimum assigns each pickup a supply: a taxi's start, or an earlier
// drop-off. That is a min-cost flow, but the textbook network has an arc for
// each pair of rides. Here supplies and pickups meet at hubs instead. A hub has
// a chain of waiting nodes in time order; a supply may enter the chain, and a
// later pickup may draw on it. On a tree the hubs are centroids (tree.go), and
// on the ground they are the places themselves (ground.go). Both use one
// network (network.go) and one solver (serve.go), which adds a ride at a time.
//
// No answer is returned before its dual prices have been checked (check.go).
package optimum

import (
	"context"

	"example.com/replay"
)

// Problem is a sequence of rides and a fleet to serve it.
//
// Its supplies are numbered with the taxis' starts first: supply k+i is the
// drop-off of ride i.
type Problem struct {
	Start    []int32 // each taxi's place
	Requests []replay.Request
	// Ready gives, for each supply, the first ride that it may serve. If it is
	// nil, taxis are ready at once, and again for the ride after their last.
	Ready []int32
	// Progress, if not nil, is told of each batch of rides that has been added.
	Progress func(rides int)
}

// Solution is an optimal assignment.
type Solution struct {
	Cost int64
	replay.Assignment
}

func (p *Problem) supplies() int { return len(p.Start) + len(p.Requests) }

func (p *Problem) place(supply int32) int32 {
	if int(supply) < len(p.Start) {
		return p.Start[supply]
	}
	return p.Requests[int(supply)-len(p.Start)].Dropoff
}

func (p *Problem) ready(supply int32) int32 {
	if p.Ready != nil {
		return p.Ready[supply]
	}
	return max(0, supply-int32(len(p.Start))+1)
}

// timeline lists the supplies by the ride for which they become ready.
type timeline struct{ supplies, first []int32 }

func newTimeline(p *Problem) timeline {
	t := timeline{supplies: make([]int32, p.supplies()), first: make([]int32, len(p.Requests)+3)}
	last := int32(len(p.Requests))
	for s := range int32(p.supplies()) {
		t.first[min(p.ready(s), last)+2]++
	}
	for i := 2; i < len(t.first); i++ {
		t.first[i] += t.first[i-1]
	}
	for s := range int32(p.supplies()) {
		at := &t.first[min(p.ready(s), last)+1]
		t.supplies[*at] = s
		*at++
	}
	return t
}

// before returns the supplies that become ready just before a ride.
func (t timeline) before(ride int) []int32 { return t.supplies[t.first[ride]:t.first[ride+1]] }

// tick notices an interrupt, and reports progress once in a batch of rides.
func (p *Problem) tick(ctx context.Context, ride int) error {
	const batch = 64
	if ride%batch == batch-1 && p.Progress != nil {
		p.Progress(batch)
	}
	return ctx.Err()
}

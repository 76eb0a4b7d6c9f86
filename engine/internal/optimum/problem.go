// Package optimum computes the exact offline optimum of the k-taxi problem.
//
// The optimum assigns each pickup a supply: a taxi's start, or an earlier
// drop-off. That is a min-cost flow, but the textbook network has an arc for
// each pair of rides. Here supplies and pickups meet at hubs instead:
//
//	             supply     supply         supply
//	               │ port     │              │
//	               ▼          ▼              ▼
//	hub A  wall ║ node ───▶ node ─────────▶ node ║ wall       time ──▶
//	               │          └───┐          │
//	               ▼ port         ▼          ▼
//	             pickup         pickup     pickup
//	               ▲              ▲
//	               │              │
//	hub B  wall ║ node ───────▶ node ║ wall
//
// A hub has a chain of nodes in time order, along which taxis wait for free.
// A port is an arc by which a supply enters a chain or a pickup draws on it,
// and costs the drive. A wall is a dummy node at each end of a chain, which
// stops a search. On a tree the hubs are centroids (tree.go). On the ground
// they are the places themselves (ground.go), and a pickup gets ports only to
// the best of the front: the hubs that no other hub undercuts (front.go). Both
// use one network (network.go) and one solver (serve.go), which adds a ride at
// a time.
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
	Model     replay.Model
	Start     []int32       // each taxi's place
	StartFree []replay.Time // when each taxi is first free; nil if all always are
	Requests  []replay.Request
	Slots     []replay.Slot // one for each request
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

// after returns the ride that follows a supply in the trace, and when the supply is free.
func (p *Problem) after(supply int32) (next int, free replay.Time) {
	switch ride := int(supply) - len(p.Start); {
	case ride >= 0:
		return ride + 1, p.Slots[ride].Free
	case p.StartFree != nil:
		return 0, p.StartFree[supply]
	}
	return 0, replay.Always
}

func (p *Problem) mayServe(supply int32, ride int) bool {
	next, free := p.after(supply)
	return next <= ride && p.Model.MayServe(free, p.Slots[ride])
}

// timeline lists the supplies by the first ride that they may serve.
type timeline struct {
	ready    []int32 // by supply: that ride, or the number of rides if there is none
	supplies []int32
	first    []int32 // by ride: where its supplies begin
}

func newTimeline(p *Problem) timeline {
	t := timeline{ready: make([]int32, p.supplies()), supplies: make([]int32, p.supplies()), first: make([]int32, len(p.Requests)+3)}
	for s := range t.ready {
		next, free := p.after(int32(s))
		t.ready[s] = int32(next + p.Model.Missed(free, p.Slots[next:]))
		t.first[t.ready[s]+2]++
	}
	for i := 2; i < len(t.first); i++ {
		t.first[i] += t.first[i-1]
	}
	for s, ride := range t.ready {
		t.supplies[t.first[ride+1]] = int32(s)
		t.first[ride+1]++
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

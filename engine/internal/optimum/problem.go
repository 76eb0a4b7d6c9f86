// Package optimum computes the exact offline optimum of the k-taxi problem, and the
// least fleet (leastfleet.go).
//
// The optimum assigns each pickup a supply: a taxi's start, or an earlier drop-off.
// The textbook network for that has an arc for each pair of rides. Neither of the two
// solvers here builds it, and neither answers before its prices are checked (check.go).
//
// On any ground (ground.go), supplies are lots in a market (chains.go, market.go). An
// auction finds prices that are nearly right (auction.go, estimate.go), and shortest
// paths make them exact (mend.go).
//
// On a tree (tree.go), it is often quicker to add the rides one at a time
// (serve.go). There, supplies and pickups meet at hubs, which are centroids:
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
// stops a search.
package optimum

import (
	"cmp"
	"context"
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

func (p *Problem) mayServe(supply int32, approach int64, ride int) bool {
	next, free := p.after(supply)
	return next <= ride && p.Model.MayServe(free, approach, p.Slots[ride])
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
		p.Progress("adding rides", batch)
	}
	return ctx.Err()
}

// supplyPlaces returns the distinct places of the supplies.
func (p *Problem) supplyPlaces() []int32 {
	places := map[int32]bool{}
	for supply := range int32(p.supplies()) {
		places[p.place(supply)] = true
	}
	return slices.Sorted(maps.Keys(places))
}

// byFreeTime returns the supplies by the time at which they are free, and then by number.
func (p *Problem) byFreeTime() []int32 {
	supplies := make([]int32, p.supplies())
	for i := range supplies {
		supplies[i] = int32(i)
	}
	slices.SortFunc(supplies, func(a, b int32) int {
		_, first := p.after(a)
		_, second := p.after(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	return supplies
}

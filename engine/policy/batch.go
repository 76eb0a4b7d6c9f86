package policy

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/auction"
	"example.com/replay/engine/internal/optimum/problem"
)

func batchFamily() Definition {
	return Definition{
		Name:      "batch:W",
		Summary:   "sees the next W rides, serves them optimally on the ground, and repeats",
		Guarantee: "none, unless W covers the trace: then it is the ground optimum",
		Version:   "2", // releases 1 and 2 may choose another of several optimal plans
		New:       func(s Setup) Policy { return &batch{Setup: s} },
		Parse:     parseBatch,
	}
}

func parseBatch(window string, _ func(string) (Definition, error)) (Definition, error) {
	w, err := strconv.Atoi(window)
	if err != nil || w < 1 || w > math.MaxInt32 {
		return Definition{}, fmt.Errorf("policy batch needs the number of rides that it sees, as in batch:20, not %q", window)
	}
	d := batchFamily()
	d.Name = "batch:" + strconv.Itoa(w)
	d.Lookahead = w
	d.Parse = nil
	return d, nil
}

// batch shows what advance booking is worth. It commits to a plan for all the
// rides that it sees, and looks again when they are served.
type batch struct {
	Setup
	plan []int32
}

func (b *batch) Choose(ctx context.Context, _ replay.Request, fleet Fleet) (Decision, error) {
	if len(b.plan) == 0 {
		solution, err := auction.New(b.Ground, b.problem(fleet)).Solve(ctx)
		if err != nil {
			return Decision{}, err
		}
		b.plan = solution.Taxis
	}
	taxi := b.plan[0]
	b.plan = b.plan[1:]
	return Decision{Taxi: int(taxi)}, nil
}

// problem poses the booked rides to the optimum. The fleet tells time by
// counting rides, so the clock here ticks once for each.
func (b *batch) problem(fleet Fleet) *problem.Problem {
	p := &problem.Problem{Model: replay.Scope{Timed: true}.Model()}
	for taxi := range b.Taxis {
		p.Start = append(p.Start, fleet.Place(taxi))
		p.StartFree = append(p.StartFree, replay.Time(fleet.BusyFor(taxi)))
	}
	for i, booking := range fleet.Booked() {
		p.Requests = append(p.Requests, booking.Request)
		p.Slots = append(p.Slots, replay.Slot{Pickup: replay.Time(i), Free: replay.Time(booking.Free)})
	}
	return p
}

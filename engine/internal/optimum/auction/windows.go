package auction

import (
	"context"
	"slices"
	"sync"

	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/problem"
)

// The length of a window, and of the margin on each side of it, in turns. They were tuned on real rides.
const windowTurns, marginTurns = 64, 16

// windows cuts a long trace into stretches, and runs the first two rounds in each apart.
// On the whole trace, those rounds take time that grows with the square of its length.
type windows struct {
	problem *problem.Problem
	turn    int // in rides
	all     []window
}

type window struct {
	from, until int        // the rides that it gives prices for
	first, end  int        // the same with its margins, which hide the effects of its ends
	prices      [2][]int64 // by round, and then by its own supplies
}

func newWindows(p *problem.Problem) *windows {
	const shortestTurn = 16
	rides := len(p.Requests)
	turn := max(len(p.Start), leastfleet.MostAtOnce(p.Slots), shortestTurn)
	all := make([]window, max(1, rides/(windowTurns*turn)))
	for i := range all {
		w := &all[i]
		w.from = rides * i / len(all)
		w.until = rides * (i + 1) / len(all)
		w.first = max(0, w.from-marginTurns*turn)
		w.end = min(rides, w.until+marginTurns*turn)
	}
	return &windows{problem: p, turn: turn, all: all}
}

// run runs two rounds in each window, on as many cores as are idle.
func (ws *windows) run(ctx context.Context, c costs, steps []int64, progress func(float64)) error {
	var mu sync.Mutex
	finished := 0
	runWindow := func(i int) error {
		w := &ws.all[i]
		a := &auction{market: newMarket(ws.problemOf(w), c)}
		prices := make([]int64, a.Supplies())
		for round := range w.prices {
			if err := a.round(ctx, prices, steps[round], func(float64) {}); err != nil {
				return err
			}
			w.prices[round] = slices.Clone(prices)
		}
		mu.Lock()
		defer mu.Unlock()
		finished++
		progress(float64(finished) / float64(len(ws.all)))
		return nil
	}
	return ws.problem.Cores.Each(ctx, len(ws.all), func() func(int) error { return runWindow })
}

// problemOf returns the rides of a window. Unless they are the first, its taxis
// start idle at the drop-offs just before them.
func (ws *windows) problemOf(w *window) *problem.Problem {
	whole := ws.problem
	part := &problem.Problem{Model: whole.Model, Requests: whole.Requests[w.first:w.end], Slots: whole.Slots[w.first:w.end]}
	if w.first == 0 {
		part.Start = whole.Start
		part.StartFree = whole.StartFree
		return part
	}
	for taxi := range whole.Start {
		part.Start = append(part.Start, whole.Place(int32(w.first+taxi)))
	}
	return part
}

// joinedPrices returns prices for the whole trace from those of one round. Only differences
// of prices matter within a window, so it shifts each to agree with the next where they meet.
func (ws *windows) joinedPrices(round int) []int64 {
	taxis := len(ws.problem.Start)
	dropoffPrice := func(w *window, ride int) int64 { return w.prices[round][taxis+ride-w.first] }
	prices := make([]int64, ws.problem.Supplies())
	var shift int64
	for i := range slices.Backward(ws.all) {
		w := &ws.all[i]
		if i+1 < len(ws.all) {
			var gaps []int64
			for ride := w.until - ws.turn; ride < w.until+ws.turn; ride++ {
				gaps = append(gaps, dropoffPrice(&ws.all[i+1], ride)-dropoffPrice(w, ride))
			}
			slices.Sort(gaps)
			shift += gaps[len(gaps)/2]
		}
		for ride := w.from; ride < w.until; ride++ {
			prices[taxis+ride] = max(0, dropoffPrice(w, ride)+shift)
		}
	}
	for taxi := range taxis {
		prices[taxi] = max(0, ws.all[0].prices[round][taxi]+shift)
	}
	return prices
}

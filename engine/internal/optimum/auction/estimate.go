package auction

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"example.com/replay/engine/internal/optimum/leastfleet"
	"example.com/replay/engine/internal/optimum/problem"
)

// These were tuned on real rides.
const (
	fall     = 5 // each round's step is this many times smaller than the last one's
	lastStep = 2 // in the unit of prices

	// A window and the margin on each side of it, in turns: as many rides as there
	// are taxis, or as are under way at once.
	windowTurns, marginTurns = 64, 16
)

// steps returns those of the auction's rounds, of which there are at least three. The
// first is a part of a usual drive or, if rides may be lost, of that loss.
func (s *Solver) steps() []int64 {
	steps := []int64{max(int64(s.usual/7), s.loss/2, 1) << s.fine}
	for len(steps) < 3 || steps[len(steps)-1] > lastStep {
		steps = append(steps, max(steps[len(steps)-1]/fall, min(lastStep, steps[0])))
	}
	return steps
}

// estimate runs the auction, and returns its prices. It leaves each lot with its holder.
func (s *Solver) estimate(ctx context.Context, m *market, progress *meter) ([]int64, error) {
	steps, windows := s.steps(), s.windows()
	a := &auction{market: m}
	before, prices := make([]int64, m.Supplies()), make([]int64, m.Supplies())
	first := 0
	if len(windows) > 1 {
		first = 1
	}
	// The two first rounds take longest, and each after them about half as long as the one before.
	weight := func(round int) float64 { return max(2, 8/float64(int64(1)<<min(max(0, round-1), 4))) }
	total := mendWeight + float64(first)*weight(0)
	for round := range steps {
		total += weight(round)
	}
	progress.total = total
	if len(windows) > 1 {
		if err := s.sketch(ctx, windows, steps, progress.phase("sketching prices", 2*weight(0))); err != nil {
			return nil, err
		}
		s.stitch(windows, 0, prices)
	}
	for round := first; round < len(steps); round++ {
		latest := slices.Clone(prices)
		switch {
		case round >= 2:
			extrapolate(prices, before, max(64, len(m.Start)), steps[round])
		case len(windows) > 1:
			s.stitch(windows, 1, prices)
		}
		before = latest
		name := fmt.Sprintf("auction round %d of %d", round+1, len(steps))
		if err := a.round(ctx, prices, steps[round], progress.phase(name, weight(round))); err != nil {
			return nil, err
		}
	}
	return prices, nil
}

// extrapolate foresees the next round. A round leaves prices too steep along the trace,
// in proportion to its step, and to mend that by bids takes a bid for each step and
// each ride. So each block of supplies moves on as it did in the last round, by less.
func extrapolate(prices, before []int64, block int, step int64) {
	const steepest = 3 // steps from one block to the next; a larger jump has another cause
	var lifts []int64
	var lift, lastRise int64
	for first := 0; first < len(prices); first += block {
		end := min(first+block, len(prices))
		var rise float64
		for i := first; i < end; i++ {
			rise += float64(prices[i] - before[i])
		}
		mean := int64(rise / float64(end-first))
		lift += min(max((mean-lastRise)/fall, -steepest*step), steepest*step)
		lifts, lastRise = append(lifts, lift), mean
	}
	least := slices.Min(lifts)
	for i := range prices {
		prices[i] += lifts[i/block] - least
	}
}

// window is a stretch of a long trace, in which the first two rounds are tried apart.
// From scratch, those rounds take time that grows with the square of a trace's length.
type window struct {
	from, until int // the rides that it stands for
	first, end  int // with its margins
	prices      [2][]int64
}

func (s *Solver) turn() int {
	return max(len(s.problem.Start), leastfleet.MostAtOnce(s.problem.Model, s.problem.Slots), 16)
}

func (s *Solver) windows() []window {
	n, turn := len(s.problem.Requests), s.turn()
	windows := make([]window, max(1, n/(windowTurns*turn)))
	for i := range windows {
		from, until := n*i/len(windows), n*(i+1)/len(windows)
		windows[i] = window{from: from, until: until, first: max(0, from-marginTurns*turn), end: min(n, until+marginTurns*turn)}
	}
	return windows
}

// sketch runs two rounds in each window, side by side.
func (s *Solver) sketch(ctx context.Context, windows []window, steps []int64, progress func(float64)) error {
	var mu sync.Mutex
	finished := 0
	try := func(i int) error {
		w := &windows[i]
		a := &auction{market: newMarket(part(s.problem, w.first, w.end), s.terms)}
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
		progress(float64(finished) / float64(len(windows)))
		return nil
	}
	return s.problem.Cores.Each(ctx, len(windows), func() func(int) error { return try })
}

// stitch joins the windows' prices of one round. It shifts each window to agree with
// the next where they meet.
func (s *Solver) stitch(windows []window, round int, prices []int64) {
	k, turn := len(s.problem.Start), s.turn()
	price := func(w *window, ride int) int64 { return w.prices[round][k+ride-w.first] }
	var shift int64
	for i := len(windows) - 1; i >= 0; i-- {
		w := &windows[i]
		if i+1 < len(windows) {
			var gaps []int64
			for ride := w.until - turn; ride < w.until+turn; ride++ {
				gaps = append(gaps, price(&windows[i+1], ride)-price(w, ride))
			}
			slices.Sort(gaps)
			shift += gaps[len(gaps)/2]
		}
		for ride := w.from; ride < w.until; ride++ {
			prices[k+ride] = max(0, price(w, ride)+shift)
		}
	}
	for taxi := range k {
		prices[taxi] = max(0, windows[0].prices[round][taxi]+shift)
	}
}

// part returns the problem of some consecutive rides. Unless they are the first, its
// taxis start idle at the drop-offs before them.
func part(p *problem.Problem, first, end int) *problem.Problem {
	part := &problem.Problem{Model: p.Model, Start: p.Start, StartFree: p.StartFree, Requests: p.Requests[first:end], Slots: p.Slots[first:end]}
	if first > 0 {
		part.Start, part.StartFree = make([]int32, len(p.Start)), nil
		for taxi := range part.Start {
			part.Start[taxi] = p.Place(int32(first + taxi))
		}
	}
	return part
}

// roundOff makes prices whole in the ground's unit. Prices that should be equal differ by
// a few steps, so it draws the line between up and down where the fewest lie.
func roundOff(prices []int64, fine uint) {
	counts := make([]int, 1<<fine)
	for _, price := range prices {
		counts[price%(1<<fine)]++
	}
	up := int64(len(counts) - 1 - slices.Index(counts, slices.Min(counts)))
	for i, price := range prices {
		prices[i] = (price + up) >> fine << fine
	}
}

package auction

import (
	"context"
	"fmt"
	"slices"
)

// These were tuned on real rides.
const (
	scaling  = 5 // each round's step is this many times smaller than the one before
	lastStep = 2 // in the unit of prices
)

// steps returns the step of each round. The first is a seventh of a usual drive or,
// if rides may be lost, half of the penalty.
func (s *Solver) steps() []int64 {
	const fewestRounds = 3
	step := max(int64(s.usualDrive/7), s.penalty/2, 1) << s.fraction
	smallest := min(lastStep, step)
	steps := []int64{step}
	for len(steps) < fewestRounds || step > lastStep {
		step = max(step/scaling, smallest)
		steps = append(steps, step)
	}
	return steps
}

// runRounds runs the auction, and fills in its prices. It leaves each lot with its holder.
func (s *Solver) runRounds(ctx context.Context, m *market, prices []int64, bar *progressBar) error {
	const smallestGroup = 64 // supplies, for extrapolate
	steps := s.steps()
	bar.addRounds(len(steps))
	a := &auction{market: m}
	runRound := func(round int) error {
		name := fmt.Sprintf("auction round %d of %d", round+1, len(steps))
		return a.round(ctx, prices, steps[round], bar.begin(name, roundShare(round)))
	}

	// The first round only gives the second its starting prices, so windows can take its place.
	var earlier []int64 // the prices after the round before the latest
	if w := newWindows(s.problem); len(w.all) > 1 {
		if err := w.run(ctx, s.costs, steps, bar.begin("sketching prices", bar.addWindows())); err != nil {
			return err
		}
		earlier = w.joinedPrices(0)
		copy(prices, w.joinedPrices(1))
	} else {
		if err := runRound(0); err != nil {
			return err
		}
		earlier = slices.Clone(prices)
	}

	for round := 1; round < len(steps); round++ {
		if round > 1 {
			latest := slices.Clone(prices)
			extrapolate(prices, earlier, max(smallestGroup, len(m.Start)), steps[round])
			earlier = latest
		}
		if err := runRound(round); err != nil {
			return err
		}
	}
	return nil
}

// extrapolate guesses the prices that the next round will end with.
//
// A round leaves prices that fall too steeply along the trace, in proportion to its step. To
// mend that by bids takes a bid for each step and each ride. So each group of consecutive
// supplies moves on as it did in the last round, by as much less as the step is smaller.
func extrapolate(prices, earlier []int64, group int, step int64) {
	const steepest = 3 // steps from one group to the next; a larger jump has another cause
	var lifts []int64  // by group
	var lift, lastRise int64
	for first := 0; first < len(prices); first += group {
		end := min(first+group, len(prices))
		var sum float64
		for i := first; i < end; i++ {
			sum += float64(prices[i] - earlier[i])
		}
		rise := int64(sum / float64(end-first))
		lift += min(max((rise-lastRise)/scaling, -steepest*step), steepest*step)
		lifts = append(lifts, lift)
		lastRise = rise
	}
	least := slices.Min(lifts)
	for i := range prices {
		prices[i] += lifts[i/group] - least
	}
}

// roundOff makes prices whole in the ground's unit. Prices that should be equal differ by
// a few steps, so it draws the line between up and down where the fewest lie.
func roundOff(prices []int64, fraction uint) {
	counts := make([]int, 1<<fraction)
	for _, price := range prices {
		counts[price%(1<<fraction)]++
	}
	rarest := slices.Index(counts, slices.Min(counts))
	up := int64(len(counts) - 1 - rarest)
	for i, price := range prices {
		prices[i] = (price + up) >> fraction << fraction
	}
}

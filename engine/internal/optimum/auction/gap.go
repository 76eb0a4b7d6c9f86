package auction

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/replay/engine/internal/optimum/check"
	"example.com/replay/engine/internal/optimum/problem"
)

// gapWatch chooses the steps of an auction, and ends it once its plan is proven within the problem's gap.
type gapWatch struct {
	*Solver
	auction *auction

	gap      float64 // in percent: about where the plan stood after the latest round; 0 if that is not known
	optimism float64 // how many times wider the checker has found the gap than the auction did
}

// try returns a solution if the latest round has brought one within the gap. It takes the chains that the round gave up.
func (w *gapWatch) try(ctx context.Context, left []chain) (*problem.Solution, error) {
	if w.problem.Gap == 0 {
		return nil, nil
	}
	a := w.auction
	guess := a.guessGap()
	w.gap = guess * w.optimism
	if w.gap > w.problem.Gap {
		return nil, nil
	}
	if _, err := a.finishChains(ctx, left, never); err != nil {
		return nil, err
	}

	// A proof overwrites the market, so it gets lots of its own.
	trial := *a.market
	trial.lots = slices.Clone(a.lots)
	prices, _ := a.prices()
	solution, err := w.prove(ctx, trial.plan(prices))
	switch {
	case errors.Is(err, check.ErrTooFar):
		w.gap = percentAbove(float64(solution.Cost), float64(solution.LowerBound))
		if guess > 0 && !math.IsInf(w.gap, 0) {
			w.optimism = w.gap / guess
		}
	case errors.Is(err, errLosesTooMany):
		w.gap = 0
	default:
		return solution, err
	}
	a.reindex()
	return nil, nil
}

// guessGap returns by about how many percent the plan lies above the bound that its prices
// give. It looks only at the shortlists, so it errs on the low side.
func (a *auction) guessGap() float64 {
	var driven, overpaid float64
	for at, l := range a.lots {
		if l.holder == nobody || l.holder == a.depot() {
			continue
		}
		cost := a.cost(l.holder, int32(at))
		_, best, _ := a.best(&a.shortlists[l.holder])
		overpaid += float64(max(0, a.least[at]+cost-best))
		if !a.loses(cost) {
			driven += float64(cost)
		}
	}
	return percentAbove(driven, driven-overpaid)
}

func percentAbove(cost, bound float64) float64 {
	switch {
	case cost == bound:
		return 0
	case bound <= 0:
		return math.Inf(1)
	}
	return 100 * (cost - bound) / bound
}

// nextStep returns the step of the next round. The gap shrinks about as the step does,
// so when the end is in sight, it divides the way there into equal rounds.
func (w *gapWatch) nextStep() int64 {
	const leastScaling = 2
	const mostScaling = 12
	const reserve = 1.8
	step := w.auction.step
	factor := float64(scaling)
	switch way := reserve * w.gap / w.problem.Gap; {
	case w.gap == 0:
	case way <= mostScaling:
		factor = max(way, leastScaling)
	case way <= mostScaling*mostScaling:
		factor = math.Sqrt(way)
	}
	return max(int64(float64(step)/factor), lastStep)
}

// roundsLeft guesses how many rounds follow one with some step, and whether the exact phase follows those.
func (w *gapWatch) roundsLeft(step int64) forecast {
	const gapOfAUsualDrive = 300 // in percent, if that were the step; it is 100 to 700 on real rides
	gap := gapOfAUsualDrive * float64(step>>w.fraction) / max(w.usualDrive, 1)
	if w.gap > 0 && !math.IsInf(w.gap, 0) {
		gap = w.gap * float64(step) / float64(w.auction.step)
	}
	var f forecast
	for ; step > lastStep; step /= scaling {
		if w.problem.Gap > 0 && gap <= w.problem.Gap {
			return f
		}
		gap /= scaling
		f.rounds++
	}
	f.exact = true
	return f
}

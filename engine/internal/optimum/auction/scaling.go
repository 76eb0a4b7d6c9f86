package auction

import (
	"context"
	"slices"

	"example.com/replay/engine/internal/optimum/problem"
)

// These were tuned on real rides.
const (
	firstSteps = 7   // how many of the first step make a usual drive
	firstSlope = 0.5 // by how many steps the first prices fall in a turn
	scaling    = 5   // each round's step is this many times smaller than the one before
	lastStep   = 2   // in the unit of prices
	fineSteps  = 400 // how many of a step make a usual drive, once a round may give up
)

// firstStep returns a fraction of a usual drive or, if rides may be lost, half of the penalty.
func (s *Solver) firstStep() int64 {
	return max(int64(s.usualDrive/firstSteps), s.penalty/2, 1) << s.fraction
}

// stall returns after how much fruitless work a round gives up.
//
// The last few chains of a round can take as long as all the others. With fine steps, the
// lots that they lack are only a little too dear, and the exact phase finds those sooner.
// Its searches are slower where there are many places, so there a round holds out longer.
func (s *Solver) stall(step int64) int {
	const placesPerBid = 1000 // so many more allow one more bid for each ride
	if float64(step>>s.fraction)*fineSteps > s.usualDrive {
		return never
	}
	return len(s.problem.Requests) * (1 + s.supplyPlaces/placesPerBid)
}

// schedule leads an auction through its rounds, with ever smaller steps.
type schedule struct {
	*Solver
	bar *progressBar

	round   int       // the number of the next one, from 0
	step    int64     // of that round
	lifts   []float64 // with which it begins
	earlier trend     // at the end of the latest round
}

// runRound runs the next round, and returns the chains that it gave up.
func (s *schedule) runRound(ctx context.Context, a *auction, watch *gapWatch) ([]chain, error) {
	if s.round == 0 {
		s.lifts = liftsFor(slices.Repeat([]float64{-firstSlope}, len(a.levels)), s.step)
	}
	progress := s.bar.beginRound(s.round, watch.roundsLeft(s.step))
	a.report = func() { progress(float64(a.work) / float64(len(a.Requests))) }
	return a.round(ctx, s.step, s.lifts, s.stall(s.step))
}

// prepare plans a round with some step, to follow the one that has ended.
func (s *schedule) prepare(a *auction, step int64) {
	latest := a.trend()
	s.round++
	s.step = step
	s.lifts = latest.extrapolate(s.earlier, step)
	s.earlier = latest
}

// runOnSketch runs the first round on a sketch. It runs none, and returns nil, if there is no sketch.
func (s *schedule) runOnSketch(ctx context.Context) (*headStart, error) {
	sketch, err := s.newSketch(ctx)
	if sketch == nil {
		return nil, err
	}
	costs := s.costs
	costs.ground = sketch.ground
	m, err := newMarket(ctx, sketch.problem, costs)
	if err != nil {
		return nil, err
	}
	s.bar.sketchPlaces = sketch.centres
	a := newAuction(m)
	if _, err := s.runRound(ctx, a, &gapWatch{Solver: s.Solver}); err != nil {
		return nil, err
	}
	s.prepare(a, max(s.step/scaling, lastStep))
	return a.headStart(), nil
}

// runToEnd runs all the rounds that are left. It returns a solution if it proves one
// within the problem's gap. Otherwise the auction is ready for the exact phase.
func (s *schedule) runToEnd(ctx context.Context, a *auction) (*problem.Solution, error) {
	watch := &gapWatch{Solver: s.Solver, auction: a, optimism: 1}
	for {
		left, err := s.runRound(ctx, a, watch)
		if err != nil {
			return nil, err
		}
		solution, err := watch.try(ctx, left)
		if solution != nil || err != nil || s.step <= lastStep {
			return solution, err
		}
		s.prepare(a, watch.nextStep())
	}
}

// trend is how the prices ran along the trace at the end of a round.
type trend struct {
	step  int64
	means []float64 // by turn: the mean price of the lots that become free in it
}

func (a *auction) trend() trend {
	means := make([]float64, len(a.levels))
	counts := make([]float64, len(a.levels))
	for _, l := range a.lots {
		if l.firstRide != nobody {
			means[l.firstRide>>a.turnBits] += float64(l.price)
			counts[l.firstRide>>a.turnBits]++
		}
	}
	for turn, count := range counts {
		if count > 0 {
			means[turn] /= count
		} else {
			means[turn] = means[turn-1] // the first turn has the taxis' starts
		}
	}
	return trend{step: a.step, means: means}
}

// extrapolate guesses the lifts that a round with some step will bring. Without an earlier trend, there are none.
//
// A round leaves prices that fall too steeply along the trace, in proportion to its step. So
// each turn moves on as it did in the last round, by as much less as the step changes less.
func (t trend) extrapolate(earlier trend, step int64) (lifts []float64) {
	const steepest = 3 // steps in a turn; a larger change has another cause
	tilt := make([]float64, len(t.means))
	if earlier.means == nil {
		return liftsFor(tilt, step)
	}
	share := float64(t.step-step) / float64(earlier.step-t.step)
	rise := func(turn int) float64 { return t.means[turn] - earlier.means[turn] }
	for turn := range tilt {
		change := (rise(min(turn+1, len(tilt)-1)) - rise(max(0, turn-1))) / 2
		tilt[turn] = min(max(share*change/float64(step), -steepest), steepest)
	}
	return liftsFor(tilt, step)
}

// handOver ends the auction, and returns the prices that the exact phase starts from. It
// lowers the bounds of the shortlists by as much as any of those lies below the auction's.
func (a *auction) handOver() []int64 {
	prices, base := a.prices()
	for ride := range a.shortlists {
		a.shortlists[ride].bound -= base + 1<<a.fraction
	}
	return prices
}

// prices returns the price of each supply above that of the depot's lots, rounded off, and the latter.
func (a *auction) prices() (prices []int64, base int64) {
	for at, l := range a.lots {
		if l.holder == a.depot() {
			base = max(base, a.least[at])
		}
	}
	prices = make([]int64, a.Supplies())
	for supply, at := range a.lotOf {
		prices[supply] = max(0, a.least[at]-base)
	}
	roundOff(prices, a.fraction)
	return prices, base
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

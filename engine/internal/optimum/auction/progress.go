package auction

import (
	"fmt"

	"example.com/replay/engine/internal/optimum/problem"
)

// Work is counted in bids for each ride, since a bid takes about the same time all through a run.
// These were measured on real rides.
const (
	firstRoundWork = 100.0
	placesPerWork  = 25.0 // so many more places add one bid to the first round
	shrinkage      = 0.55 // a round's work, as a share of the one before
	losingGrowth   = 2.0  // the same for the second round, if rides may be lost
	exactWork      = 85.0
	searchStepWork = 5.0  // a step of the exact phase's searches
	leastLeft      = 0.15 // a phase that is still under way has this share of its work so far ahead of it
	checkWork      = 6.0
)

// forecast is what is expected to come after a round.
type forecast struct {
	rounds int
	exact  bool
}

// progressBar tells a problem's Progress which share of the solver's work is done. It
// foretells the work of each round from that of the one before.
type progressBar struct {
	problem *problem.Problem
	places  int

	sketchPlaces int // 0 if the first round runs on no sketch

	earlier float64 // the work of the phases that have ended
	latest  float64 // that of the latest phase, so far
	told    int     // how many parts Progress has heard of; the bar never goes back
}

// beginRound starts a round, counted from 0. It returns a function that takes the round's work so far.
func (b *progressBar) beginRound(round int, after forecast) func(work float64) {
	last := round + after.rounds
	// expect takes the work of the round before some round.
	expect := func(round int, before float64) float64 {
		switch {
		case round == 0 && b.sketchPlaces > 0:
			return firstRoundWork + float64(b.sketchPlaces)/placesPerWork
		case round == 0, round == 1 && b.sketchPlaces > 0:
			return firstRoundWork + float64(b.places)/placesPerWork
		case round == 1 && b.problem.MayLose:
			return before * losingGrowth
		case round == 2 && b.problem.MayLose: // it still chooses which rides to lose
			return before
		case round == last && !after.exact: // it must follow every chain to its end
			return max(before, b.leastRoundWork())
		}
		return max(before*shrinkage, b.leastRoundWork())
	}
	later := func(work float64) (sum float64) {
		for next := round + 1; next <= last; next++ {
			work = expect(next, work)
			sum += work
		}
		if after.exact {
			sum += exactWork
		}
		return sum
	}
	return b.begin(fmt.Sprintf("auction round %d", round+1), expect(round, b.latest), later)
}

// leastRoundWork returns the work under which later rounds do not shrink. A long trace
// needs more tilts in each round, so the rounds of a month all take about equally long.
func (b *progressBar) leastRoundWork() float64 {
	const ofADay, ofAMonth, ridesPerWork = 15, 60, 20_000
	return min(max(float64(len(b.problem.Requests))/ridesPerWork, ofADay), ofAMonth)
}

// beginExact starts the exact phase. It returns a function that takes its steps so far, for each ride.
func (b *progressBar) beginExact() func(steps float64) {
	progress := b.begin("making it exact", exactWork, func(float64) float64 { return 0 })
	return func(steps float64) { progress(steps * searchStepWork) }
}

// begin starts a phase that is expected to take some work. The function later gives the work of all the
// phases after it, from its own. It returns a function that takes the phase's work so far.
func (b *progressBar) begin(name string, expected float64, later func(work float64) float64) func(work float64) {
	b.earlier += b.latest
	progress := func(work float64) {
		b.latest = work
		whole := max(expected, work*(1+leastLeft))
		b.tell(name, (b.earlier+work)/(b.earlier+whole+later(whole)+checkWork))
	}
	progress(0)
	return progress
}

func (b *progressBar) beginCheck() {
	done := b.earlier + b.latest
	b.tell("checking it", done/(done+checkWork))
}

func (b *progressBar) finish() { b.tell("checking it", 1) }

// tell moves the bar on to a share of the whole, from 0 to 1.
func (b *progressBar) tell(phase string, share float64) {
	if b.problem.Progress == nil {
		return
	}
	parts := max(b.told, int(share*float64(len(b.problem.Requests))))
	b.problem.Progress(phase, parts-b.told)
	b.told = parts
}

package auction

import (
	"fmt"

	"example.com/replay/engine/internal/optimum/problem"
)

// How long the phases take on real rides, in proportion to each other.
const (
	firstRoundTime = 12.0
	lateRoundTime  = 2.0
	exactTime      = 3.0
	checkTime      = 0.7
)

// roundTime returns how long a round takes, counted from 0. Each is quicker than the one before.
func roundTime(round int) float64 {
	time := firstRoundTime
	for range round {
		time = time * 2 / 3
	}
	return max(time, lateRoundTime)
}

// forecast is what is expected to come after a round.
type forecast struct {
	rounds int
	exact  bool
}

// progressBar tells a problem's Progress how far the phases of a solver have come.
type progressBar struct {
	problem *problem.Problem
	begun   float64 // the time of the phases that have begun
	told    int     // how many parts Progress has heard of; the bar never goes back
}

// beginRound starts a round, and returns a function that takes its work so far, in bids for each ride.
func (b *progressBar) beginRound(round int, after forecast) func(work float64) {
	const halfway = 70 // bids for each ride
	later := checkTime
	if after.exact {
		later += exactTime
	}
	for i := range after.rounds {
		later += roundTime(round + 1 + i)
	}
	progress := b.begin(fmt.Sprintf("auction round %d", round+1), roundTime(round), later)
	return func(work float64) { progress(min(work/(2*halfway), work/(work+halfway/4))) }
}

// begin starts a phase that takes some time, with more to come later. It returns a
// function that takes how much of the phase is done, from 0 to 1.
func (b *progressBar) begin(name string, time, later float64) func(done float64) {
	before := b.begun
	b.begun += time
	total := b.begun + later
	progress := func(done float64) {
		parts := int(min(1, (before+float64(done*time))/total) * float64(len(b.problem.Requests)))
		if b.problem.Progress != nil {
			b.problem.Progress(name, max(0, parts-b.told))
			b.told = max(b.told, parts)
		}
	}
	progress(0)
	return progress
}

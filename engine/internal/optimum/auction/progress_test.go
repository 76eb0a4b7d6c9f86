package auction

import (
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
)

// The work of each round, in bids for each ride, is that of real logs. The last figure is that of
// the last round with a gap, or else as many bids as take the time of the exact phase.
func TestTheWorkLeftIsWithinAFactorOfTwoAfterTheFirstTenth(t *testing.T) {
	for name, log := range map[string]struct {
		rides, places, sketchPlaces int
		mayLose, hasGap             bool
		work                        []int
	}{
		"a day in zones":         {110_000, 1992, 0, false, false, []int{127, 125, 66, 52, 38, 30, 45}},
		"nine days in few zones": {1_000_000, 90, 0, false, false, []int{53, 42, 56, 31, 32, 34, 31, 17, 83}},
		"a week in coordinates":  {133_000, 10143, 2367, false, false, []int{233, 706, 207, 165, 83, 47, 24, 60}},
		"too small a fleet":      {110_000, 1992, 0, true, false, []int{259, 448, 480, 256, 144, 92, 55, 34, 27, 48}},
		"a month within a gap":   {3_100_000, 93, 0, false, true, []int{75, 83, 106}},
	} {
		told := 0
		p := &problem.Problem{Requests: make([]replay.Request, log.rides), MayLose: log.mayLose}
		p.Progress = func(_ string, parts int) { told += parts }
		bar := progressBar{problem: p, places: log.places, sketchPlaces: log.sketchPlaces}
		total := checkWork
		for _, work := range log.work {
			total += float64(work)
		}
		spent := 0.0
		rounds := len(log.work) - 1
		for round, work := range log.work[:rounds] {
			after := forecast{rounds: rounds - 1 - round, exact: true}
			if log.hasGap {
				after = forecast{rounds: rounds - round}
			}
			progress := bar.beginRound(round, after)
			for done := 1; done <= work; done++ {
				progress(float64(done))
				spent++
				foretold := spent * float64(log.rides-told) / float64(told)
				if ratio := foretold / (total - spent); spent > total/10 && (ratio < 0.5 || ratio > 2) {
					t.Fatalf("%s: at %.0f%%, the work left is put at %.2f times the truth", name, 100*spent/total, ratio)
				}
			}
		}
	}
}

package auction

import (
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
)

// The work of each round, in bids for each ride, is that of real logs. The last figure is that
// of the exact phase or, with a gap, of the last round.
func TestTheWorkLeftIsWithinAFactorOfTwoAfterTheFirstTenth(t *testing.T) {
	for name, log := range map[string]struct {
		rides, places, sketchPlaces int
		mayLose, hasGap             bool
		work                        []int
	}{
		"a day in zones":         {110_000, 1992, 0, false, false, []int{159, 127, 76, 48, 37, 30, 40}},
		"nine days in few zones": {1_000_000, 90, 0, false, false, []int{85, 45, 46, 34, 39, 41, 24, 14, 30}},
		"a week in coordinates":  {133_000, 10143, 2367, false, false, []int{465, 815, 311, 134, 101, 59, 26, 50}},
		"too small a fleet":      {110_000, 1992, 0, true, false, []int{394, 527, 613, 350, 217, 136, 59, 39, 31, 50}},
		"a month within a gap":   {3_100_000, 93, 0, false, true, []int{93, 120, 88, 91}},
	} {
		told := 0
		p := &problem.Problem{Requests: make([]replay.Request, log.rides), MayLose: log.mayLose}
		p.Progress = func(_ string, parts int) { told += parts }
		bar := progressBar{problem: p, places: log.places, sketchPlaces: log.sketchPlaces}
		total := 0.0
		for _, work := range log.work {
			total += float64(work) / (1 - checkShare)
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

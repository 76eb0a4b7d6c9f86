package auction

import (
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
)

// The work of each round, in bids for each ride, is that of real logs. The last figure is the exact phase's.
func TestTheWorkLeftIsWithinAFactorOfTwoAfterTheFirstTenth(t *testing.T) {
	const rides = 100_000
	for name, log := range map[string]struct {
		places, sketchPlaces int
		mayLose              bool
		work                 []int
	}{
		"a day in zones":         {1992, 0, false, []int{159, 127, 76, 48, 37, 30, 40}},
		"nine days in few zones": {90, 0, false, []int{85, 45, 46, 34, 39, 41, 24, 14, 30}},
		"a week in coordinates":  {10143, 2367, false, []int{465, 815, 311, 134, 101, 59, 26, 50}},
		"too small a fleet":      {1992, 0, true, []int{394, 527, 613, 350, 217, 136, 59, 39, 31, 50}},
	} {
		told := 0
		p := &problem.Problem{Requests: make([]replay.Request, rides), MayLose: log.mayLose}
		p.Progress = func(_ string, parts int) { told += parts }
		bar := progressBar{problem: p, places: log.places, sketchPlaces: log.sketchPlaces}
		total := 0.0
		for _, work := range log.work {
			total += float64(work) / (1 - checkShare)
		}
		spent := 0.0
		rounds := len(log.work) - 1
		for round, work := range log.work[:rounds] {
			progress := bar.beginRound(round, forecast{rounds: rounds - 1 - round, exact: true})
			for done := 1; done <= work; done++ {
				progress(float64(done))
				spent++
				foretold := spent * float64(rides-told) / float64(told)
				if ratio := foretold / (total - spent); spent > total/10 && (ratio < 0.5 || ratio > 2) {
					t.Fatalf("%s: at %.0f%%, the work left is put at %.2f times the truth", name, 100*spent/total, ratio)
				}
			}
		}
	}
}

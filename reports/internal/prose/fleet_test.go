package prose

import (
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/reports/internal/runtest"
)

var street, served = runtest.Street, runtest.Served

func forTarget(r *replay.Run) *replay.Run {
	r.Params.Target = 95
	return r
}

// besideUsual says how many riders the usual rule serves with the run's fleet. Each waits a minute, and costs 800 m.
func besideUsual(riders int, r *replay.Run) *replay.Run {
	r.Usual = &replay.TriedFleet{Taxis: r.Params.Taxis, Served: riders, TotalWait: replay.Time(riders) * replay.Minute, GroundCost: int64(riders) * 800}
	return forTarget(r)
}

func seeded(seed int64, r *replay.Run) *replay.Run {
	r.Params.Seed = seed
	return r
}

func waiting(minutes replay.Time, r *replay.Run) *replay.Run {
	r.Scope.Wait = minutes * replay.Minute
	return r
}

func withNotes(r *replay.Run, notes ...string) *replay.Run {
	r.Notes = notes
	return r
}

func TestAnswersForAFleet(t *testing.T) {
	for name, c := range map[string]struct {
		runs []*replay.Run
		want []string
	}{
		"the least fleet that does the job": {
			[]*replay.Run{
				street(1, 20, served("soonest", 70, 200, 900), served("ahead", 80, 180, 900)),
				street(2, 40, served("soonest", 86, 180, 500), served("ahead", 96, 90, 550), served("opt", 100, 0, 275)),
				street(3, 80, served("soonest", 95, 120, 400), served("ahead", 99, 60, 400)),
			},
			[]string{
				"With 40 taxis, ahead serves 96.0% of the riders within 5 min, and soonest serves 86.0%. " +
					"Of the 3 fleets tried, from 20 to 80, that is the smallest with which a policy serves 95%. soonest gets there with 80.",
				"Under ahead, the riders who are served wait 1.5 min on average, and nine in ten wait at most 3.0 min. Under soonest, they wait 3.0 min",
				"Compared with soonest, the usual rule, ahead serves 100 more riders (96.0% against 86.0%), and has 50% shorter waits (1.5 min against 3.0 min). " +
					"But it drives 10% more empty for each ride (550 m against 500 m).",
				"With 40 taxis it serves 100.0%, and drives 275 m empty for each ride. With that fleet, ahead drives 2.00 times as much. The optimum would need 30 taxis",
			},
		},
		"no fleet does it": {
			[]*replay.Run{street(1, 20, served("nearest", 70, 60, 900)), street(2, 25, served("nearest", 80, 60, 900))},
			[]string{"With 25 taxis, nearest serves 80.0%", "None of the 2 fleets tried, from 20 to 25, serves 95%"},
		},
		"a target": {
			[]*replay.Run{forTarget(street(1, 100, served("soonest", 95.1, 60, 400))), besideUsual(700, street(2, 25, served("ahead", 95.3, 60, 400)))},
			[]string{"To serve 95% of the riders within 5 min, ahead needs 25 taxis and soonest needs 100 taxis.", "ahead uses 75% fewer taxis (25 against 100)."},
		},
		"a given fleet that is smaller than the one that was found": {
			[]*replay.Run{
				street(1, 60, served("soonest", 85, 60, 400), served("ahead", 98, 60, 400)), street(2, 40, served("ahead", 94, 60, 400)),
				forTarget(street(3, 100, served("soonest", 95.1, 60, 400))),
			},
			[]string{"With 60 taxis, ahead serves 98.0%", "soonest gets there with 100.", "ahead serves 130 more riders"},
		},
		"a usual rule that needs a fleet beyond reason": {
			[]*replay.Run{forTarget(street(1, 3000, served("soonest", 95, 30, 100))), besideUsual(700, street(2, 27, served("ahead", 95, 60, 400)))},
			[]string{
				"For soonest that is no practical fleet", "wait at most 2.0 min. |",
				"The usual rule, soonest, was also given the fleet of ahead. Compared with that, ahead serves 250 more riders (95.0% against 70.0%)", "(400 m against 800 m)",
			},
		},
		"one more rider does not make the best": {
			[]*replay.Run{street(1, 40, served("dc", 96.1, 60, 600), served("nearest", 96, 60, 400))},
			[]string{"the usual rule, nearest, does best here. Compared with it, dc serves 1 more rider (96.1% against 96.0%). But it drives 50% more"},
		},
		"the log's own fleet": {
			[]*replay.Run{street(1, 50, served("logged", 100, 0, 1000), served("ahead", 99, 60, 400)), street(2, 40, served("ahead", 97, 60, 500))},
			[]string{
				"With 40 taxis, ahead serves 97.0%",
				"Compared with the log's own fleet, ahead uses 20% fewer taxis (40 against 50), and drives at least 50% less empty for each ride (500 m against 1,000 m). But it serves 30 fewer",
			},
		},
		"a log that is a sample": {
			[]*replay.Run{withNotes(street(1, 50, served("logged", 100, 0, 9000), served("ahead", 100, 60, 400)), "The log looks like a sample: so it is.")},
			[]string{"| How far the log's own fleet drove empty cannot be told"},
		},
		"a policy that seems to beat the optimum": {
			[]*replay.Run{street(1, 20, served("ahead", 90, 60, 300), served("opt", 80, 0, 400))},
			[]string{"ahead drives 0.75 times as much. It can drive less because it lets riders wait"},
		},
		"a usual rule that was given too few taxis": {
			[]*replay.Run{street(1, 10, served("soonest", 40, 60, 400)), besideUsual(700, street(2, 27, served("ahead", 95, 60, 400)))},
			[]string{"(95.0% against 70.0%)"},
		},
		"with one fleet, half the wait outweighs a little distance": {
			[]*replay.Run{forTarget(street(1, 62, served("dc", 95.5, 144, 1000))), forTarget(street(2, 62, served("soonest", 95.5, 72, 1002)))},
			[]string{"the usual rule, soonest, does best here"},
		},
		"with one fleet, more riders win": {
			[]*replay.Run{forTarget(street(1, 13, served("soonest", 96, 60, 400))), forTarget(street(2, 13, served("ahead", 99, 60, 400)))},
			[]string{"Compared with soonest, the usual rule, ahead serves 30 more riders"},
		},
		"no fleet was found for the usual rule": {
			[]*replay.Run{besideUsual(500, street(1, 25, served("ahead", 95, 60, 400))), seeded(2, besideUsual(520, street(2, 27, served("ahead", 95, 60, 400))))},
			[]string{"was also given the fleet of ahead. Compared with that, ahead serves 440 more riders"},
		},
		"the log alone": {
			[]*replay.Run{street(1, 50, served("logged", 100, 0, 1000))},
			[]string{"The log's own fleet has 50 taxis. A log does not tell how many riders were lost"},
		},
		"seeds that vary by more than the policies": {
			[]*replay.Run{
				seeded(1, forTarget(street(1, 40, served("soonest", 95, 60, 400)))), seeded(2, forTarget(street(2, 60, served("soonest", 95, 60, 400)))),
				seeded(1, forTarget(street(3, 50, served("ahead", 95, 60, 400)))), seeded(2, forTarget(street(4, 40, served("ahead", 95, 60, 400)))),
			},
			[]string{"ahead needs 45 ± 64 taxis", "uses 10% fewer taxis (45 against 50, which may be chance)"},
		},
		"a seed that only one has": {
			[]*replay.Run{street(1, 40, served("soonest", 96, 60, 500), served("ahead", 96, 60, 400)), seeded(2, street(2, 40, served("soonest", 96, 60, 900)))},
			[]string{"on the 1 seed that both have, ahead drives 20% less empty for each ride (400 m against 500 m)"},
		},
		"another wait": {
			[]*replay.Run{forTarget(street(1, 25, served("soonest", 95, 60, 400))), waiting(3, forTarget(street(2, 70, served("soonest", 95, 60, 400))))},
			[]string{"within 5 min, soonest needs 25", "At the log's own speeds with waits of up to 3 min, soonest needs 70 taxis for 95%."},
		},
	} {
		var texts []string
		for _, answer := range Studies(c.runs)[0].Answers() {
			texts = append(texts, answer.Text)
		}
		for _, want := range c.want {
			if got := strings.Join(texts, " | "); !strings.Contains(got, want) {
				t.Errorf("%s: %q is missing from: %s", name, want, got)
			}
		}
	}
}

func TestTheGlossaryExplainsARivalThatHasNoRun(t *testing.T) {
	glossary := Studies([]*replay.Run{besideUsual(500, street(1, 25, served("ahead", 95, 60, 400)))})[0].Glossary()[0]
	if !strings.Contains(glossary.Text, "soonest sends the taxi that can arrive first") || !slices.Contains(glossary.Names, "soonest") {
		t.Errorf("got %+v", glossary)
	}
}

func TestOnlyNotesThatApplyAreGiven(t *testing.T) {
	r := withNotes(street(1, 40, served("soonest", 100, 60, 400)), "When a ride is lost, a taxi drives there.")
	printed := func() string {
		var out strings.Builder
		if err := Runs([]*replay.Run{r}).Text(&out); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	bare := printed()
	r.Results = []replay.Result{served("soonest", 90, 60, 400), served("opt", 100, 0, 200)}
	r.Results[0].Overruled = 3
	for _, words := range []string{"Overruled counts", "opt is the", "Ratio is", "When a ride is lost"} {
		if strings.Contains(bare, words) || !strings.Contains(strings.ReplaceAll(printed(), "\n", " "), words) {
			t.Errorf("%q should be in the second alone:\n%s\n%s", words, bare, printed())
		}
	}
}

func TestCaveatsAreThoseOfTheFeaturedRuns(t *testing.T) {
	const method, leftOut = "Street model: empty taxis drive at 15 km/h.", `Left out 1200 of 2200 rides, at "Taxi rank 1234".`
	small := withNotes(street(1, 10, served("ahead", 50, 60, 400)), "A small fleet of taxis has a fault.", method, leftOut)
	enough := withNotes(street(2, 40, served("ahead", 96, 60, 400)), "Taxis start in a sample. To mend that, add --from.", method, leftOut)
	small.LeftOut, small.Noun, enough.Noun = 1200, replay.Vehicle, replay.Vehicle
	got := Studies([]*replay.Run{small, enough})[0].Caveats()
	if want := []string{"Vehicles start in a sample.", `Left out 1,200 of 2,200 rides, at "Taxi rank 1234".`}; !slices.Equal(got[1:], want) {
		t.Errorf("got %q", got)
	}
}

func TestTilesSayWhatTheyMeasure(t *testing.T) {
	onTree := runtest.Run(1, 2, 1, 30)
	onTree.Results = []replay.Result{{Policy: "nearest", GroundCost: new(int64(30)), TreeCost: new(int64(90))}, {Policy: "opt", TreeCost: new(int64(45))}}
	for want, runs := range map[string][]*replay.Run{
		"90 units are driven empty on the tree; 2.00 times the optimum on the tree": {onTree},
		"100 more riders served than under soonest, which has 60 taxis":             {street(1, 60, served("soonest", 86, 60, 400)), street(2, 80, served("ahead", 96, 60, 400))},
		"50% less empty driving for each ride than under logged":                    {street(1, 50, served("logged", 100, 0, 800), served("soonest", 97, 60, 400))},
		"256 km are driven empty": {street(1, 50, served("logged", 100, 0, 800), served("soonest", 64, 60, 400))}, // and no gain, with so many lost
	} {
		var texts []string
		for _, tile := range Studies(runs)[0].Tiles() {
			texts = append(texts, tile.Value+" "+tile.Label)
		}
		if got := strings.Join(texts, "; "); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	}
}

func TestAnOptimumKeepsItsOwnFleetAmongSeedsThatLackOne(t *testing.T) {
	expectText(t, []*replay.Run{
		forTarget(street(1, 100, served("soonest", 95, 60, 400), served("opt", 100, 0, 200))), seeded(2, forTarget(street(2, 90, served("soonest", 95, 60, 400)))),
	}, "95% 95 ± 64 soonest", "95% 100 opt")
}

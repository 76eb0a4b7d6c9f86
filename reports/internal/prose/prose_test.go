package prose

import (
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/reports/internal/runtest"
)

func TestNumbers(t *testing.T) {
	km, small := scaleFor(replay.UnitMetre, 5_000_000), scaleFor(replay.UnitMilli, 900)
	for _, c := range [][2]string{
		{Count(-123), "-123"}, {Count(-1234567), "-1,234,567"}, {Plural(1, "taxi"), "1 taxi"}, {Plural(1000, "taxi"), "1,000 taxis"},
		{abridged("999999999999"), "999,999,999,999"}, {abridged("-1267650600228229401"), "~-1.27e18"}, {abridged("9996000000000"), "~1.00e13"},
		{km.total(1_234_549), "1,234.5"}, {km.Rounded(99_940), "99.9 km"}, {km.Rounded(-150_400), "-150 km"}, {km.approach(12.6), "13"},
		{km.total(-40), "0.0"}, {small.total(12), "0.012"}, {small.approach(12), "0.012"}, {scaleFor(replay.UnitPlain, 0).total(1<<53 + 1), "9,007,199,254,740,993"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAFindingSaysHowManySeedsEachPolicyHad(t *testing.T) {
	var runs []*replay.Run
	for seed := range int64(6) {
		runs = append(runs, runtest.Run(seed+1, 2, seed, 20+2*seed))
	}
	if got, want := Studies(runs)[0].Finding(ground), "With 2 taxis, on average over 6 seeds, dc drives 25 units empty, 2.50 times the optimum."; got != want {
		t.Errorf("got %q", got)
	}
	for cost, want := range map[int64]string{
		40: "With 2 taxis, dc (mean of 6 seeds) drives 25 units empty, 2.50 times the optimum; nearest (1 seed) drives 40 units, 4.00 times.",
		11: "With 2 taxis, nearest (1 seed) drives 11 units empty, 1.10 times the optimum; dc (mean of 6 seeds) drives 25 units, 2.50 times.",
	} {
		runs[0].Results = append(runs[0].Results[:2], replay.Result{Policy: "nearest", GroundCost: &cost})
		if got := Studies(runs)[0].Finding(ground); got != want+" They were not all run on the same seeds." {
			t.Errorf("got %q", got)
		}
	}
	runs = []*replay.Run{runtest.Run(1, 2, 1, 20), runtest.Run(2, 2, 2, 20)}
	runs[1].Results[0].Policy = "nearest"
	expectText(t, runs, "dc (1 seed)", "nearest (1 seed)", "They were not all run on the same seeds.")
}

func expectText(t *testing.T, runs []*replay.Run, parts ...string) {
	t.Helper()
	var out strings.Builder
	err := Runs(runs).Text(&out)
	for _, part := range parts {
		if err != nil || !strings.Contains(strings.Join(strings.Fields(out.String()), " "), part) {
			t.Errorf("%q is missing from:\n%s%v", part, &out, err)
		}
	}
}

func TestTwoProgramsOfOneNameAreLabelled(t *testing.T) {
	expectText(t, []*replay.Run{runtest.Program(9, 1, "a", "v1", 20), runtest.Program(10, 1, "b", "v2", 30)},
		"10 2 dc 50 5.00", "9 2 mine@9 20 2.00", "10 2 mine@10 30 3.00", "mine@9 drives 20 units empty", "mine@10 is mine as it was in run 10 (sh mine.sh)")
	expectText(t, []*replay.Run{runtest.Program(9, 1, "a", "", 20), runtest.Program(10, 2, "b", "", 30)},
		"2 2 mine 25.0 ± 63.5", "mine is taken to be one program in runs 9-10, as no change to it was seen.")
}

func TestGuardsSayWhenTheyTookOver(t *testing.T) {
	runs := []*replay.Run{runtest.Run(1, 2, 1, 20), runtest.Run(2, 3, 1, 20)}
	for i, r := range runs {
		r.Results = append(r.Results,
			replay.Result{Policy: "guard:a", GroundCost: new(int64(5)), GuardBase: new(int64(20)), TookOver: 1200 * i},
			replay.Result{Policy: "guard:b", GroundCost: new(int64(5)), GuardBase: new(int64(20))},
			replay.Result{Policy: "guard:c", GroundCost: new(int64(5))})
	}
	expectText(t, runs, "guard:a took over in 1 of 2 runs, first at ride 1,200 of run 2", "guard:b never took over", "No bound applies to guard:c in this model")
}

func TestARowThatIgnoresTheTreeIsShownOnce(t *testing.T) {
	shallow, deep := runtest.Run(1, 2, 1, 20), runtest.Run(2, 2, 1, 20)
	deep.Metric.Depth = 8
	expectText(t, []*replay.Run{shallow, deep}, "1 hst 3 2 dc 20 2.00 16.7% 10 2 hst 8 2 dc 20 2.00 16.7% 10 2 any 2 opt 10", "Of the 2 trees, this is hst at depth 8.")
}

func TestAShareIsNeverRoundedUpToAll(t *testing.T) {
	r := runtest.Run(1, 2, 1, 20)
	r.Rides, r.Results[0].Lost = 100_000, 1
	expectText(t, []*replay.Run{r}, "dc >99.9% 20", "opt 100.0% 10")
}

package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/reports/internal/runtest"
)

// listed writes each row as its label and its costs.
func listed(rows []Row) string {
	var texts []string
	for _, row := range rows {
		texts = append(texts, fmt.Sprint(row.Label, SampleOf(row, Ground.Cost)))
	}
	return strings.Join(texts, " ")
}

func TestRunsAreGroupedByRidesFleetAndSeed(t *testing.T) {
	other, bare := runtest.Run(4, 2, 1, 70), runtest.Run(5, 2, 2, 30)
	other.Study = "other rides"
	bare.Results = bare.Results[:1]
	studies := Group([]*replay.Run{runtest.Run(1, 5, 1, 15), runtest.Run(2, 2, 1, 20), runtest.Run(3, 2, 2, 30), other, bare})
	if len(studies) != 2 || !slices.Equal(studies[0].Fleets(), []int{2, 5}) || !studies[0].ManySeeds() || studies[1].ManySeeds() {
		t.Fatalf("got %+v", studies)
	}
	rows := studies[0].Rows(Ground)
	if got := listed(rows); got != "dc[20 30] opt[10 10] dc[15] opt[10]" || studies[0].Rows(Tree) != nil {
		t.Errorf("got %s", got)
	}
	if id := rows[0].Outcomes[1].Run.ID; id != 3 {
		t.Errorf("the seed that was run twice is from run %d, which has no optimum", id)
	}
}

func TestProgramsOfOneNameAreKeptApart(t *testing.T) {
	program := runtest.Program
	otherCommand := program(10, 2, "b", "", 30)
	otherCommand.Inputs[2] = "mine=sh other.sh"
	for name, c := range map[string]struct {
		runs []*replay.Run
		want string
	}{
		"edited, with one seed":      {[]*replay.Run{program(9, 1, "a", "v1", 20), program(10, 1, "b", "v2", 30)}, "mine@9[20] mine@10[30]"},
		"edited, with other seeds":   {[]*replay.Run{program(9, 1, "a", "v1", 20), program(10, 2, "b", "v2", 30)}, "mine@9[20] mine@10[30]"},
		"named in another order":     {[]*replay.Run{program(10, 1, "b", "v2", 30), program(9, 1, "a", "v1", 20)}, "mine@10[30] mine@9[20]"},
		"unchanged, with more seeds": {[]*replay.Run{program(9, 1, "a", "v1", 20), program(10, 2, "b", "v1", 30)}, "mine[20 30]"},
		"unchanged, and run again":   {[]*replay.Run{program(9, 1, "a", "v1", 20), program(10, 1, "b", "v1", 20)}, "mine[20]"},
		"edited and put back": {
			[]*replay.Run{program(1, 1, "a", "v1", 20), program(2, 1, "b", "v2", 30), program(3, 2, "c", "v1", 21)}, "mine@1[20 21] mine@2[30]",
		},
		"edited in a file that it imports": {
			[]*replay.Run{program(1, 2, "a", "v1", 20), program(2, 1, "b", "v1", 30), program(3, 2, "b", "v1", 31)}, "mine@1[20] mine@2[30 31]",
		},
		"format 2, with another command": {[]*replay.Run{program(9, 1, "a", "", 20), otherCommand}, "mine@9[20] mine@10[30]"},
		"format 2, two sweeps": {
			[]*replay.Run{program(1, 1, "a", "", 20), program(2, 2, "b", "", 21), program(3, 1, "c", "", 30), program(4, 2, "d", "", 31)}, "mine@1[20 21] mine@3[30 31]",
		},
	} {
		rows := Group(c.runs)[0].Rows(Ground)
		if got := listed(rows[1 : len(rows)-1]); got != c.want || rows[0].Label != "dc" || rows[len(rows)-1].Label != "opt" {
			t.Errorf("%s: got %s, want %s", name, listed(rows), c.want)
		}
	}
}

func TestFigures(t *testing.T) {
	r := runtest.Run(1, 2, 1, 30)
	r.Results[0].Lost, r.Results[0].LostDistance = 1, 10
	o := Outcome{r, &r.Results[0]}
	// It drives 10 for each of three rides, and the optimum 2.5 for each of four.
	got := []float64{*Ground.Ratio(o), *Ground.CostPerRide(o), *Ground.EmptyShare(o), *ServedShare(o), float64(*Ground.Excess(o))}
	if want := []float64{4, 10, 0.25, 0.75, 20}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if Ground.EasyRatio(o) != nil || Tree.Ratio(o) != nil || MedianMinutes(o) != nil || IdleTime(o) != nil || Bound(o) != nil {
		t.Error("a figure that does not apply has a value")
	}
	*r.Results[1].GroundCost = 0
	if row := (Row{Outcomes: []Outcome{o}}); Ground.Ratio(o) != nil || !row.OptimumIsZero(Ground) || row.OptimumIsZero(Tree) {
		t.Error("an optimum of zero gives a ratio, or is not noticed")
	}
}

func TestTheIntervalIsStudents(t *testing.T) {
	const t2 = 4.302653 // the 97.5% point, with two degrees of freedom
	if s := (Sample{1, 3, 5}); s.Mean() != 3 || math.Abs(s.Margin()-t2*2/math.Sqrt(3)) > 1e-5 || s[:1].Margin() != 0 {
		t.Errorf("got %v ± %v", s.Mean(), s.Margin())
	}
}

func TestWhatIsFeatured(t *testing.T) {
	var runs []*replay.Run
	for _, taxis := range []int{9, 2} {
		for _, depth := range []int{2, 7, 12} {
			r := runtest.Run(int64(len(runs)+1), taxis, 1, 30)
			r.Metric.Depth = depth
			r.Results = append(r.Results, replay.Result{Policy: "lazy", GroundCost: new(int64(1)), Lost: 1}, replay.Result{Policy: "good", GroundCost: new(int64(20))})
			runs = append(runs, r)
		}
	}
	st := Group(runs)[0]
	if got := listed(st.Standings(Ground)); st.FeaturedRun().ID != 5 || got != "good[20] dc[30] lazy[1]" || st.FeaturedOutcomes()[0].Policy != "good" || st.LeadingSide() != Ground {
		t.Errorf("run %d is featured, with %s", st.FeaturedRun().ID, got)
	}
}

// The only ride is at 23:30, by a clock that is an hour ahead. Its taxi moves on three hours later.
func TestAMoveCountsInTheHourInWhichItSetsOff(t *testing.T) {
	const pickup = 22*replay.Hour + 30*replay.Minute
	run := runtest.Run(1, 1, 1, 70)
	run.Rides = 1
	requests := []replay.Request{{Pickup: 0, Dropoff: 1}}
	trace := &replay.Trace{Rides: []replay.Ride{{PickupTime: pickup}}}
	trace.Offsets = []replay.Offset{{Minutes: 60}}
	run.Instance = &replay.Instance{Trace: trace, Demand: &replay.Demand{Requests: requests, Seq: []int32{0}}, Start: []int32{0}}
	plan := replay.NewPlan(run.Instance.Start, requests)
	plan.AddRide(replay.Leg{Kind: replay.ApproachLeg, Depart: pickup, Arrive: pickup}, replay.Minute, 500)
	plan.Add(replay.Leg{Kind: replay.MoveLeg, Ride: replay.NoRide, From: 1, Depart: pickup + 3*replay.Hour, Arrive: pickup + 4*replay.Hour, Distance: 70})
	run.Results = run.Results[:1]
	run.Results[0].Plan = plan
	hours := By(run, Hour).Of(&run.Results[0])
	if hours[23].Rides != 1 || hours[23].Cost != 0 || hours[2].Cost != 70 || !MovesIdleTaxis(run.Results[0]) {
		t.Errorf("23:00 has %+v, and 02:00 %+v", hours[23], hours[2])
	}
}

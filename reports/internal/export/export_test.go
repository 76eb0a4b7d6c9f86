package export

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/reports/internal/runtest"
	"example.com/replay/reports/internal/summary"
)

func TestCSVPositionsLeaveNoGapAndNeverClash(t *testing.T) {
	r := runtest.Run(1, 2, 1, 30)
	for i, f := range columnsOf(summary.Outcome{Run: r, Result: &r.Results[0]}) {
		if f.column != i+1 {
			t.Errorf("column %d is %q, whose position is %d", i+1, f.name, f.column)
		}
	}
}

func TestBothFormsKeepEveryDigit(t *testing.T) {
	data := Runs([]*replay.Run{runtest.Run(1, 2, -1, 1<<53+1)})
	var asCSV, asJSON strings.Builder
	if err := errors.Join(data.CSV(&asCSV), data.JSON(&asJSON)); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(asCSV.String(), "\n1,t,4,2,-1,hst,3,unit,dc,,,,9007199254740993,900719925474099.2,") {
		t.Error(&asCSV)
	}
	for _, part := range []string{`"ground_cost": 9007199254740993,`, `"tree_cost": null,`, `"kind": "hst",`, `"limit": 4,`, `"notes": [],`} {
		if !strings.Contains(asJSON.String(), part) {
			t.Errorf("%s is missing from %s", part, &asJSON)
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "a=b": "a=b", "-1.5": "-1.5", "é": "é", "=1": "'=1", "  @x": "'  @x", "-a": "'-a", "'a": "''a", "a\x1b": `a\x1b`,
	} {
		if got := inert(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestCommandsSweepOnlyWholeProducts(t *testing.T) {
	const fixed = "replay run t.csv --ground l1 --timed --limit 4 --policy dc --optimum ground "
	runs := []*replay.Run{runtest.Run(1, 2, -1, 10), runtest.Run(2, 2, 0, 10), runtest.Run(3, 5, -1, 10), runtest.Run(4, 5, 0, 10)}
	if got, want := (Script{}).Commands(runs), []string{fixed + "--taxis 2,5 --seed=-1 --seeds 2 --depth 3", "replay report"}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if got := (Script{}).Commands(runs[1:]); len(got) != 4 || got[1] != fixed+"--taxis 5 --seed=-1 --depth 3" {
		t.Errorf("three of the four runs give %q", got)
	}
	runs[1].Params.Seed, runs[1].Params.Alpha = -1, 2.5
	if got := (Script{}).Commands(runs[:2]); len(got) != 3 || got[1] != fixed+"--taxis 2 --seed=-1 --alpha 2.5" {
		t.Errorf("a depth and an alpha give %q", got)
	}
}

func TestLegsComeTaxiByTaxi(t *testing.T) {
	r := runtest.Run(1, 2, 1, 30)
	r.Instance = &replay.Instance{Start: []int32{0, 1}, Tree: &replay.Tree{Names: []string{"a", "b"}}, Demand: &replay.Demand{Requests: []replay.Request{{Dropoff: 1}}}}
	r.Results[0].Plan = replay.NewPlan(r.Instance.Start, r.Instance.Demand.Requests)
	for _, leg := range []replay.Leg{
		{Kind: replay.ApproachLeg, Taxi: 1, From: 1, Depart: -7, Distance: 3},
		{Kind: replay.MoveLeg, Ride: replay.NoRide, To: 1, Depart: replay.NoTime, Arrive: replay.NoTime, Distance: 4},
		{Kind: replay.RideLeg, Taxi: 1, To: 1, Arrive: 9, Distance: 4},
	} {
		r.Results[0].Plan.Add(leg)
	}
	var out strings.Builder
	const want = "policy,taxi,kind,ride,from,to,depart,arrive,distance\ndc,0,move,,a,b,,,4\ndc,1,approach,1,b,a,-7,0,3\ndc,1,ride,1,a,b,0,9,4\n"
	if err := legsFile(r).Write(&out); err != nil || out.String() != want {
		t.Errorf("got\n%s%v", &out, err)
	}
}

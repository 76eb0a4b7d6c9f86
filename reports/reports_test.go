package reports

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/importers"
	"example.com/replay/reports/internal/runtest"
	"example.com/replay/reports/internal/summary"
)

func TestFilter(t *testing.T) {
	runs := []*replay.Run{runtest.Run(1, 2, 1, 10), runtest.Run(2, 2, 7, 10), runtest.Run(3, 5, 7, 10)}
	for want, filter := range map[string]Filter{
		"1-3": {Traces: []string{"t"}, Timed: new(true), Depths: []int{3}, Metrics: []replay.MetricKind{replay.HST}},
		"2":   {Taxis: []int{2, 3}, Seeds: []int64{7}, Grounds: []replay.GroundKind{replay.GroundL1}},
		"":    {Timed: new(false)},
	} {
		if got := summary.IDRanges(filter.Apply(runs)); got != want {
			t.Errorf("%+v lets %q through, want %q", filter, got, want)
		}
	}
}

// compute returns a run with its instance and trace.
func compute(t *testing.T, trace *replay.Trace, scope replay.Scope, params replay.Params) *replay.Run {
	t.Helper()
	r, err := engine.Run(t.Context(), engine.Input{Trace: trace, Scope: scope}, params)
	if err != nil {
		t.Fatal(err)
	}
	r.Instance.Trace = trace
	return r
}

func streetRun(t *testing.T) *replay.Run {
	t.Helper()
	trace, err := importers.City(700, 1)
	if err != nil {
		t.Fatal(err)
	}
	return compute(t, trace, replay.Scope{Speed: 15, Notice: 600_000}, replay.Params{Taxis: 20})
}

func groups(t *testing.T, r *replay.Run, format Format, by By) string {
	t.Helper()
	var out strings.Builder
	if err := Groups(&out, format, by, []*replay.Run{r}, func(r *replay.Run) (*replay.Run, error) { return r, nil }); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestGroupsAddUpToTheRun(t *testing.T) {
	r := streetRun(t)
	for _, by := range []By{ByHour, ByWeekday, ByPlace} {
		var out struct {
			Groups []struct {
				Policy      string
				Rides, Lost int64
				Cost        int64 `json:"ground_cost"`
				Excess      int64 `json:"ground_excess"`
			}
		}
		if err := json.Unmarshal([]byte(groups(t, r, JSON, by)), &out); err != nil {
			t.Fatal(err)
		}
		sums := map[string][4]int64{}
		for _, g := range out.Groups {
			s := sums[g.Policy]
			sums[g.Policy] = [4]int64{s[0] + g.Rides, s[1] + g.Lost, s[2] + g.Cost, s[3] + g.Excess}
		}
		for _, x := range r.Results {
			if want := [4]int64{700, int64(x.Lost), *x.GroundCost, *x.GroundCost - *r.Result("opt").GroundCost}; sums[x.Policy] != want || x.Lost == 0 {
				t.Errorf("by %s, %s adds up to %v, want %v", by, x.Policy, sums[x.Policy], want)
			}
		}
	}
	for _, format := range []Format{Table, Markdown, CSV, HTML, LaTeX} {
		if out := groups(t, r, format, ByWeekday); !strings.Contains(out, "Mon") || !strings.Contains(out, "nearest") {
			t.Errorf("as %s:\n%s", format, out)
		}
	}
}

// A program may build its results as the first releases had them.
func TestAnAssignmentAloneGivesTheSamePageAndFiles(t *testing.T) {
	r := streetRun(t)
	everything := func() string {
		var out strings.Builder
		err := Page(&out, []*replay.Run{r}, Origin{})
		for _, f := range Export(r, r.Instance.Trace) {
			if f.Name != "legs.csv" {
				err = errors.Join(err, f.Write(&out))
			}
		}
		if err != nil || !strings.Contains(out.String(), "The fleet through the day") || !strings.Contains(out.String(), "nearest_approach") {
			t.Fatal(err)
		}
		return out.String() + groups(t, r, CSV, ByHour)
	}
	withLegs := everything()
	for i := range r.Results {
		r.Results[i].Plan = nil
	}
	if everything() != withLegs {
		t.Error("they differ")
	}
}

// Charts have a fixed number of points and dots, so the places decide the size,
// and more rides add nothing.
func TestPageStaysSmall(t *testing.T) {
	trace, err := importers.Uniform(8000, 1)
	if err != nil {
		t.Fatal(err)
	}
	var runs []*replay.Run
	for _, cell := range []int64{10, 20, 30, 40} {
		runs = append(runs, compute(t, trace, replay.Scope{Cell: cell}, replay.Params{Optima: replay.NoOptimum}))
	}
	var page strings.Builder
	if err := Page(&page, runs, Origin{}); err != nil || page.Len() > 1_500_000 || strings.Count(page.String(), "<svg") != 3*maxFeatured {
		t.Errorf("the page has %d bytes and %d charts; %v", page.Len(), strings.Count(page.String(), "<svg"), err)
	}
}

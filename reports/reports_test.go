package reports

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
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
	for _, by := range []By{ByHour, ByWeekday, ByPlace, "weekday,hour", "place,hour"} {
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

func TestWaitsOfGroupsAddUpAndTheWorstComeFirst(t *testing.T) {
	r := compute(t, streetRun(t).Instance.Trace, replay.Scope{Speed: 15, Wait: 5 * replay.Minute, Cell: 2000}, replay.Params{Taxis: 20, Policies: []string{"soonest"}})
	for _, by := range []By{ByPlace, "hour,place"} {
		var out struct {
			Groups []struct {
				Policy, Key, Hour, Place string
				Rides, Served, Lost      float64
				LostShare                float64 `json:"lost_share"`
				MeanWait                 float64 `json:"mean_wait"`
			}
		}
		if err := json.Unmarshal([]byte(groups(t, r, JSON, by)), &out); err != nil {
			t.Fatal(err)
		}
		waited, rows := 0.0, 0
		for i, g := range out.Groups {
			if g.Policy != "soonest" {
				break
			}
			if g.Lost > out.Groups[max(0, i-1)].Lost || g.Rides > 0 && g.LostShare != g.Lost/g.Rides || g.Key != strings.TrimSpace(g.Hour+" "+g.Place) {
				t.Errorf("by %s, group %d is %+v", by, i, g)
			}
			waited += g.MeanWait * g.Served
			rows++
		}
		if want := float64(*r.Results[0].TotalWait) / 1000; math.Abs(waited-want) > 1e-6 || want == 0 {
			t.Errorf("by %s, the waits add up to %v s, want %v", by, waited, want)
		}

		rest := fmt.Sprintf("the other %d ", rows-20)
		lines := regexp.MustCompile(`(?m)^.* (\d+) +(\d+) +[\d.]+% .*$`).FindAllStringSubmatch(groups(t, r, Table, by), -1)
		lost := 0
		for _, line := range lines {
			n, _ := strconv.Atoi(line[2])
			lost += n
		}
		if len(lines) != 21 || !strings.Contains(lines[20][0], rest) || lost != r.Results[0].Lost || strings.Contains(groups(t, r, Markdown, by), rest) {
			t.Errorf("by %s, with %d lost:\n%s", by, r.Results[0].Lost, groups(t, r, Table, by))
		}
	}
}

// The engine writes the notes, and reports tell them apart by their words.
func TestTheEnginesNotesOnMethodAreNoCaveats(t *testing.T) {
	trace := streetRun(t).Instance.Trace
	r := compute(t, trace, replay.Scope{LogSpeed: true, Wait: 5 * replay.Minute, Limit: 200}, replay.Params{Taxis: 9, Policies: []string{"soonest"}})
	var page strings.Builder
	if err := Page(&page, []*replay.Run{r}, Origin{}); err != nil {
		t.Fatal(err)
	}
	top, below, _ := strings.Cut(page.String(), "</aside>")
	for note, isCaveat := range map[string]bool{"a short window": true, "Street model:": false, "When a ride is lost": false, "borrow the speed": false} {
		if strings.Contains(top, note) != isCaveat || !strings.Contains(below, note) {
			t.Errorf("%q is in the wrong place, or missing; the run has %q", note, r.Notes)
		}
	}
}

// A vehicle's rides lie hours apart, and each starts somewhere else.
func TestTheDistanceOfASampleIsNotCompared(t *testing.T) {
	trace := streetRun(t).Instance.Trace
	trace.Vehicles = make([]int32, len(trace.Rides))
	for ride := range trace.Vehicles {
		trace.Vehicles[ride] = int32(ride % 200)
	}
	r := compute(t, trace, replay.Scope{Speed: 15, Wait: 5 * replay.Minute}, replay.Params{Policies: []string{"logged", "soonest"}})
	var out strings.Builder
	if err := Runs(&out, Markdown, []*replay.Run{r}); err != nil || !strings.Contains(out.String(), "cannot be told from this run") {
		t.Errorf("%s%v", &out, err)
	}
}

// A program may load a run without its trace, and then gets the charts that need no times.
func TestAPageWithoutTheTrace(t *testing.T) {
	r := compute(t, streetRun(t).Instance.Trace, replay.Scope{Speed: 15, Wait: 5 * replay.Minute}, replay.Params{Taxis: 20, Policies: []string{"ahead"}})
	r.Instance.Trace = nil
	var page strings.Builder
	if err := Page(&page, []*replay.Run{r}, Origin{}); err != nil || !strings.Contains(page.String(), "along the trace") || strings.Contains(page.String(), "by hour") {
		t.Errorf("the page has the wrong charts: %v", err)
	}
	if err := Page(&page, []*replay.Run{r}, Origin{Play: true}); err == nil || !strings.Contains(err.Error(), "without its trace") {
		t.Errorf("got %v", err)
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
	if note := ChartsNote(runs); !strings.Contains(note, "first 3") || ChartsNote(runs[:3]) != "" {
		t.Errorf("the note on four sets of rides is %q", note)
	}
	var page strings.Builder
	if err := Page(&page, runs, Origin{}); err != nil || page.Len() > 1_500_000 || strings.Count(page.String(), "<svg") != 4*maxFeatured {
		t.Errorf("the page has %d bytes and %d charts; %v", page.Len(), strings.Count(page.String(), "<svg"), err)
	}
}

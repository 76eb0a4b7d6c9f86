package reports

import (
	"slices"
	"strings"
	"testing"

	"example.com/replay"
)

func sampleRun(id int64, taxis int, seed, cost int64) *replay.Run {
	return &replay.Run{
		ID: id, Trace: "t", Inputs: []string{"t.csv"}, Rides: 4, GroundLoaded: 100,
		Scope:   replay.Scope{Ground: replay.GroundL1, Timed: true, Limit: 4},
		Params:  replay.Params{Taxis: taxis, Seed: seed, Policies: []string{"dc"}, Optima: replay.GroundOptimum},
		Metric:  replay.Metric{Kind: replay.HST, Depth: 3, Unit: replay.UnitPlain},
		Results: []replay.Result{{Policy: "dc", GroundCost: &cost}, {Policy: replay.Optimum, GroundCost: new(int64(10))}},
	}
}

func TestCSVPositionsLeaveNoGapAndNeverClash(t *testing.T) {
	for i, column := range csvColumns() {
		if column.csv != i+1 || column.name == "" {
			t.Errorf("column %d is %q, whose position is %d", i+1, column.name, column.csv)
		}
	}
}

func TestANewFigureIsOneRow(t *testing.T) {
	defer func(before []figure) { figures = before }(figures)
	figures = append(slices.Clone(figures), figure{
		name: "halved", csv: len(csvColumns()) + 1, value: func(o outcome) any { return *o.GroundCost / 2 },
		on: onGround, header: "Half {long}", show: asTotal,
	})
	for format, want := range map[Format][]string{JSON: {`"halved": 1234`}, CSV: {",halved\n", ",1234\n"}, Markdown: {"Half units", "1,234"}} {
		var out strings.Builder
		err := Runs(&out, format, []*replay.Run{sampleRun(1, 2, 1, 2468)})
		for _, part := range want {
			if err != nil || !strings.Contains(out.String(), part) {
				t.Errorf("%s lacks %q: %v\n%s", format, part, err, &out)
			}
		}
	}
}

func TestCommandsSweepOnlyWholeProducts(t *testing.T) {
	const fixed = "replay run t.csv --ground l1 --timed --limit 4 --policy dc --optimum ground "
	runs := []*replay.Run{sampleRun(1, 2, -1, 10), sampleRun(2, 2, 0, 10), sampleRun(3, 5, -1, 10), sampleRun(4, 5, 0, 10)}
	if got, want := (Origin{}).commands(runs), []string{fixed + "--taxis 2,5 --seed=-1 --seeds 2 --depth 3", "replay report 1-4"}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if got := (Origin{}).commands(runs[1:]); len(got) != 4 || got[1] != fixed+"--taxis 5 --seed=-1 --depth 3" {
		t.Errorf("three of the four runs give %q", got)
	}
}

func TestFilter(t *testing.T) {
	runs := []*replay.Run{sampleRun(1, 2, 1, 10), sampleRun(2, 2, 7, 10), sampleRun(3, 5, 7, 10)}
	for want, filter := range map[string]Filter{
		"1-3": {Traces: []string{"t"}, Timed: new(true), Depths: []int{3}, Metrics: []replay.MetricKind{replay.HST}},
		"2":   {Taxis: []int{2, 3}, Seeds: []int64{7}, Grounds: []replay.GroundKind{replay.GroundL1}},
		"":    {Timed: new(false)},
	} {
		if got := idRanges(filter.Apply(runs)); got != want {
			t.Errorf("%+v lets %q through, want %q", filter, got, want)
		}
	}
}

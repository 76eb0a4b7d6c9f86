package draw

import (
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/runtest"
	"example.com/replay/reports/internal/summary"
)

func TestASweepHasAPanelForEachTree(t *testing.T) {
	var runs []*replay.Run
	for _, taxis := range []int{2, 5} {
		for _, depth := range []int{3, 8} {
			r := runtest.Run(int64(len(runs)+1), taxis, 1, 30)
			r.Metric.Depth = depth
			runs = append(runs, r)
		}
	}
	for n, want := range map[int][]string{
		1: nil,
		2: {"ratio-ground: Ratio against depth, on the ground"},
		4: {
			"fleet-empty: Empty distance against fleet size",
			"ratio-ground-hst-3: Ratio against fleet size, on the ground: hst 3", "ratio-ground-hst-8: Ratio against fleet size, on the ground: hst 8",
		},
	} {
		charts, err := Charts(prose.Studies(runs[:n])[0], Options{})
		var got []string
		for _, c := range charts {
			got = append(got, c.Name+": "+c.Title)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%d runs have the charts %q, %v", n, got, err)
		}
	}
}

func TestEachProgramHasItsOwnLineAndColour(t *testing.T) {
	s := prose.Studies([]*replay.Run{runtest.Program(9, 1, "a", "v1", 20), runtest.Program(10, 1, "b", "v2", 30)})[0]
	got := seriesOf(study{s, s.Variants()}, s.Rows(summary.Ground), summary.Ground.Ratio, fleetAxis, 1)
	line := func(label string, colour int, ratio float64) chart.Series {
		return chart.Series{Label: label, Colour: colour, Points: []chart.Point{{X: 2, Y: ratio}}}
	}
	if want := []chart.Series{line("dc", 0, 5), line("mine@9", 1, 2), line("mine@10", 2, 3), line("opt", chart.Black, 1)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestAMapKeepsItsSumAndDropsRemotePlaces(t *testing.T) {
	spots := []chart.Spot{{XY: chart.XY{X: 9000}, Value: 1}}
	for i := range 4900 {
		spots = append(spots, chart.Spot{XY: chart.XY{X: float64(i % 70), Y: float64(i / 70)}, Value: 1})
	}
	dots, sum := merged(withoutOutliers(spots)), 0.0
	for _, dot := range dots {
		sum += dot.Value
	}
	if len(dots) > maxDots || sum != 4900 {
		t.Errorf("%d dots add up to %v", len(dots), sum)
	}
}

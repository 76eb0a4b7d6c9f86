package draw

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/policy"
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
			"ratio-ground-hst-3: Ratio against fleet size, on the ground: hst 3", "ratio-ground-hst-8: Ratio against fleet size, on the ground: hst 8",
			"fleet-empty: Empty distance against fleet size",
		},
	} {
		sections, err := Sections(prose.Studies(runs[:n])[0], Options{})
		var got []string
		for _, s := range sections {
			for _, c := range s.Charts {
				got = append(got, c.Name+": "+c.Title)
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%d runs have the charts %q, %v", n, got, err)
		}
	}
}

func TestEachProgramHasItsOwnLine(t *testing.T) {
	s := prose.Studies([]*replay.Run{runtest.Program(9, 1, "a", "v1", 20), runtest.Program(10, 1, "b", "v2", 30)})[0]
	got := seriesOf(study{s, s.Variants()}, s.Rows(summary.Ground), summary.Ground.Ratio, fleetAxis, 1)
	line := func(label string, colour chart.Colour, dash int, ratio float64) chart.Series {
		return chart.Series{Label: label, Colour: colour, Dash: dash, Points: []chart.Point{{X: 2, Y: ratio}}}
	}
	mine := colourOf("mine")
	if want := []chart.Series{line("dc", chart.Blue, 0, 5), line("mine@9", mine, 0, 2), line("mine@10", mine, 1, 3), line("opt", chart.Black, 0, 1)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestEveryPolicyHasAColourOfItsOwn(t *testing.T) {
	owners := map[chart.Colour]string{chart.Black: replay.Optimum}
	for _, d := range policy.All() {
		if strings.HasPrefix(d.Name, replay.GuardPrefix) {
			continue
		}
		colour := colourOf(d.Name)
		if owners[colour] != "" || slices.Contains(otherColours, colour) || colourOf(replay.GuardPrefix+d.Name) != colour {
			t.Errorf("%s has the colour %d, which is that of %q or of programs, or changes with a guard", d.Name, colour, owners[colour])
		}
		owners[colour] = d.Name
	}
}

func TestASearchIsDrawnWithTheFleetsThatItTried(t *testing.T) {
	r := runtest.Street(1, 40, runtest.Served("ahead", 96, 60, 100))
	r.Params.Target = 95
	r.Tried = []replay.TriedFleet{{Taxis: 20, Served: 500, TotalWait: 500 * 2 * replay.Minute}, {Taxis: 40, Served: 960, TotalWait: 960 * replay.Minute}}
	st := newStudy(prose.Studies([]*replay.Run{r})[0])
	shares := seriesOf(st, st.Rows(summary.Ground), summary.ServedShare, fleetAxis, 100)[0].Points
	waits := seriesOf(st, st.Rows(summary.Ground), summary.MeanWait, fleetAxis, 1)[0].Points
	if !slices.Equal(shares, []chart.Point{{X: 20, Y: 50}, {X: 40, Y: 96}}) || !slices.Equal(waits, []chart.Point{{X: 20, Y: 120}, {X: 40, Y: 60}}) {
		t.Errorf("got the shares %v, and the waits %v", shares, waits)
	}
}

func TestTheOptimumsLineReachesAllAtTheLeastFleet(t *testing.T) {
	runs := []*replay.Run{runtest.Street(1, 20, runtest.Served("opt", 80, 0, 100)), runtest.Street(2, 60, runtest.Served("opt", 100, 0, 100))}
	st := newStudy(prose.Studies(runs)[0])
	shares := seriesOf(st, st.Rows(summary.Ground), summary.ServedShare, fleetAxis, 100)
	if st.addLeastFleet(shares); !slices.Equal(shares[0].Points, []chart.Point{{X: 20, Y: 80}, {X: 30, Y: 100}, {X: 60, Y: 100}}) {
		t.Errorf("got %v", shares)
	}
}

func TestDepthsThatFollowTheFleetShareOneChart(t *testing.T) {
	small, large := runtest.Run(1, 2, 1, 30), runtest.Run(2, 50, 1, 30)
	large.Metric.Depth = 2
	st := newStudy(prose.Studies([]*replay.Run{small, large})[0])
	if charts, err := st.ratioCharts(summary.Ground, false); err != nil || len(charts) != 1 || st.Trials[0].Taxis != 2 {
		t.Errorf("got %v, %v, with %d taxis first", charts, err, st.Trials[0].Taxis)
	}
}

// A ride starts in each cell of a square of 7 km. Two places lie far to the east, and the nearer one loses many rides.
func TestAMapKeepsItsSumAndDropsRemotePlacesThatDoNotMatter(t *testing.T) {
	demand := &replay.Demand{}
	var parts []summary.Part
	add := func(x, y, rides, lost int) {
		place := int32(len(demand.Places))
		demand.Places = append(demand.Places, replay.Place{At: replay.Point{X: float64(x), Y: float64(y)}, Located: true})
		demand.Requests = append(demand.Requests, slices.Repeat([]replay.Request{{Pickup: place, Dropoff: place}}, rides)...)
		parts = append(parts, summary.Part{Rides: rides, Lost: lost})
	}
	for i := range 4900 {
		add(100*(i%70), 100*(i/70), 1, 0)
	}
	add(20_000, 0, 9, 9)
	add(900_000, 0, 1, 1)
	g, _ := geographyOf(&replay.Run{Scope: replay.Scope{Ground: replay.GroundL1}, Metric: replay.Metric{Unit: replay.UnitMetre}, Instance: &replay.Instance{Demand: demand}})
	if g.frame.high.X != 6.9 {
		t.Errorf("the frame is %+v", g.frame)
	}
	g.widenFor(parts, theme{value: func(p summary.Part) float64 { return float64(p.Lost) }})
	squares, outside := g.regions(parts, 0)
	var shown []summary.Part
	for _, square := range squares {
		shown = append(shown, square.parts...)
	}
	// A square is 4 cells wide, so 18 of them cover a side of the city.
	if sum := summary.Sum(shown); len(squares) != 18*18+1 || len(squares[0].parts) != 16 || sum.Rides != 4909 || sum.Lost != 9 || len(outside) != 1 {
		t.Errorf("%d squares have %+v, and %d places lie outside", len(squares), sum, len(outside))
	}
}

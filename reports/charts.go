package reports

import (
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
)

// curvePoints is how finely a curve is drawn, however many rides there are.
const curvePoints = 200

// charts returns the charts for which the study has data.
func (st *study) charts() (all doc.Charts, err error) {
	makers := []func() (doc.Chart, error){
		func() (doc.Chart, error) { return st.ratioChart(onGround) },
		func() (doc.Chart, error) { return st.ratioChart(onTree) },
	}
	if run := st.featured().runs[0]; run.Instance != nil {
		detail := runCharts{st, run}
		makers = append(makers, detail.accumulated, detail.approaches, detail.places)
	}
	for _, draw := range makers {
		if f, err := draw(); err != nil {
			return nil, err
		} else if f.Drawing != nil {
			all = append(all, f)
		}
	}
	return all, nil
}

// colourOf gives each policy one colour in all of a study's charts.
func (st *study) colourOf(policy string) int {
	if policy == replay.Optimum {
		return chart.Black
	}
	var seen []string
	for _, r := range st.runs {
		for _, result := range r.Results {
			if result.Policy != replay.Optimum && !slices.Contains(seen, result.Policy) {
				seen = append(seen, result.Policy)
			}
		}
	}
	return slices.Index(seen, policy)
}

func (st *study) ratioChart(s side) (f doc.Chart, err error) {
	type track struct {
		policy, tree string
		points       []chart.Point
	}
	var tracks []*track
	st.each(s, func(tr *trial, l *line, outcomes []outcome) {
		if ratios := s.figure("ratio").sample(outcomes); ratios != nil && l.policy != replay.Optimum {
			t := findOrAdd(&tracks, track{policy: l.policy, tree: tr.tree()}, func(t *track) bool { return t.policy == l.policy && t.tree == tr.tree() })
			t.points = append(t.points, chart.Point{X: float64(tr.taxis), Y: ratios.mean(), Margin: ratios.margin()})
		}
	})
	var series []chart.Series
	var trees []string
	for _, t := range tracks {
		if !slices.Contains(trees, t.tree) {
			trees = append(trees, t.tree)
		}
		line := chart.Series{Label: t.policy, Colour: st.colourOf(t.policy), Points: t.points}
		if slices.ContainsFunc(tracks, func(u *track) bool { return u.policy == t.policy && !slices.Equal(u.points, t.points) }) {
			line.Label, line.Dash = t.policy+", "+t.tree, slices.Index(trees, t.tree)
		}
		if !slices.ContainsFunc(series, func(x chart.Series) bool { return x.Label == line.Label }) {
			series = append(series, line)
		}
	}
	if series == nil || st.trials[0].taxis == st.trials[len(st.trials)-1].taxis && !st.manySeeds() {
		return f, nil
	}
	f = doc.Chart{Name: "ratio-" + s.String(), Title: "Ratio against fleet size, on the " + s.String(), Caption: "1 is the optimum."}
	if st.manySeeds() {
		f.Caption += " Bars are 95% intervals of the mean over seeds."
	}
	f.Drawing, err = chart.Ratios("Fleet size, taxis", "Empty distance / optimum", series)
	return f, err
}

// runCharts draws one run ride by ride.
type runCharts struct {
	*study
	run *replay.Run
}

func (c runCharts) which() string {
	return fmt.Sprintf("Run %d: %s, seed %d.", c.run.ID, plural(c.run.Params.Taxis, "taxi"), c.run.Params.Seed)
}

// curves makes a series for each result that has approaches on the ground.
func (c runCharts) curves(points func(*replay.Assignment) []chart.Point) (series []chart.Series) {
	for _, r := range c.run.Results {
		if r.OnGround != nil {
			colour := c.colourOf(r.Policy)
			series = append(series, chart.Series{Label: r.Policy, Colour: colour, Dash: colour + 1, Points: points(r.OnGround)})
		}
	}
	return series
}

func (c runCharts) accumulated() (f doc.Chart, err error) {
	series := c.curves(func(a *replay.Assignment) []chart.Point {
		approaches := a.Approaches
		points, sum := []chart.Point{{}}, int64(0)
		for i, approach := range approaches {
			if sum += approach; (len(approaches)-1-i)%(1+len(approaches)/curvePoints) == 0 {
				points = append(points, chart.Point{X: float64(i + 1), Y: float64(sum) / c.scale.divisor})
			}
		}
		return points
	})
	if series != nil {
		f = doc.Chart{Name: "accumulated", Title: "Empty distance along the trace", Caption: "On the ground. A steep part of a line is a costly part of the trace. " + c.which()}
		f.Drawing, err = chart.Curves("Rides", "Empty distance so far, "+c.scale.long, series)
	}
	return f, err
}

func (c runCharts) approaches() (f doc.Chart, err error) {
	var reach int64
	for _, r := range c.run.Results {
		if r.P95 != nil {
			reach = max(reach, *r.P95+*r.P95/4+1)
		}
	}
	series := c.curves(func(a *replay.Assignment) (points []chart.Point) {
		var sorted []int64
		for i, approach := range a.Approaches {
			if a.Taxis[i] != replay.Lost {
				sorted = append(sorted, approach)
			}
		}
		slices.Sort(sorted)
		for i := range curvePoints + 1 {
			x := float64(reach) * float64(i) / curvePoints
			within, _ := slices.BinarySearch(sorted, int64(x)+1)
			points = append(points, chart.Point{X: x / c.scale.divisor, Y: 100 * float64(within) / float64(len(a.Taxis))})
		}
		return points
	})
	if series != nil {
		f = doc.Chart{Name: "approaches", Title: "Distribution of approach distances", Caption: "The share of pickups that a taxi reaches within each distance. Higher is better. " + c.which()}
		f.Drawing, err = chart.Curves("Approach on the ground, "+c.scale.long, "Pickups reached, %", series)
	}
	return f, err
}

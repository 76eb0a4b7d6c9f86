package reports

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
)

// curvePoints is how finely a curve is drawn, however many rides there are.
const curvePoints = 200

// charts returns those for which the study has data: how many taxis, when, where, and how near the optimum.
func (st *study) charts(options ChartOptions) (doc.Charts, error) {
	fleets, errFleets := st.fleetCharts()
	details, errDetails := st.runCharts()
	ground, errGround := st.ratioCharts(onGround, false)
	tree, errTree := st.ratioCharts(onTree, options.Bound)
	if err := cmp.Or(errFleets, errDetails, errGround, errTree); err != nil {
		return nil, err
	}
	all := slices.Concat(fleets, details, ground, tree)
	if st.leadsWithTheory() {
		all = slices.Concat(tree, fleets, details, ground)
	}
	for i := 0; options.Width > 0 && i < len(all); i++ {
		all[i].Drawing.Resize(options.Width)
	}
	return all, nil
}

func (st *study) runCharts() (all doc.Charts, err error) {
	tr := st.featured()
	c := runCharts{study: st, run: tr.runs[0]}
	if c.run.Instance == nil {
		return nil, nil
	}
	for _, x := range slices.Backward(tr.standings(onGround)) {
		if r := c.run.Result(x[0].Policy); r != nil && r.OnGround != nil {
			c.lead = outcome{c.run, r}
		}
	}
	for _, draw := range []func() (doc.Chart, error){c.places, c.activity, c.accumulated, c.approaches} {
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

// runCharts draws one run ride by ride.
type runCharts struct {
	*study
	run  *replay.Run
	lead outcome // that of the best policy, for the charts that show one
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
	in := c.run.Instance
	x, xLabel, draw := func(ride int) float64 { return float64(ride + 1) }, "Rides", chart.Curves
	if seq := in.Demand.Seq; hasTimes(in) {
		// A few stray dates would squeeze all other rides into a line.
		clock := func(ride int) float64 { return float64(in.Trace.Clock(int(seq[ride]))) }
		early, late := clock(len(seq)/100), clock(len(seq)-1-len(seq)/100)
		if margin := (late - early) / 5; margin > 0 {
			x, xLabel, draw = func(ride int) float64 { return min(max(clock(ride), early-margin), late+margin) }, "Pickup time", chart.OverTime
		}
	}
	series := c.curves(func(a *replay.Assignment) []chart.Point {
		points, sum := []chart.Point{{X: x(0)}}, int64(0)
		for i, approach := range a.Approaches {
			if sum += approach; (len(a.Approaches)-1-i)%(1+len(a.Approaches)/curvePoints) == 0 {
				points = append(points, chart.Point{X: x(i), Y: float64(sum) / c.scale.divisor})
			}
		}
		return points
	})
	if series != nil {
		f = doc.Chart{Name: "accumulated", Title: "Empty distance along the trace", Caption: "On the ground. A steep part of a line is a costly part of the trace. " + c.which()}
		f.Drawing, err = draw(xLabel, "Empty distance so far, "+c.scale.long, series)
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

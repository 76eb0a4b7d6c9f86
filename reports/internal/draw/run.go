package draw

import (
	"fmt"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// curvePoints is how finely a curve is drawn, however many rides there are.
const curvePoints = 200

// featured is the run of a study that is drawn ride by ride. Each of its methods that
// makes a chart leaves the Drawing nil if the run has no data for it.
type featured struct {
	study
	run  *replay.Run
	best *replay.Result // for the charts that show one policy; nil if none is on the ground
}

func (st study) runCharts() (all doc.Charts, err error) {
	f := featured{study: st, run: st.FeaturedRun(), best: st.FeaturedResult()}
	if f.run.Instance == nil {
		return nil, nil
	}
	for _, draw := range []func() (doc.Chart, error){f.wasteMap, f.activity, f.accumulated, f.approaches} {
		c, err := draw()
		if err != nil {
			return nil, err
		}
		if c.Drawing != nil {
			all = append(all, c)
		}
	}
	return all, nil
}

// which names the run, for the end of a caption.
func (f featured) which() string {
	return fmt.Sprintf("Run %d: %s, seed %d.", f.run.ID, prose.Plural(f.run.Params.Taxis, "taxi"), f.run.Params.Seed)
}

// curves makes a series for each result that has a plan on the ground.
func (f featured) curves(points func(summary.Outcome) []chart.Point) (series []chart.Series) {
	for i := range f.run.Results {
		result := &f.run.Results[i]
		if result.OnGround == nil {
			continue
		}
		variant := f.VariantOf(result)
		colour := f.colourOf(variant)
		series = append(series, chart.Series{Label: variant.Label, Colour: colour, Dash: colour + 1, Points: points(summary.Outcome{Run: f.run, Result: result})})
	}
	return series
}

// activity draws what the fleet does through the day, from its first pickup to its last.
func (f featured) activity() (c doc.Chart, err error) {
	if f.Model().IsPaper() || !summary.HasTimes(f.run.Instance) || f.best == nil {
		return c, nil
	}
	loaded := chart.Series{Label: "loaded"}
	empty := chart.Series{Label: "empty", Colour: 1, Dash: 1}
	idle := chart.Series{Label: "idle", Colour: chart.Grey, Dash: 2}
	for _, a := range summary.ThroughTheDay(summary.Outcome{Run: f.run, Result: f.best}) {
		loaded.Points = append(loaded.Points, chart.Point{X: float64(a.At), Y: a.Loaded})
		empty.Points = append(empty.Points, chart.Point{X: float64(a.At), Y: a.Approaching + a.Moving})
		idle.Points = append(idle.Points, chart.Point{X: float64(a.At), Y: a.Idle})
	}
	if len(loaded.Points) < 2 {
		return c, nil
	}
	series := []chart.Series{loaded, empty, idle}
	if !f.Model().IsStreet() { // approaches take no time
		series = []chart.Series{loaded, idle}
	}
	c = doc.Chart{
		Name: "activity", Title: "The fleet through the day",
		Caption: "Taxis under " + f.VariantOf(f.best).Label + ", on average at each time of day. " + f.which(),
	}
	c.Drawing, err = chart.OverTime("Time of day", "Taxis", series)
	return c, err
}

// accumulated draws the empty distance along the trace.
func (f featured) accumulated() (c doc.Chart, err error) {
	x, byTime := f.rideAxis()
	every := 1 + f.run.Rides/curvePoints
	series := f.curves(func(o summary.Outcome) []chart.Point {
		points := []chart.Point{{X: x(0)}}
		sums := summary.CostSoFar(o)
		for ride := (len(sums) - 1) % every; ride < len(sums); ride += every { // the last ride is among them
			points = append(points, chart.Point{X: x(ride), Y: float64(sums[ride]) / f.Divisor})
		}
		return points
	})
	if series == nil {
		return c, nil
	}
	c = doc.Chart{
		Name: "accumulated", Title: "Empty distance along the trace",
		Caption: "On the ground. A steep part of a line is a costly part of the trace. " + f.which(),
	}
	yLabel := "Empty distance so far, " + f.Long
	if byTime {
		c.Drawing, err = chart.OverTime("Pickup time", yLabel, series)
	} else {
		c.Drawing, err = chart.Curves("Rides", yLabel, series)
	}
	return c, err
}

// rideAxis returns where each ride lies along the x axis: at its pickup time if it has one, or else at its number.
func (f featured) rideAxis() (x func(ride int) float64, byTime bool) {
	in, rides := f.run.Instance, f.run.Rides
	if summary.HasTimes(in) {
		// A few stray dates would squeeze all other rides into a line, so the axis ends a
		// little beyond the first and the last percent of the rides.
		clock := func(ride int) float64 { return float64(in.Clock(ride)) }
		early := clock(rides / 100)
		late := clock(rides - 1 - rides/100)
		if margin := (late - early) / 5; margin > 0 {
			return func(ride int) float64 { return min(max(clock(ride), early-margin), late+margin) }, true
		}
	}
	return func(ride int) float64 { return float64(ride + 1) }, false
}

// approaches draws how many pickups are reached within each distance, up to a quarter beyond the 95th percentile.
func (f featured) approaches() (c doc.Chart, err error) {
	var farthest int64
	for _, r := range f.run.Results {
		if r.P95 != nil {
			farthest = max(farthest, *r.P95+*r.P95/4+1)
		}
	}
	series := f.curves(func(o summary.Outcome) (points []chart.Point) {
		reached := summary.ReachedWithin(o)
		for i := range curvePoints + 1 {
			distance := float64(farthest) * float64(i) / curvePoints
			percent := 100 * float64(reached(int64(distance))) / float64(f.run.Rides)
			points = append(points, chart.Point{X: distance / f.Divisor, Y: percent})
		}
		return points
	})
	if series == nil {
		return c, nil
	}
	c = doc.Chart{
		Name: "approaches", Title: "Distribution of approach distances",
		Caption: "The share of pickups that a taxi reaches within each distance. Higher is better. " + f.which(),
	}
	c.Drawing, err = chart.Curves("Approach on the ground, "+f.Long, "Pickups reached, %", series)
	return c, err
}

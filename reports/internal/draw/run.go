package draw

import (
	"fmt"
	"slices"

	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// curvePoints is how finely a curve is drawn, however many rides there are.
const curvePoints = 200

// featured is the outcomes of a study that are drawn ride by ride. Each of its methods
// that makes charts returns none if it has no data for them.
type featured struct {
	study
	outcomes []summary.Outcome // those that came with their plans
	best     summary.Outcome   // the first of them, for the charts that show one policy
}

func (st study) featured() featured {
	f := featured{study: st}
	f.outcomes = slices.DeleteFunc(st.FeaturedOutcomes(), func(o summary.Outcome) bool { return o.Run.Instance == nil || o.OnGround == nil })
	if len(f.outcomes) > 0 {
		f.best = f.outcomes[0]
	}
	return f
}

// practical leaves out the policies, other than the best, whose fleets are none to plan for. Their lines would only flatter them.
func (f featured) practical() featured {
	for i, row := range f.Lineup() {
		if i > 0 && row.IsImpractical() {
			f.outcomes = slices.DeleteFunc(slices.Clone(f.outcomes), func(o summary.Outcome) bool { return o == row.Outcomes[0] })
		}
	}
	return f
}

// hasTimes reports whether there is an outcome, and its rides take time.
func (f featured) hasTimes() bool {
	return f.best.Run != nil && !f.Model().IsPaper() && summary.HasTimes(f.best.Run.Instance)
}

// nameOf names the policy of an outcome.
func (f featured) nameOf(o summary.Outcome) string { return f.VariantOf(o.Result).Label }

// fleetOf names the fleet of an outcome, for the end of a caption.
func (f featured) fleetOf(o summary.Outcome) string {
	return fmt.Sprintf(" With %s (run %d%s).", f.Taxis(o.Run.Params.Taxis), o.Run.ID, prose.OnlyIf(f.ManySeeds(), ", one of several seeds"))
}

// shareAFleet reports whether all outcomes have as many taxis.
func (f featured) shareAFleet() bool {
	return !slices.ContainsFunc(f.outcomes, func(o summary.Outcome) bool { return o.Run.Params.Taxis != f.best.Run.Params.Taxis })
}

// which names the fleet of all outcomes, for the end of a caption. If they differ in that, their labels name it.
func (f featured) which() string {
	if f.shareAFleet() {
		return f.fleetOf(f.best)
	}
	return prose.OnlyIf(f.ManySeeds(), " For one of several seeds.")
}

// labelOf tells an outcome from the others.
func (f featured) labelOf(o summary.Outcome) string {
	return f.nameOf(o) + prose.OnlyIf(!f.shareAFleet(), ", "+f.Taxis(o.Run.Params.Taxis))
}

// lines makes a series for each outcome that has any points.
func (f featured) lines(pointsOf func(summary.Outcome) []chart.Point) (all []chart.Series) {
	for _, o := range f.outcomes {
		line := f.lineOf(f.VariantOf(o.Result))
		line.Label = f.labelOf(o)
		line.Points = pointsOf(o)
		if line.Points != nil {
			all = append(all, line)
		}
	}
	return all
}

// curves is lines for a chart without markers. There, every line has dashes of its own, for readers who cannot tell the colours.
func (f featured) curves(pointsOf func(summary.Outcome) []chart.Point) []chart.Series {
	all := f.lines(pointsOf)
	for i := range all {
		all[i].Dash = i
	}
	return all
}

// accumulated draws the empty distance along the trace.
func (f featured) accumulated() (doc.Charts, error) {
	if f.best.Run == nil {
		return nil, nil
	}
	x, byTime := f.rideAxis()
	every := 1 + f.best.Run.Rides/curvePoints
	series := f.curves(func(o summary.Outcome) []chart.Point {
		points := []chart.Point{{X: x(0)}}
		sums := summary.CostSoFar(o)
		for ride := (len(sums) - 1) % every; ride < len(sums); ride += every { // the last ride is among them
			points = append(points, chart.Point{X: x(ride), Y: float64(sums[ride]) / f.Divisor})
		}
		return points
	})
	draw, xLabel := chart.Curves, "Rides"
	if byTime {
		draw, xLabel = chart.OverTime, "Pickup time"
	}
	drawing, err := draw(xLabel, "Empty distance so far, "+f.Long, series)
	return one("accumulated", "Empty distance along the trace", "On the ground. A steep part of a line is a costly part of the trace."+f.which(), drawing, err)
}

// rideAxis returns where each ride lies along the x axis: at its pickup time if it has one, or else at its number.
func (f featured) rideAxis() (x func(ride int) float64, byTime bool) {
	in, rides := f.best.Run.Instance, f.best.Run.Rides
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
func (f featured) approaches() (doc.Charts, error) {
	if f.best.Run == nil {
		return nil, nil
	}
	var farthest int64
	for _, o := range f.outcomes {
		if o.P95 != nil {
			farthest = max(farthest, *o.P95+*o.P95/4+1)
		}
	}
	series := f.curves(func(o summary.Outcome) (points []chart.Point) {
		reached := summary.ReachedWithin(o)
		for i := range curvePoints + 1 {
			distance := float64(farthest) * float64(i) / curvePoints
			percent := 100 * float64(reached(int64(distance))) / float64(o.Run.Rides)
			points = append(points, chart.Point{X: distance / f.Divisor, Y: percent})
		}
		return points
	})
	caption := f.Say("The share of pickups that a taxi reaches within each distance. Higher is better.") + f.which()
	drawing, err := chart.Curves("Approach on the ground, "+f.Long, "Pickups reached, %", series)
	return one("approaches", "Distribution of approach distances", caption, drawing, err)
}

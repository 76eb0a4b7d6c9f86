package draw

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

// maxPanels is how many trees of a sweep get a chart of their own on each side.
const maxPanels = 8

// axis is a setting that was swept.
type axis struct {
	name, label string
	of          func(summary.Row) float64
}

var (
	fleetAxis = &axis{"fleet size", "Fleet size, taxis", func(row summary.Row) float64 { return float64(row.Taxis()) }}
	alphaAxis = &axis{"α", "α of the HST", func(row summary.Row) float64 { return row.Trial.Alpha }}
	depthAxis = &axis{"depth", "Depth of the HST", func(row summary.Row) float64 { return float64(row.Trial.Depth) }}
)

// swept returns the setting for the x axis: the fleet, unless only the HST varies.
func (st study) swept() *axis {
	otherThanHST := slices.ContainsFunc(st.Trials, func(tr *summary.Trial) bool { return tr.Kind != replay.HST })
	byDepth := slices.ContainsFunc(st.Trials, func(tr *summary.Trial) bool { return tr.Alpha == 0 })
	switch {
	case len(st.Fleets()) > 1 || len(st.Trees()) == 1 || otherThanHST:
		return fleetAxis
	case byDepth:
		return depthAxis
	}
	return alphaAxis
}

// rowsOn returns the rows of one side that have some tree, or all if that is "".
func (st study) rowsOn(s summary.Side, tree string) []summary.Row {
	return slices.DeleteFunc(st.Rows(s), func(row summary.Row) bool { return tree != "" && row.Trial.Tree() != tree })
}

// seriesOf returns a figure of each policy along an axis, times a factor. Along the fleet's axis,
// a row whose fleet was searched for has a point for each fleet that was tried with its first seed.
func seriesOf[T int64 | float64](st study, rows []summary.Row, figure summary.Figure[T], x *axis, factor float64) (all []chart.Series) {
	positions := map[*summary.Variant]int{}
	for _, row := range rows {
		sample := summary.SampleOf(row, figure)
		if sample == nil {
			continue
		}
		if _, known := positions[row.Variant]; !known {
			positions[row.Variant] = len(all)
			all = append(all, st.lineOf(row.Variant))
		}
		var points []chart.Point
		for _, tried := range summary.TriedOutcomes(row.Outcomes[0].Run) {
			if value := figure(tried); value != nil && x == fleetAxis && !row.IsOptimum() {
				points = append(points, chart.Point{X: float64(tried.Run.Params.Taxis), Y: factor * float64(*value)})
			}
		}
		if points == nil {
			points = []chart.Point{{X: x.of(row), Y: factor * sample.Mean(), Margin: factor * sample.Margin()}}
		}
		line := &all[positions[row.Variant]]
		line.Points = append(line.Points, points...)
	}
	for i := range all {
		slices.SortStableFunc(all[i].Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		all[i].Points = slices.Compact(all[i].Points) // several searches may have tried one fleet
	}
	return all
}

// intervals explains the error bars, if there are any, with a space before.
func (st study) intervals() string {
	if st.ManySeeds() {
		return " Bars are 95% intervals of the mean over seeds."
	}
	return ""
}

// overFleets is what the charts against the size of the fleet have in common.
type overFleets struct {
	rows    []summary.Row // nil unless there are several sizes
	remarks string        // for the end of a caption
	xLabel  string
	guides  chart.Guides
}

func (st study) overFleets() overFleets {
	tree := prose.OnlyIf(!st.TreeFollowsFleet(), st.Featured().Tree())
	rows := st.rowsOn(summary.Ground, tree)
	searched := slices.ContainsFunc(rows, func(row summary.Row) bool { return len(row.Outcomes[0].Run.Tried) > 1 })
	if len(st.Fleets()) < 2 && !searched {
		return overFleets{}
	}
	remarks := st.intervals()
	if searched {
		remarks = " The points are the fleets that were tried" + prose.OnlyIf(st.ManySeeds(), " with the first seed") + "."
	}
	return overFleets{
		rows: rows, remarks: remarks + prose.OnlyIf(len(st.Trees()) > 1 && tree != "", " The tree is "+tree+"."), xLabel: st.Runs[0].Noun.Reword(fleetAxis.label),
		guides: chart.Guides{X: float64(st.LeastFleet()), XLabel: "least fleet, " + prose.Count(st.LeastFleet())},
	}
}

// draw returns no chart if there are no series.
func (o overFleets) draw(name, title, caption, yLabel string, series []chart.Series) (doc.Charts, error) {
	if series == nil {
		return nil, nil
	}
	drawing, err := chart.Sweep(o.xLabel, yLabel, series, o.guides)
	return one(name, title, caption+o.remarks, drawing, err)
}

// sizingCharts answer how many taxis it takes in the street model. They leave out the log's own fleet, whose lost rides and waits are not known.
func (st study) sizingCharts() (doc.Charts, error) {
	fleets := st.overFleets()
	rows := slices.DeleteFunc(slices.Clone(fleets.rows), summary.Row.IsLogged)
	shares := seriesOf(st, rows, summary.ServedShare, fleetAxis, 100)
	st.addLeastFleet(shares)
	var waits []chart.Series
	if st.RidersWait() {
		waits = seriesOf(st, slices.DeleteFunc(slices.Clone(rows), summary.Row.IsOptimum), summary.MeanWait, fleetAxis, 1.0/60)
	}
	waited, errWaited := fleets.draw("fleet-wait", "Mean wait against fleet size", "Of the riders who are served.", "Mean wait, min", waits)
	fleets.guides.Y = st.Target()
	fleets.guides.YLabel = fmt.Sprintf("%v%% served", st.Target())
	const caption = "The least fleet serves everyone if all rides are known in advance."
	served, errServed := fleets.draw("fleet-served", "Riders served against fleet size", caption, "Served, %", shares)
	return append(served, waited...), cmp.Or(errServed, errWaited)
}

// addLeastFleet gives the optimum's line of percentages served the point at which it is proven to serve all.
// Without that, the line would cut the corner, and pass beneath it.
func (st study) addLeastFleet(shares []chart.Series) {
	at := slices.IndexFunc(shares, func(s chart.Series) bool { return s.Label == replay.Optimum })
	if at < 0 || st.LeastFleet() == 0 {
		return
	}
	least := chart.Point{X: float64(st.LeastFleet()), Y: 100}
	position, known := slices.BinarySearchFunc(shares[at].Points, least, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	if !known {
		shares[at].Points = slices.Insert(shares[at].Points, position, least)
	}
}

// emptyChart draws the empty distance against the size of the fleet. Where rides can be lost, that is the distance for each one served.
func (st study) emptyChart() (doc.Charts, error) {
	const name, title = "fleet-empty", "Empty distance against fleet size"
	fleets := st.overFleets()
	if !st.LosesRides() {
		return fleets.draw(name, title, "", "Empty distance, "+st.Long, seriesOf(st, fleets.rows, summary.Ground.Cost, fleetAxis, 1/st.Divisor))
	}
	factor, unit := st.PerRide()
	series := seriesOf(st, fleets.rows, summary.Ground.CostPerRide, fleetAxis, factor)
	return fleets.draw(name, title, "For each ride that is served.", "Empty distance per ride, "+unit, series)
}

// ratioCharts has one chart or, where both the fleet and the tree vary, a panel for each tree.
func (st study) ratioCharts(s summary.Side, withBound bool) (all doc.Charts, err error) {
	if len(st.Trials) == 1 && !st.ManySeeds() && !withBound || st.FleetsFound() != nil { // each line would be one point
		return nil, nil
	}
	x := st.swept()
	panels := []string{""}
	if trees := st.Trees(); x == fleetAxis && len(trees) > 1 && !st.TreeFollowsFleet() {
		panels = trees[:min(len(trees), maxPanels)]
	}
	var drawings []*chart.Chart
	for _, tree := range panels {
		rows := slices.DeleteFunc(st.rowsOn(s, tree), summary.Row.IsOptimum)
		series := seriesOf(st, rows, s.Ratio, x, 1)
		if series == nil {
			continue
		}
		c := doc.Chart{Name: "ratio-" + string(s), Title: "Ratio against " + x.name + ", on the " + string(s), Caption: "1 is the optimum." + st.intervals()}
		c.Caption += prose.OnlyIf(st.TreeFollowsFleet(), " The tree changes with the fleet.")
		bounds := seriesOf(st, rows, summary.Bound, x, 1)
		hasBound := withBound && bounds != nil
		if hasBound {
			series = append(series, chart.Series{Label: "dc's bound", Colour: chart.Black, Dash: 1, Points: bounds[0].Points})
		}
		if withBound && slices.ContainsFunc(rows, hasUndrawableBound) {
			c.Caption += " A bound above 1e300 is not drawn."
		}
		if tree != "" {
			c.Name += "-" + strings.NewReplacer(" ", "-", "α=", "alpha-").Replace(tree)
			c.Title += ": " + tree
		}
		if c.Drawing, err = chart.Ratios(st.Runs[0].Noun.Reword(x.label), "Empty distance / optimum", series, hasBound); err != nil {
			return nil, err
		}
		all = append(all, c)
		drawings = append(drawings, c.Drawing)
	}
	chart.ShareY(drawings)
	return all, nil
}

func hasUndrawableBound(row summary.Row) bool {
	return row.Bound() != "" && summary.Bound(row.Outcomes[0]) == nil
}

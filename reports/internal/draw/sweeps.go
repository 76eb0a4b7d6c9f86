package draw

import (
	"cmp"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// maxPanels is how many trees of a sweep get a chart of their own on each side.
const maxPanels = 8

// axis is a setting that was swept.
type axis struct {
	name, label string
	of          func(*summary.Trial) float64
}

var (
	fleetAxis = &axis{"fleet size", "Fleet size, taxis", func(tr *summary.Trial) float64 { return float64(tr.Taxis) }}
	alphaAxis = &axis{"α", "α, the ratio between the HST's scales", func(tr *summary.Trial) float64 { return tr.Alpha }}
	depthAxis = &axis{"depth", "Depth of the HST", func(tr *summary.Trial) float64 { return float64(tr.Depth) }}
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

// seriesOf returns a figure of each policy along an axis, times a factor.
func seriesOf[T int64 | float64](st study, rows []summary.Row, figure summary.Figure[T], x *axis, factor float64) (all []chart.Series) {
	positions := map[*summary.Variant]int{}
	for _, row := range rows {
		sample := summary.SampleOf(row, figure)
		if sample == nil {
			continue
		}
		if _, known := positions[row.Variant]; !known {
			positions[row.Variant] = len(all)
			all = append(all, chart.Series{Label: row.Label, Colour: st.colourOf(row.Variant)})
		}
		line := &all[positions[row.Variant]]
		line.Points = append(line.Points, chart.Point{X: x.of(row.Trial), Y: factor * sample.Mean(), Margin: factor * sample.Margin()})
	}
	for _, line := range all { // fleets that were found for a target come after those that were given
		slices.SortStableFunc(line.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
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

// fleetCharts answer how many taxis it takes.
func (st study) fleetCharts() (all doc.Charts, err error) {
	tree := st.Featured().Tree()
	rows := st.rowsOn(summary.Ground, tree)
	if len(st.Fleets()) < 2 || len(rows) == 0 {
		return nil, nil
	}
	caption := strings.TrimSpace(st.intervals())
	if len(st.Trees()) > 1 {
		caption += " The tree is " + tree + "."
	}
	add := func(name, title, yLabel string, series []chart.Series) error {
		drawing, err := chart.Sweep(fleetAxis.label, yLabel, series, float64(st.LeastFleet()))
		all = append(all, doc.Chart{Name: name, Title: title, Caption: caption, Drawing: drawing})
		return err
	}
	if st.LosesRides() {
		served := seriesOf(st, rows, summary.ServedShare, fleetAxis, 100)
		if err := add("fleet-served", "Rides served against fleet size", "Served, %", served); err != nil {
			return nil, err
		}
	}
	empty := seriesOf(st, rows, summary.Ground.Cost, fleetAxis, 1/st.Divisor)
	err = add("fleet-empty", "Empty distance against fleet size", "Empty distance, "+st.Long, empty)
	return all, err
}

// ratioCharts has one chart or, where both the fleet and the tree vary, a panel for each tree.
func (st study) ratioCharts(s summary.Side, withBound bool) (all doc.Charts, err error) {
	if len(st.Trials) == 1 && !st.ManySeeds() && !withBound {
		return nil, nil
	}
	x := st.swept()
	panels := []string{""}
	if trees := st.Trees(); x == fleetAxis && len(trees) > 1 {
		panels = trees[:min(len(trees), maxPanels)]
	}
	var drawings []*chart.Chart
	for _, tree := range panels {
		rows := slices.DeleteFunc(st.rowsOn(s, tree), summary.Row.IsOptimum)
		series := seriesOf(st, rows, s.Ratio, x, 1)
		if series == nil {
			continue
		}
		if bounds := seriesOf(st, rows, summary.Bound, x, 1); withBound && bounds != nil {
			series = append(series, chart.Series{Label: "dc's bound", Colour: chart.Black, Dash: 1, Points: bounds[0].Points})
		}
		c := doc.Chart{Name: "ratio-" + string(s), Title: "Ratio against " + x.name + ", on the " + string(s), Caption: "1 is the optimum." + st.intervals()}
		if tree != "" {
			c.Name += "-" + strings.NewReplacer(" ", "-", "α=", "alpha-").Replace(tree)
			c.Title += ": " + tree
		}
		if c.Drawing, err = chart.Ratios(x.label, "Empty distance / optimum", series); err != nil {
			return nil, err
		}
		all = append(all, c)
		drawings = append(drawings, c.Drawing)
	}
	chart.ShareY(drawings)
	return all, nil
}

package reports

import (
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
)

// maxPanels is how many trees of a sweep get a chart of their own on each side.
const maxPanels = 8

// axis is a setting that was swept.
type axis struct {
	name, label string
	of          func(*trial) float64
}

var fleetAxis = axis{"fleet size", "Fleet size, taxis", func(tr *trial) float64 { return float64(tr.taxis) }}

// swept returns the setting for the x axis: the fleet, unless only the HST varies.
func (st *study) swept() axis {
	switch {
	case len(st.fleets()) > 1 || !st.manyTrees() || slices.ContainsFunc(st.trials, func(tr *trial) bool { return tr.kind != replay.HST }):
		return fleetAxis
	case !slices.ContainsFunc(st.trials, func(tr *trial) bool { return tr.alpha == 0 }):
		return axis{"α", "α, the ratio between the HST's scales", func(tr *trial) float64 { return tr.alpha }}
	}
	return axis{"depth", "Depth of the HST", func(tr *trial) float64 { return float64(tr.depth) }}
}

// series returns a figure of each policy along an axis, times a factor. tree narrows it to one tree, unless it is "".
func (st *study) series(s side, f figure, x axis, tree string, factor float64) (all []chart.Series) {
	var lines []*chart.Series
	st.each(s, func(tr *trial, l *line, outcomes []outcome) {
		if values := f.sample(outcomes); values != nil && (tree == "" || tr.tree() == tree) {
			line := findOrAdd(&lines, chart.Series{Label: l.policy, Colour: st.colourOf(l.policy)}, func(s *chart.Series) bool { return s.Label == l.policy })
			line.Points = append(line.Points, chart.Point{X: x.of(tr), Y: factor * values.mean(), Margin: factor * values.margin()})
		}
	})
	for _, line := range lines {
		all = append(all, *line)
	}
	return all
}

func (st *study) intervals() string {
	if st.manySeeds() {
		return " Bars are 95% intervals of the mean over seeds."
	}
	return ""
}

// fleetCharts answer how many taxis it takes.
func (st *study) fleetCharts() (all doc.Charts, err error) {
	if len(st.fleets()) < 2 {
		return nil, nil
	}
	tree, caption, least := st.featured().tree(), strings.TrimSpace(st.intervals()), 0
	if st.manyTrees() {
		caption += " The tree is " + tree + "."
	}
	if run := st.runs[0]; !run.Scope.Model().IsPaper() {
		least = run.LeastFleet
	}
	add := func(name, title, label string, f figure, factor float64) {
		c := doc.Chart{Name: name, Title: title, Caption: caption}
		if series := st.series(onGround, f, fleetAxis, tree, factor); series != nil && err == nil {
			c.Drawing, err = chart.Sweep(fleetAxis.label, label, series, float64(least))
			all = append(all, c)
		}
	}
	if st.losesRides() {
		add("fleet-served", "Rides served against fleet size", "Served, %", figureNamed("served_share"), 100)
	}
	add("fleet-empty", "Empty distance against fleet size", "Empty distance, "+st.scale.long, figureNamed("ground_cost"), 1/st.scale.divisor)
	return all, err
}

// ratioCharts has one chart or, where both the fleet and the tree vary, a panel for each tree.
func (st *study) ratioCharts(s side, withBound bool) (all doc.Charts, err error) {
	if len(st.trials) == 1 && !st.manySeeds() && !withBound {
		return nil, nil
	}
	x, trees := st.swept(), []string{""}
	if x.name == fleetAxis.name && st.manyTrees() {
		trees = st.trees()[:min(len(st.trees()), maxPanels)]
	}
	bound := figure{value: func(o outcome) any {
		value, err := strconv.ParseFloat(o.Bound, 64)
		return when(err == nil, value)
	}}
	var drawings []*chart.Chart
	for _, tree := range trees {
		series := slices.DeleteFunc(st.series(s, s.figure("ratio"), x, tree, 1), func(l chart.Series) bool { return l.Label == replay.Optimum })
		if series == nil {
			continue
		}
		c := doc.Chart{Name: "ratio-" + s.String(), Title: "Ratio against " + x.name + ", on the " + s.String(), Caption: "1 is the optimum." + st.intervals()}
		if tree != "" {
			c.Name += "-" + strings.NewReplacer(" ", "-", "α=", "alpha-").Replace(tree)
			c.Title += ": " + tree
		}
		if bounds := st.series(s, bound, x, tree, 1); withBound && s == onTree && bounds != nil {
			series = append(series, chart.Series{Label: "dc's bound", Colour: chart.Black, Dash: 1, Points: bounds[0].Points})
		}
		if c.Drawing, err = chart.Ratios(x.label, "Empty distance / optimum", series); err != nil {
			return nil, err
		}
		all, drawings = append(all, c), append(drawings, c.Drawing)
	}
	chart.ShareY(drawings)
	return all, nil
}

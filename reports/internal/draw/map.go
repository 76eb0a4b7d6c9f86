package draw

import (
	"cmp"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/prose"
	"example.com/replay/reports/internal/summary"
)

const (
	mostPins = 5   // places that a map names
	mostDots = 400 // places without outlines that a map draws one by one; more are summed in squares
)

// theme is what one map shows.
type theme struct {
	name, title, caption string
	legend               string
	value                func(summary.Part) float64
	write                func(sum summary.Part) string // the value of a place that is named
}

// maps returns two maps of the best policy, in one frame. One has its empty distance. The other has the rides that it
// loses or, where it can lose none, what it drives beyond the optimum. Failing both, the other has the pickups.
func (f featured) maps() (doc.Charts, error) {
	if f.best.Run == nil {
		return nil, nil
	}
	g, ok := geographyOf(f.best.Run)
	if !ok {
		return nil, nil
	}
	parts := summary.By(f.best.Run, summary.Place).Of(f.best.Result)
	themes := []theme{f.pickupTheme(), f.emptyTheme("map")}
	switch {
	case f.best.Lost > 0:
		themes[0] = f.lostTheme()
	case parts[0].Excess != nil && f.best.Policy != replay.Optimum && !f.LosesRides():
		themes = []theme{f.emptyTheme("map-empty"), f.excessTheme()}
	}
	for _, t := range themes {
		g.widenFor(parts, t)
	}
	regions, outside := g.regions(parts, f.best.Run.Scope.Cell)
	var all doc.Charts
	for _, t := range themes {
		caption := t.caption + f.fleetOf(f.best)
		if len(outside) > 0 {
			sum := summary.Sum(outside)
			caption += " The map leaves out " + prose.Plural(len(outside), "remote place") + prose.OnlyIf(t.value(sum) != 0, " ("+t.write(sum)+")") + "."
		}
		all = append(all, doc.Chart{Name: t.name, Title: t.title, Caption: caption, Drawing: g.draw(regions, t)})
	}
	return all, nil
}

func (f featured) lostTheme() theme {
	return theme{
		name: "map-lost", title: "Where " + f.nameOf(f.best) + " loses rides", caption: "By the place of the pickup.", legend: "rides lost",
		value: func(p summary.Part) float64 { return float64(p.Lost) },
		write: func(p summary.Part) string { return prose.Count(p.Lost) + " lost, of " + prose.Plural(p.Rides, "ride") },
	}
}

func (f featured) pickupTheme() theme {
	return theme{
		name: "map-rides", title: "Where rides start", caption: "Every ride is served.", legend: "pickups",
		value: func(p summary.Part) float64 { return float64(p.Rides) },
		write: func(p summary.Part) string { return prose.Plural(p.Rides, "ride") },
	}
}

func (f featured) emptyTheme(name string) theme {
	return theme{
		name: name, title: "Where " + f.nameOf(f.best) + " drives empty", caption: "By the place where each empty drive ends.", legend: f.Long + " driven empty",
		value: func(p summary.Part) float64 { return float64(p.Cost) / f.Divisor },
		write: func(p summary.Part) string { return f.Rounded(float64(p.Cost)) },
	}
}

func (f featured) excessTheme() theme {
	return theme{
		name: "map", title: "Where " + f.nameOf(f.best) + " drives beyond the optimum", legend: f.Long + " beyond the optimum",
		caption: "Blue is where the optimum drives more, to save elsewhere.",
		value:   func(p summary.Part) float64 { return float64(p.Waste()) / f.Divisor },
		write:   func(p summary.Part) string { return f.Rounded(float64(p.Waste())) },
	}
}

// widenFor takes every area into the frame that matters to a theme, however remote it is. parts has one for each area.
func (g *geography) widenFor(parts []summary.Part, t theme) {
	const leastShare, leastRides = 0.01, 5
	var total float64
	for _, p := range parts {
		total += math.Abs(t.value(p))
	}
	for i, p := range parts {
		if p.Rides >= leastRides && t.value(p) > leastShare*total {
			g.frame = g.frame.with(g.at(g.areas[i]))
		}
	}
}

// region is what a map draws in one colour: an area, or a square with several.
type region struct {
	at      chart.XY
	outline [][]chart.XY
	parts   []summary.Part // of its areas
}

// regions returns those within the frame, and the parts of the areas outside it. cell is the run's setting.
func (g geography) regions(parts []summary.Part, cell int64) (all []region, outside []summary.Part) {
	for i, p := range g.areas {
		r := region{at: g.at(p), parts: []summary.Part{parts[i]}}
		if g.outlines != nil {
			r.outline = g.outlines[i]
		}
		if g.frame.contains(r.at) {
			all = append(all, r)
		} else {
			outside = append(outside, parts[i])
		}
	}
	dots := len(slices.DeleteFunc(slices.Clone(all), func(r region) bool { return r.outline != nil }))
	if dots > mostDots {
		all = inSquares(all, g.squareSide(dots, cell))
	}
	return all, outside
}

// squareSide suits so many places. It is a whole number of the grid's cells, since
// squares that held unequal numbers of those would show stripes.
func (g geography) squareSide(places int, cell int64) float64 {
	const mostAcross, usualCell = 56, 100
	side := g.frame.longerSide() / min(mostAcross, 0.75*math.Sqrt(float64(places)))
	if g.unit != "km" {
		return side
	}
	width := float64(cmp.Or(cell, usualCell)) / g.divisor
	return math.Ceil(side/width) * width
}

// inSquares joins the regions in each square of a grid.
func inSquares(regions []region, side float64) (squares []region) {
	const offGrid = 0.003 // of a side: it keeps the centres of cells off the squares' edges
	positions := map[chart.XY]int{}
	for _, r := range regions {
		low := chart.XY{X: math.Floor(r.at.X/side+offGrid) * side, Y: math.Floor(r.at.Y/side+offGrid) * side}
		if _, known := positions[low]; !known {
			positions[low] = len(squares)
			ring := []chart.XY{low, {X: low.X + side, Y: low.Y}, {X: low.X + side, Y: low.Y + side}, {X: low.X, Y: low.Y + side}}
			squares = append(squares, region{at: chart.XY{X: low.X + side/2, Y: low.Y + side/2}, outline: [][]chart.XY{ring}})
		}
		square := &squares[positions[low]]
		square.parts = append(square.parts, r.parts...)
	}
	return squares
}

// draw colours the regions by a theme, and names those with the highest values.
func (g geography) draw(regions []region, t theme) *chart.Chart {
	m := chart.Map{PinRows: min(mostPins, len(regions)), Borders: g.outlines != nil, Value: t.legend, Length: g.unit}
	ranked := make([]int, len(regions))
	for i, r := range regions {
		ranked[i] = i
		m.Spots = append(m.Spots, chart.Spot{XY: r.at, Outline: r.outline, Value: t.value(summary.Sum(r.parts))})
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(m.Spots[b].Value, m.Spots[a].Value) })
	for _, i := range ranked[:m.PinRows] {
		if r := regions[i]; m.Spots[i].Value > 0 {
			m.Pins = append(m.Pins, chart.Pin{XY: r.at, Name: r.name(t), Value: t.write(summary.Sum(r.parts))})
		}
	}
	return m.Chart()
}

// name returns what to call a region. A square is named after its area with the highest value.
func (r region) name(t theme) string {
	const longest = 80
	label := slices.MaxFunc(r.parts, func(a, b summary.Part) int { return cmp.Compare(t.value(a), t.value(b)) }).Labels[0]
	name := []rune(doc.Printable(cmp.Or(label.Title, label.Value)))
	return prose.OnlyIf(len(r.parts) > 1, "around ") + string(name[:min(len(name), longest)])
}

package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
	"example.com/replay/reports/internal/doc"
)

// maxDots bounds the size of a map. Nearby places merge to stay within it.
const maxDots = 1400

// maxOutlines is the most places that are drawn with their outlines.
const maxOutlines = 600

// places draws what the best policy drives beyond the optimum to reach each place.
func (c runCharts) places() (f doc.Chart, err error) {
	const mostNamed, longestName = 5, 40
	demand := c.run.Instance.Demand
	if c.lead.Result == nil || len(demand.Places) < 2 || !demand.Places[0].Located {
		return f, nil
	}
	groups := byPlace(c.run.Instance).sum(c.lead)
	scales, what := chart.MapScales{Value: c.scale.long + " beyond the optimum", Length: "map units"}, "beyond the optimum"
	if groups[0].excess == nil || c.lead.Policy == replay.Optimum {
		scales.Value, what = c.scale.long+" driven empty", "empty"
		for i := range groups {
			groups[i].excess = nil
		}
	}
	divisor := 1.0
	if c.mapIsInMetres() {
		scales.Length, divisor = "km", 1000
	}
	spots := make([]chart.Spot, len(groups))
	for i, p := range demand.Places {
		name := []rune(Printable(cmp.Or(groups[i].title, groups[i].key)))
		spots[i] = chart.Spot{
			XY: chart.XY{X: p.At.X / divisor, Y: p.At.Y / divisor}, Value: float64(groups[i].waste()) / c.scale.divisor,
			Label: string(name[:min(len(name), longestName)]) + ": " + c.rounded(float64(groups[i].waste())),
		}
		if len(groups) <= maxOutlines {
			spots[i].Outline = flatOutline(p, divisor)
		}
	}
	f = doc.Chart{Name: "map", Title: "Where " + c.lead.Policy + " drives " + what, Caption: "To reach the pickups at each place. The worst places are numbered. " + c.which()}
	if c.lead.Lost > 0 {
		f.Caption += " A place can lie under the optimum because its rides are lost."
	}
	spots = withoutOutliers(spots)
	if outside := len(demand.Places) - len(spots); outside > 0 {
		f.Caption += fmt.Sprintf(" The frame leaves out %s.", plural(outside, "remote place"))
	}
	worst := slices.SortedStableFunc(slices.Values(spots), func(a, b chart.Spot) int { return cmp.Compare(b.Value, a.Value) })
	worst = slices.DeleteFunc(worst[:min(len(worst), mostNamed)], func(s chart.Spot) bool { return s.Value <= 0 })
	if len(spots) > maxDots {
		f.Caption += " Nearby places are drawn as one, with their sum."
	}
	f.Drawing = chart.Map(merged(spots), worst, scales)
	return f, nil
}

// mapIsInMetres reports whether the positions are. On a ground that is no plane, the unit of cost need not be theirs.
func (c runCharts) mapIsInMetres() bool {
	in := c.run.Instance
	switch ground := c.run.Scope.Ground; {
	case ground == replay.GroundStraight || ground == replay.GroundL1:
		return c.run.Metric.Unit == replay.UnitMetre
	case in.Demand.Places[0].Detail != nil:
		return in.Demand.Places[0].Detail.Space != replay.Plane
	}
	return in.Trace != nil && (in.Trace.Space == replay.Degrees || in.Trace.Space == replay.Metres)
}

// flatOutline lays a place's outline around its position on the run's map.
func flatOutline(p replay.Place, divisor float64) (rings [][]chart.XY) {
	if p.Detail == nil || p.Detail.Space == replay.Plane {
		return nil
	}
	for _, ring := range p.Detail.Outline {
		var corners []chart.XY
		for _, corner := range ring {
			east, north := corner.X-p.Detail.At.X, corner.Y-p.Detail.At.Y
			if p.Detail.Space == replay.Degrees {
				east, north = math.Remainder(east, 360)*replay.MetresPerDegree*math.Cos(p.Detail.At.Y*math.Pi/180), north*replay.MetresPerDegree
			}
			corners = append(corners, chart.XY{X: (p.At.X + east) / divisor, Y: (p.At.Y + north) / divisor})
		}
		rings = append(rings, corners)
	}
	return rings
}

// withoutOutliers drops dots well outside the box that holds 99% of them on
// each axis, since one of those would shrink the city to a speck.
func withoutOutliers(dots []chart.Spot) []chart.Spot {
	within := func(axis func(chart.Spot) float64) func(chart.Spot) bool {
		sorted := slices.SortedFunc(slices.Values(dots), func(a, b chart.Spot) int { return cmp.Compare(axis(a), axis(b)) })
		low, high := axis(sorted[len(dots)/200]), axis(sorted[len(dots)-1-len(dots)/200])
		return func(d chart.Spot) bool { return axis(d) >= low-(high-low)/5 && axis(d) <= high+(high-low)/5 }
	}
	inX, inY := within(func(d chart.Spot) float64 { return d.X }), within(func(d chart.Spot) float64 { return d.Y })
	return slices.DeleteFunc(dots, func(d chart.Spot) bool { return !inX(d) || !inY(d) })
}

// merged joins the dots in each cell of the finest grid that
// leaves few enough.
func merged(dots []chart.Spot) []chart.Spot {
	var extent float64
	for _, d := range dots {
		extent = max(extent, math.Abs(d.X-dots[0].X), math.Abs(d.Y-dots[0].Y))
	}
	joined := dots
	for cell := max(extent/500, 1e-9); len(joined) > maxDots; cell *= 1.2 {
		joined = nil
		slots := map[[2]float64]int{}
		for _, d := range dots {
			key := [2]float64{math.Round(d.X / cell), math.Round(d.Y / cell)}
			if _, ok := slots[key]; !ok {
				slots[key], joined = len(joined), append(joined, chart.Spot{XY: chart.XY{X: key[0] * cell, Y: key[1] * cell}})
			}
			joined[slots[key]].Value += d.Value
		}
	}
	return joined
}

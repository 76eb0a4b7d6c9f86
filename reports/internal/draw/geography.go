package draw

import (
	"cmp"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/chart"
)

// geography is where a run's places lie, for the maps and the player.
type geography struct {
	areas    []replay.Place // zones, and not the points that rides were scattered to
	outlines [][][]chart.XY // by area; nil if there are none, or too many to draw
	frame    box            // the part of the map that has nearly all rides
	divisor  float64        // from the unit of a place's position to that of the map
	unit     string         // of the map
}

// maxCorners is how many corners all outlines together may have. It bounds the size of a page.
const maxCorners = 8000

// geographyOf reports false if a run, which has its instance, has no map.
func geographyOf(run *replay.Run) (g geography, ok bool) {
	demand := run.Instance.Demand
	areas, areaOf := demand.Areas()
	if len(areas) < 2 || slices.ContainsFunc(areas, func(p replay.Place) bool { return !p.Located }) {
		return g, false
	}
	g = geography{areas: areas, divisor: 1, unit: "map units"}
	if isInMetres(run) {
		g.divisor, g.unit = 1000, "km"
	}
	corners := 0
	for _, p := range areas {
		outline := g.outlineOf(p)
		g.outlines = append(g.outlines, outline)
		corners += len(slices.Concat(outline...))
	}
	if corners == 0 || corners > maxCorners {
		g.outlines = nil
	}
	visits := make([]int, len(areas))
	for _, request := range demand.Requests {
		visits[areaOf(request.Pickup)]++
		visits[areaOf(request.Dropoff)]++
	}
	g.frame.low.X, g.frame.high.X = g.usualRange(visits, func(p chart.XY) float64 { return p.X })
	g.frame.low.Y, g.frame.high.Y = g.usualRange(visits, func(p chart.XY) float64 { return p.Y })
	return g, true
}

// isInMetres reports whether a run's positions are. On a ground that is no plane, the unit of cost need not be theirs.
func isInMetres(run *replay.Run) bool {
	in := run.Instance
	switch {
	case run.Scope.Ground.IsPlane():
		return run.Metric.Unit == replay.UnitMetre
	case in.Demand.Places[0].Detail != nil:
		return in.Demand.Places[0].Detail.Space != replay.Plane
	}
	return in.Trace != nil && (in.Trace.Space == replay.Degrees || in.Trace.Space == replay.Metres)
}

// at returns where a place lies on the map.
func (g geography) at(p replay.Place) chart.XY {
	return chart.XY{X: p.At.X / g.divisor, Y: p.At.Y / g.divisor}
}

// outlineOf lays a place's outline around its position on the map.
func (g geography) outlineOf(p replay.Place) (rings [][]chart.XY) {
	if p.Detail == nil || p.Detail.Space == replay.Plane {
		return nil
	}
	for _, ring := range p.Detail.Outline {
		var corners []chart.XY
		for _, corner := range ring {
			east, north := corner.X-p.Detail.At.X, corner.Y-p.Detail.At.Y
			if p.Detail.Space == replay.Degrees {
				east = math.Remainder(east, 360) * replay.MetresPerDegree * math.Cos(p.Detail.At.Y*math.Pi/180)
				north *= replay.MetresPerDegree
			}
			corners = append(corners, chart.XY{X: (p.At.X + east) / g.divisor, Y: (p.At.Y + north) / g.divisor})
		}
		rings = append(rings, corners)
	}
	return rings
}

// usualRange returns the range along one axis that holds 99% of the visits to the areas, and the areas just
// beyond that. A remote place is left out, since it would shrink the city to a speck.
func (g geography) usualRange(visits []int, axis func(chart.XY) float64) (low, high float64) {
	type stop struct {
		at     float64
		visits int
	}
	var stops []stop
	total := 0
	for i, p := range g.areas {
		stops = append(stops, stop{axis(g.at(p)), visits[i]})
		total += visits[i]
	}
	slices.SortFunc(stops, func(a, b stop) int { return cmp.Compare(a.at, b.at) })
	tail, before := total/200, 0
	for _, s := range stops {
		if before <= tail {
			low = s.at
		}
		if before < total-tail {
			high = s.at
		}
		before += s.visits
	}
	margin := (high - low) / 8
	stops = slices.DeleteFunc(stops, func(s stop) bool { return s.at < low-margin || s.at > high+margin })
	return stops[0].at, stops[len(stops)-1].at
}

// box is a rectangle on a map.
type box struct{ low, high chart.XY }

func (b box) contains(p chart.XY) bool { return b.with(p) == b }

// with returns the least box that also holds a point.
func (b box) with(p chart.XY) box {
	return box{chart.XY{X: min(b.low.X, p.X), Y: min(b.low.Y, p.Y)}, chart.XY{X: max(b.high.X, p.X), Y: max(b.high.Y, p.Y)}}
}

// longerSide is never 0.
func (b box) longerSide() float64 { return cmp.Or(max(b.high.X-b.low.X, b.high.Y-b.low.Y), 1) }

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

// places draws where the first policy's empty driving ends.
func (c runCharts) places() (f doc.Chart, err error) {
	demand, result := c.run.Instance.Demand, c.run.Results[0]
	if result.OnGround == nil || len(demand.Places) < 2 || !demand.Places[0].Located {
		return f, nil
	}
	// On other grounds, the unit of cost need not be that of the positions.
	unit, divisor := "map units", 1.0
	if ground := c.run.Scope.Ground; ground == replay.GroundStraight || ground == replay.GroundL1 {
		unit, divisor = c.scale.long, c.scale.divisor
	}
	colours := topClusters(c.run.Instance.Tree.Parents, len(demand.Places))
	dots := make([]chart.Dot, len(demand.Places))
	for i, p := range demand.Places {
		dots[i] = chart.Dot{X: p.At.X / divisor, Y: p.At.Y / divisor, Colour: colours[i]}
	}
	for i, r := range demand.Requests {
		dots[r.Pickup].Weight += float64(result.OnGround.Approaches[i])
	}
	var keys []chart.Key
	for colour := range chart.Colours {
		if slices.Contains(colours, colour) {
			keys = append(keys, chart.Key{Label: fmt.Sprint("cluster ", colour+1), Colour: colour})
		}
	}
	if slices.Contains(colours, chart.Grey) {
		keys = append(keys, chart.Key{Label: "others", Colour: chart.Grey})
	}
	f = doc.Chart{Name: "map", Title: "Where empty driving ends", Caption: fmt.Sprintf(
		"The area of a dot is the distance that %s drove empty to pickups there. Colours are the largest clusters at the top of the tree. %s", result.Policy, c.which())}
	dots = withoutOutliers(dots)
	if outside := len(demand.Places) - len(dots); outside > 0 {
		f.Caption += fmt.Sprintf(" The frame leaves out %s.", plural(outside, "remote place"))
	}
	f.Drawing, err = chart.Map("East, "+unit, "North, "+unit, merged(dots), keys)
	return f, err
}

// topClusters gives each place a colour. From the root down, it splits any
// subtree that holds over a third of the places; the largest that remain get a
// colour each.
func topClusters(parents []int32, places int) []int {
	size, children := make([]int, len(parents)), make([][]int32, len(parents))
	order := []int32{int32(slices.Index(parents, -1))}
	for v, p := range parents {
		if p >= 0 {
			children[p] = append(children[p], int32(v))
		}
	}
	for i := 0; i < len(order); i++ {
		order = append(order, children[order[i]]...)
	}
	for _, v := range slices.Backward(order[1:]) {
		if int(v) < places {
			size[v]++
		}
		size[parents[v]] += size[v]
	}
	size[order[0]] = places
	split := func(v int32) bool { return 3*size[v] > places && size[v] > 1 }
	tops := slices.DeleteFunc(slices.Clone(order[1:]), func(v int32) bool { return split(v) || !split(parents[v]) })
	slices.SortStableFunc(tops, func(a, b int32) int { return size[b] - size[a] })
	tops = tops[:min(len(tops), chart.Colours)]
	colours := slices.Repeat([]int{chart.Grey}, len(parents))
	for _, v := range order[1:] {
		if colours[v] = colours[parents[v]]; slices.Contains(tops, v) {
			colours[v] = slices.Index(tops, v)
		}
	}
	return colours[:places]
}

// withoutOutliers drops dots well outside the box that holds 99% of them on
// each axis, since one of those would shrink the city to a speck.
func withoutOutliers(dots []chart.Dot) []chart.Dot {
	within := func(axis func(chart.Dot) float64) func(chart.Dot) bool {
		sorted := slices.SortedFunc(slices.Values(dots), func(a, b chart.Dot) int { return cmp.Compare(axis(a), axis(b)) })
		low, high := axis(sorted[len(dots)/200]), axis(sorted[len(dots)-1-len(dots)/200])
		return func(d chart.Dot) bool { return axis(d) >= low-(high-low)/5 && axis(d) <= high+(high-low)/5 }
	}
	inX, inY := within(func(d chart.Dot) float64 { return d.X }), within(func(d chart.Dot) float64 { return d.Y })
	return slices.DeleteFunc(dots, func(d chart.Dot) bool { return !inX(d) || !inY(d) })
}

// merged joins the dots of one colour in each cell of the finest grid that
// leaves few enough.
func merged(dots []chart.Dot) []chart.Dot {
	var extent float64
	for _, d := range dots {
		extent = max(extent, math.Abs(d.X-dots[0].X), math.Abs(d.Y-dots[0].Y))
	}
	joined := dots
	for cell := max(extent/500, 1e-9); len(joined) > maxDots; cell *= 1.2 {
		joined = nil
		slots := map[[3]float64]int{}
		for _, d := range dots {
			key := [3]float64{math.Round(d.X / cell), math.Round(d.Y / cell), float64(d.Colour)}
			if _, ok := slots[key]; !ok {
				slots[key], joined = len(joined), append(joined, chart.Dot{X: key[0] * cell, Y: key[1] * cell, Colour: d.Colour})
			}
			joined[slots[key]].Weight += d.Weight
		}
	}
	return joined
}

package snap

import (
	"fmt"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// flatMap takes the points of a trace onto a plane, in the unit of cost.
type flatMap struct {
	unit       replay.Unit
	scale      float64            // for points that lie in a plane already
	projection *ground.Projection // for degrees
}

// newFlatMap fits a map to n points.
func newFlatMap(space replay.Space, n int, point func(i int) replay.Point) flatMap {
	switch space {
	case replay.Degrees:
		return flatMap{unit: replay.UnitMetre, projection: new(ground.NewProjection(medianPoint(n, point)))}
	case replay.Metres:
		return flatMap{unit: replay.UnitMetre, scale: 1}
	}
	if needsThousandths(n, point) {
		return flatMap{unit: replay.UnitMilli, scale: 1000}
	}
	return flatMap{unit: replay.UnitPlain, scale: 1}
}

// medianPoint returns the median of each coordinate, over a sample of the points.
func medianPoint(n int, point func(i int) replay.Point) replay.Point {
	const samples = 10_000
	var xs, ys []float64
	for i := 0; i < n; i += 1 + n/samples {
		xs = append(xs, point(i).X)
		ys = append(ys, point(i).Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	return replay.Point{X: xs[len(xs)/2], Y: ys[len(ys)/2]}
}

// needsThousandths reports whether points in an unknown unit lie so close
// together that rounding them to whole units would change their distances.
func needsThousandths(n int, point func(i int) replay.Point) bool {
	const wideEnough = 5000 // units from the first point to the farthest
	whole, width, largest := true, 0.0, 0.0
	for i := range n {
		p := point(i)
		whole = whole && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		width = max(width, math.Abs(p.X-point(0).X), math.Abs(p.Y-point(0).Y))
		largest = max(largest, math.Abs(p.X), math.Abs(p.Y))
	}
	return !whole && width < wideEnough && largest*1000 <= ground.MaxCoordinate
}

func (m flatMap) locate(p replay.Point) (replay.Point, error) {
	if m.projection != nil {
		at, ok := m.projection.Project(p)
		if !ok {
			return at, fmt.Errorf("latitude %g, longitude %g lies over 2,000 km from the other points, too far for one flat map", p.Y, p.X)
		}
		return at, nil
	}
	at := replay.Point{X: float64(p.X * m.scale), Y: float64(p.Y * m.scale)}
	if !(math.Abs(at.X) <= ground.MaxCoordinate && math.Abs(at.Y) <= ground.MaxCoordinate) {
		return at, fmt.Errorf("costs would overflow: the point (%g, %g) is beyond the limit of ±%d; use a larger unit", p.X, p.Y, ground.MaxCoordinate)
	}
	return at, nil
}

// roundTo returns the nearest point whose coordinates are multiples of cell.
func roundTo(at replay.Point, cell int64) ground.Point {
	return ground.Point{X: int64(math.Round(at.X/float64(cell))) * cell, Y: int64(math.Round(at.Y/float64(cell))) * cell}
}

func position(at ground.Point) replay.Point { return replay.Point{X: float64(at.X), Y: float64(at.Y)} }

func located(name string, at ground.Point) replay.Place {
	return replay.Place{Name: name, At: position(at), Located: true}
}

// flatten moves located places onto a flat map, in whole units. If it fails,
// it leaves them as they are.
func flatten(space replay.Space, places []replay.Place) ([]ground.Point, replay.Unit, error) {
	m := newFlatMap(space, len(places), func(i int) replay.Point { return places[i].At })
	points := make([]ground.Point, len(places))
	for i, p := range places {
		at, err := m.locate(p.At)
		if err != nil {
			return nil, "", placeError(p, "is misplaced: "+err.Error())
		}
		points[i] = roundTo(at, 1)
	}
	for i, at := range points {
		places[i].At = position(at)
	}
	return points, m.unit, nil
}

// flattenForDrawing is for places whose ground needs no positions. They keep
// theirs, for the report's map, only if all of them have one.
func flattenForDrawing(space replay.Space, places []replay.Place) {
	if len(places) > 0 && !slices.ContainsFunc(places, func(p replay.Place) bool { return !p.Located }) {
		if _, _, err := flatten(space, places); err == nil {
			return
		}
	}
	for i := range places {
		places[i].At = replay.Point{}
		places[i].Located = false
	}
}
